"""What a release promises: its names, arguments, flags and seeded numbers.

`python -m tests.released.record` writes those of the installed version beside this file. Run it once, on release.
"""

import inspect
import json
import warnings
from pathlib import Path

import numpy as np

import objspace
from objspace.cli.commands import commands

HERE = Path(__file__).parent


def public(module, prefix=""):
    for name in module.__all__:
        item = getattr(module, name)
        if inspect.ismodule(item):
            yield from public(item, f"{name}.")
        else:
            yield prefix + name, item


def arguments(function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{parameter.name} at {place}"
        yield parameter.name
        if isinstance(parameter.default, str | int | float):
            yield f"{parameter.name}={parameter.default!r}"


def names():
    """Each public thing, with the words that a program may rely on."""
    found = {}
    for name, item in public(objspace):
        members = [member for member in dir(item) if not member.startswith("_")] if inspect.isclass(item) else []
        is_error = inspect.isclass(item) and issubclass(item, BaseException)
        found[name] = list(arguments(item)) if inspect.isfunction(item) else [] if is_error else members
    for name, command in commands.commands.items():
        words = found[f"command {name}"] = []
        for flag in command.params:
            choices = getattr(flag.type, "choices", ())
            words += [*flag.opts, *flag.secondary_opts, *(f"{flag.opts[0]} {choice}" for choice in choices)]
    bundled = (info for info in objspace.list_spaces() if info.package == "objspace")
    return found | {f"space {info.name}": list(info.options) for info in bundled}


def numbers():
    """A few figures from each way to a p-value."""
    rng = np.random.default_rng(5)
    rows, matrices = rng.gamma(3, size=(36, 5)), objspace.simulate.caw(36, rng)
    settings, found = {"n_resamples": 70, "rng": 11, "workers": 1}, {}

    def keep(name, result):
        found[name] = [result.statistic, result.pvalue, result.null_distribution[0], result.null_distribution[-1]]

    with warnings.catch_warnings(action="ignore"):
        for statistic in ("cvm", "ks"):
            for method in ("permutation", "bootstrap", "asymptotic"):
                keep(f"{statistic} {method}", objspace.test(rows, statistic=statistic, method=method, **settings))
        keep("adaptive", objspace.test(rows, statistic="adaptive", **settings))
        keep("two spaces", objspace.test(matrices, ["spd:log-cholesky", "spd:riemann"], **settings))
        for space in ("vector:manhattan", "distribution:w1", "distribution:energy", "functional:l1"):
            keep(space, objspace.test(rows, space, **settings))
        for method in ("permutation", "dependent-bootstrap"):
            lags = objspace.adcv(rows, max_lag=2, method=method, **settings)
            found[f"adcv {method}"] = [*lags.adcv, *lags.adjusted_pvalues, *lags.pointwise_band]
    tests = ["cvm", "ks:bootstrap", "adaptive"]
    study = objspace.power_study(objspace.simulate.var, tests=tests, n=30, replications=20, level=0.3, **settings)
    return found | {"power study": list(study["rejection_rate"])}


def lines(entries):
    return ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())


if __name__ == "__main__":
    with (HERE / f"{objspace.__version__}.json").open("x", encoding="utf-8") as file:
        file.write(f'{{"names": {{\n{lines(names())}\n}}, "numbers": {{\n{lines(numbers())}\n}}}}\n')
