"""A sampler's output in xarray, as ArviZ lays it out: with `chain` and `draw` as dimensions."""

import itertools
from typing import Any

import numpy as np

from objspace.errors import InvalidSeriesError
from objspace.series.containers.base import library_of
from objspace.series.samplers import entry_name

NAMES = {"chain", "draw"}


def has_groups(given: Any) -> bool:
    """Whether it is the InferenceData of ArviZ 0, or the DataTree that ArviZ 1 has in its place."""
    return library_of(given) == "arviz" or type(given).__name__ == "DataTree"


def posterior_of(given: Any) -> Any:
    """The draws among such groups, or the variables of one group. Anything else stays as it is."""
    if not has_groups(given):
        return given
    if "posterior" in given and not hasattr(given["posterior"], "dtype"):
        given = given["posterior"]
    elif not getattr(given, "data_vars", None):
        raise InvalidSeriesError(f"this {type(given).__name__} has no group 'posterior'; give one of its groups")
    return given.to_dataset() if type(given).__name__ == "DataTree" else given


def chains_along(given: Any) -> list[tuple[Any, Any]] | None:
    """Each chain with its name, if it has such."""
    if library_of(given) != "xarray" or not {*given.dims, *given.coords} >= NAMES or not given["draw"].dims:
        return None
    (draws,) = given["draw"].dims
    if "chain" in given.dims:
        chains = [(name, given.isel(chain=place)) for place, name in enumerate(given.get_index("chain"))]
    else:  # stacked, so that each may have only some of its draws
        names, numbers = np.broadcast_arrays(given["chain"].to_numpy(), given["draw"].to_numpy())
        order = np.argsort(numbers, kind="stable")
        given = given.drop_vars([name for name, each in given.coords.items() if draws in each.dims])
        given = given.assign_coords({draws: numbers}).rename({draws: "draw"} if draws != "draw" else {})
        chains = [(name, given.isel(draw=order[names[order] == name])) for name in np.unique(names).tolist()]
    return [(name, _by_draw(chain.drop_vars("chain", errors="ignore"))) for name, chain in chains]


def _by_draw(chain: Any) -> Any:
    """Several variables make one vector a draw, in which each of their entries stands once."""
    if not hasattr(chain, "data_vars"):
        return chain.transpose("draw", ...)
    drawn = [each.transpose("draw", ...) for each in chain.values() if "draw" in each.dims]
    if not drawn:
        raise InvalidSeriesError("the Dataset has no variable with draws")
    if len(drawn) == 1 and drawn[0].ndim > 2:  # it may hold matrices
        return drawn[0]
    names = [
        entry_name(each.name, labels)
        for each in drawn
        for labels in itertools.product(*map(each.get_index, each.dims[1:]))
    ]
    values = np.hstack([each.to_numpy().reshape(len(each), -1) for each in drawn])
    return type(drawn[0])(values, {"draw": chain.get_index("draw"), "variable": names}, ["draw", "variable"])


def time_among_draws(data: Any) -> Any:
    """The dimension of an xarray object along which its draws lie, if it has such. Several chains are no series."""
    if not {*data.dims, *data.coords} >= NAMES or len(dims := data["draw"].dims) != 1:
        return None
    # With the draws first, the chains are the parts of each observation.
    if next(iter(data.dims)) != "draw" and (count := len(np.unique(data["chain"]))) > 1:
        raise several_chains(count, "sel(chain=0)")
    return dims[0]


def several_chains(count: int, choice: str) -> InvalidSeriesError:
    return InvalidSeriesError(
        f"this holds {count} chains, and they are not a time. Choose one, as with {choice}, or measure them together "
        "with objspace.effective_size"
    )
