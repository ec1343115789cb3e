"""From a command's flags to a series, its spaces and its model."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import attrs
import click
import joblib

import objspace
from objspace.cli import flags, steps, values
from objspace.cli.terminal import say
from objspace.errors import warn
from objspace.io.description import MATRIX_ENTRIES
from objspace.io.many import read_columns, read_each
from objspace.io.mapped import read_mapped
from objspace.io.reading import Data
from objspace.io.table import listing
from objspace.series.containers import container_of
from objspace.series.time.typed import iso_readings
from objspace.space.builtin.precomputed import Precomputed
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import ask, offers
from objspace.space.registry import option_names, resolve


@attrs.frozen(eq=False)
class Job:
    """For many series, `series` and `model` are dicts by name, and a series that could not be read is its error.

    The `ragged` ones are columns that start late or end early.
    """

    name: str
    series: Any
    spaces: list[ConfiguredSpace]
    about: list[str]
    model: Any
    ragged: frozenset[str] = frozenset()


def load_in_one_space(given: dict[str, Any]) -> Job:
    if len(given["space"]) > 1:
        raise click.UsageError(f"{click.get_current_context().info_name} takes one --space")
    return load(given)


def load(given: dict[str, Any]) -> Job:
    """Read and prepare the series, and say what was read: on stderr, if stdout is for another program."""
    _check_combinations(given)
    # For the rest of the command, so that reading and the pictures keep to it too.
    click.get_current_context().with_resource(joblib.parallel_config(n_jobs=given["workers"]))
    model = values.model(flags.model.among(given))
    about: list[str] = []
    title, names, options, parts = _from_example(given) if given["file"] is None else _from_file(given)
    try:
        series = _prepared(parts, given, about)
        first = next(each for each in series.values() if not isinstance(each, Exception))
        if "form" not in options and (readers := [name for name in names if _has_forms(name)]):
            options |= steps.form_of(first, readers[0], bool(given["by"]), about)
    finally:
        say("\n".join(about) + "\n", error=given["as_json"] or given.get("csv") == "-")
    models = {name: _model_of(part, model) for name, part in parts.items()}
    if not flags.for_many(given):
        return Job(title, first, values.spaces(names, options), about, models[""])
    ragged = frozenset(name for name, part in parts.items() if isinstance(part, Data) and part._has_empty_ends)
    return Job(title, series, values.spaces(names, options), about, models, ragged)


def _has_forms(name: str) -> bool:
    """Whether it takes distributions, whose form must be told from the file."""
    return "form" in option_names(name) and name != Precomputed.name


def _model_of(part: Data | ValueError, model: "objspace.Model") -> "objspace.Model":
    """With this series' covariates, and with its times read as its own dates were."""
    if not isinstance(part, Data):
        return model
    dated: dict[str, Any] = {
        name: [_as_in_file(time, part.date_format) for time in times]
        for name in ("breaks", "kinks", "outliers")
        if isinstance(times := getattr(model, name), tuple)
    }
    return attrs.evolve(model, covariates=part.covariates, **dated)


def _as_in_file(start: str, spelling: str | None) -> str:
    """A date in a form that leaves no doubt, if only the file's own spelling can settle it."""
    readings = iso_readings(start, spelling)
    return start if readings == iso_readings(start) else readings[0]


def _check_combinations(given: dict[str, Any]) -> None:
    if (given["file"] is None) == (given["example"] is None):
        raise click.UsageError("give a FILE or --example NAME, and not both")
    if given["example"] is not None and _has_flags_for_files(given):
        raise click.UsageError("the flags that read a file do not apply to --example")
    if (given["shrinkage"] or given["drop_incomplete"]) and not given["covariance"]:
        raise click.UsageError("--shrinkage and --drop-incomplete go with --covariance")
    if given.get("covariates") and given["covariance"]:
        raise click.UsageError("--covariates has one value a row, so it does not go with --covariance")


# A title, the names of the spaces, their options, and each series by its name.
Source = tuple[str, list[str], dict[str, Any], dict[str, Data | ValueError]]


def _from_file(given: dict[str, Any]) -> Source:
    file, names, options = given["file"], list(given["space"]) or ["vector:euclidean"], values.options(given["option"])
    spaces = values.spaces(names, options)
    kind, reading = _kind_for(spaces), flags.reading.among(given)
    if (own := _read_by_space(spaces, given)) is not None:
        return Path(file).name, names, options, {"": own}
    if kind == "records":
        reading["columns"] = reading["columns"] or _columns_of_products(names)
    reading["covariates"] = given.get("covariates")
    reading["kind"] = "rows" if given["covariance"] else kind
    title = "standard input" if file == "-" else Path(file).name
    if given.get("each_column"):
        if kind not in ("rows", "categories"):
            raise click.UsageError("--each-column gives series of single values, and this --space needs whole matrices")
        return title, names, options, read_columns(file, **reading)
    if given.get("each") is None:
        data = (given.get("landmarks") and read_mapped(file, **reading)) or objspace.io.read(file, **reading)
        if not given["space"] and data._looks_like_matrices:
            warn(f"{MATRIX_ENTRIES}, but with no --space they are tested as vectors; try --space spd:log-euclidean")
        return title, names, options, {"": data}
    return title, names, options, read_each(file, given["each"], **reading)


def _read_by_space(spaces: list[ConfiguredSpace], given: dict[str, Any]) -> Data | None:
    """By the first space that has a `read`, and does not decline the file."""
    for space in spaces:
        if given["file"] == "-" or not offers(space, "read", 1) or not Path(given["file"]).exists():
            continue
        if (series := ask(space, "read", Path(given["file"]))) is not None:
            if _has_flags_for_files(given):
                raise click.UsageError(f"{space.title} reads this file itself, so the flags that read one do not apply")
            container = container_of(series)
            count = f"n = {container.n:,} observations" if container.n else "the file"
            return Data(container.given, (f"Read {count} with the reader of {space.title}.",))
    return None


def _columns_of_products(names: list[str]) -> list[str] | None:
    """All that these spaces need, if each is a product."""
    parts = [values.product_parts(name) for name in names]
    return list(dict.fromkeys(column for own in parts for key in own for column in key)) if all(parts) else None


def _has_flags_for_files(given: dict[str, Any]) -> bool:
    names = (*flags.reading.names, "covariates", "each", "each_column")
    return any(given.get(name) not in (None, False, ()) for name in names)


def _kind_for(spaces: list[ConfiguredSpace]) -> str:
    """How to read a file for all these spaces, in whatever order. A space of rows takes matrices too."""
    wanted = {space.reads for space in spaces}
    return next(kind for kind in ("distances", "matrix", "network", "records", "categories", "rows") if kind in wanted)


def _from_example(given: dict[str, Any]) -> Source:
    dataset = objspace.datasets.load(given["example"])
    natural = resolve(dataset.space)
    names = list(given["space"]) or [natural.name]
    takes = {key for name in names for key in values.option_names(name)}
    options = {key: value for key, value in natural.options.items() if key in takes} | values.options(given["option"])
    data = Data(dataset.series, (dataset.description, f"Source: {dataset.credit}"))
    return f"example {given['example']}", names, options, {"": data}


def _prepared(parts: dict[str, Data | ValueError], given: dict[str, Any], about: list[str]) -> dict[str, Any]:
    """Each series, or its error. If all have one, the first is raised."""
    series: dict[str, Any] = {}
    descriptions = {}
    for name, part in parts.items():
        series[name] = part
        if isinstance(part, Data):
            descriptions[name] = list(part.description)
            try:
                series[name] = steps.prepared(part.series, descriptions[name], **flags.preparing.among(given))
            except ValueError as error:
                series[name] = error
    if flags.for_many(given):
        about += _described(descriptions, given["each"] or "column")
    else:
        about += next(iter(descriptions.values()), [])
    if all(isinstance(each, Exception) for each in series.values()):
        raise next(iter(series.values()))
    return series


def _described(descriptions: dict[str, list[str]], column: str) -> list[str]:
    """The first series in full, and then each note that not all share, so that nothing is left out unsaid."""
    if not descriptions:
        return []
    (first, lines), *others = descriptions.items()
    having = defaultdict(list)
    for name, own in others:
        for line in own[2:]:
            having[line].append(name)
    about = [f"Read {len(descriptions):,} series, one for each {column}. The first is {first}:", *lines]
    for line, names in having.items():
        if line not in lines or len(names) < len(others):
            about.append(f"{listing(names, 12)}: {line}")
    return about
