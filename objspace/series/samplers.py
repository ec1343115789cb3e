"""The names by which samplers label their chains, their draws and their own statistics."""

import re
from collections.abc import Iterable
from typing import Any

_CHAIN, _DRAW = (
    re.compile(rf"\.?(?:{names})(?:__|[_ ]?(?:id|idx|index|no|number))?", re.IGNORECASE)
    for names in ("chain|walker", "draw|iter|iteration")
)
_STEP = re.compile(r"step|sample", re.IGNORECASE)  # which are draws only beside a chain
DIVERGENT = ("divergent__", "diverging", "numerical_error")
# Stan allows no parameter a name that ends so.
_OF_STAN = re.compile(
    r"(?:lp|lp_approx|log_[pg]|path|accept_stat|stepsize|treedepth|n_leapfrog|divergent|energy|int_time)__",
    re.IGNORECASE,
)
# Those of PyMC, ArviZ, NumPyro, Turing and OpenMM. One or two could be a parameter's.
_OF_OTHERS = re.compile(
    r"lp|log_?(?:density|prior|likelihood|joint)|(?:max_)?(?:hamiltonian_)?energy(?:_error)?|potential_energy|"
    r"(?:nom_)?step_size(?:_bar)?|(?:n|num)_steps|tree_depth|reached_max_treedepth|index_in_trajectory|is_accept|"
    r"acceptance_rate|(?:mean_)?accept_prob|diverging|numerical_error|perf_counter_(?:diff|start)|process_time_diff|"
    r"(?:largest|smallest)_eigval"
)
_OF_A_RUN = re.compile(r"Progress \(%\)|Speed \(ns/day\)|Elapsed Time \(s\)|Time Remaining")
FEWEST_STATISTICS = 3
FEWEST_DRAWS = 20  # of a chain


def chain_among(names: Iterable[Any]) -> Any:
    """The first that names the chains, or None."""
    return next((name for name in names if isinstance(name, str) and _CHAIN.fullmatch(name)), None)


def draws_among(names: Iterable[Any]) -> list[Any]:
    """Those that count the draws, beside a name of the chains."""
    texts = [name for name in names if isinstance(name, str)]
    return list(filter(_DRAW.fullmatch, texts)) or list(filter(_STEP.fullmatch, texts))[:1]


def statistics_among(names: Iterable[Any]) -> list[Any]:
    """Those that describe the sampler's work, such as its step size, and are no parameters."""
    texts = [name for name in names if isinstance(name, str)]
    are_many = len(list(filter(_OF_OTHERS.fullmatch, texts))) >= FEWEST_STATISTICS
    patterns = [_OF_STAN, _OF_A_RUN, *[_OF_OTHERS] * are_many]
    return [name for name in texts if any(pattern.fullmatch(name) for pattern in patterns)]


def divergences_in(statistics: Any) -> list[str]:
    """A warning, if any are marked among these columns of numbers, which are by name."""
    marks = next((statistics[name] for name in DIVERGENT if name in statistics), None)
    if marks is None or not (count := int((marks == 1).sum())):
        return []
    return [
        f"The sampler reports {count:,} divergent transition(s) among {marks.size:,}, so the draws may miss part of "
        "the distribution, whatever their effective size. Make its steps smaller, or reparameterise the model."
    ]


def entry_name(variable: Any, labels: Iterable[Any]) -> str:
    """Such as theta[north, 2]."""
    within = ", ".join(map(str, labels))
    return f"{variable}[{within}]" if within else str(variable)
