"""A sampler's output as a table, with its chains and draws among the columns or the index, or as a dict of arrays."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from objspace.errors import InvalidSeriesError
from objspace.series import samplers
from objspace.series.containers.base import Container
from objspace.series.containers.draws import several_chains
from objspace.series.containers.frames import Frame

_DIMENSION = re.compile(r".+_dim_\d+")  # ArviZ's name for an axis without one


def refuse_chains(container: Container) -> None:
    """The rows of several chains are no series."""
    if not isinstance(container, Frame):
        return
    index, columns = container.data.index, () if container.columns is None else container.columns
    names = [*index.names, *columns]
    if (chain := samplers.chain_among(names)) is None or not samplers.draws_among(names):
        return
    labels = (index.get_level_values(chain) if chain in index.names else container.data[chain]).unique().tolist()
    if len(labels) > 1:
        choice = f"xs({labels[0]!r}, level={chain!r})" if chain in index.names else f"the rows of one {chain!r}"
        raise several_chains(len(labels), choice)


def parameters_of(frame: Any) -> tuple[Any, Any]:
    """The frame without the sampler's own statistics, and those."""
    if frame.ndim == 1:
        return frame, frame.to_frame().iloc[:, :0]
    # ArviZ's to_dataframe() names a column by its group, its variable, and then its place.
    groups = {name: name[0] for name in frame.columns if isinstance(name, tuple) and len(name) > 1}
    if "posterior" in groups.values():
        others = {name: name[1] for name, group in groups.items() if group != "posterior"}
        drawn = {name: name[1] for name, group in groups.items() if group == "posterior"}
        kept, statistics = frame.drop(columns=list(others)), frame[list(others)]
        kept = kept.set_axis([drawn.get(name, name) for name in kept], axis=1)
        return kept, statistics.set_axis(list(others.values()), axis=1)
    names = samplers.statistics_among(frame.columns)
    if len(names) == len(frame.columns):  # then they are what is asked about
        names = []
    return frame.drop(columns=names) if names else frame, frame[names]


def chains_among_rows(frame: Any) -> list[tuple[Any, Any]] | None:
    """Each chain with its name, if a column or a level of the index names them."""
    columns = list(frame.columns) if frame.ndim == 2 else []
    if (chain := samplers.chain_among([*frame.index.names, *columns])) is None:
        return None
    draws = samplers.draws_among([*frame.index.names, *columns])
    if keys := [name for name in (chain, *draws) if name in columns and name not in frame.index.names]:
        frame = frame.set_index(keys, append=any(frame.index.names))
    if frame.index.get_level_values(chain).hasnans:
        row = int(frame.index.get_level_values(chain).isna().argmax())
        raise InvalidSeriesError(f"its {chain!r} is missing; give it one, or leave the row out", row)
    if draws:
        frame = _one_row_a_draw(frame.droplevel(draws[1:]) if draws[1:] else frame, chain, draws[0])
    chains = frame.groupby(level=chain, sort=False, observed=True)
    if frame.index.nlevels == 1:
        return [(name, rows.reset_index(drop=True)) for name, rows in chains]
    return [(name, rows.droplevel(chain).sort_index() if draws else rows.droplevel(chain)) for name, rows in chains]


def _one_row_a_draw(frame: Any, chain: str, draw: str) -> Any:
    """A long table has a row for each entry of a vector, and repeats the scalars beside it."""
    import pandas as pd

    levels = [name for name in frame.index.names if name not in (chain, draw)]
    if (plain := frame.droplevel(levels) if levels else frame).index.is_unique:
        return plain
    frame = frame.to_frame() if frame.ndim == 1 else frame
    labels = [name for name, dtype in frame.dtypes.items() if dtype.kind == "O" or _DIMENSION.fullmatch(str(name))]
    frame, levels = frame.set_index(labels, append=True) if labels else frame, levels + labels
    if not frame.index.is_unique or None in levels:
        row = int(plain.index.duplicated().argmax())
        raise InvalidSeriesError(
            f"its {chain!r} and {draw!r} are repeated; give each draw one row, or put what tells its rows apart in the "
            "index",
            row,
        )
    parts = []
    for name, column in frame.items():
        others = {level: [each for each in frame.index.names if each != level] for level in levels}
        own = [level for level in levels if column.groupby(level=others[level], observed=True).nunique().max() > 1]
        wide = column.groupby(level=[chain, draw, *own], sort=False, observed=True).first()
        wide = wide.unstack(own).dropna(axis=1, how="all") if own else wide.to_frame()
        places = [label if isinstance(label, tuple) else (label,) for label in wide] if own else [()]
        parts.append(wide.set_axis([samplers.entry_name(name, place) for place in places], axis=1))
    return pd.concat(parts, axis=1)


def table_of_parameters(parameters: Mapping[Any, Any]) -> Any:
    """A frame with a column for each entry of these arrays, which have their draws first."""
    import pandas as pd

    arrays = {name: np.asarray(values) for name, values in parameters.items()}
    lengths = {name: len(values) if values.ndim else 0 for name, values in arrays.items()}
    if not arrays or len(set(lengths.values())) > 1 or not all(lengths.values()):
        counts = ", ".join(f"{name!r} has {length}" for name, length in list(lengths.items())[:6])
        raise InvalidSeriesError(f"a dict needs equally many draws of each parameter, but {counts or 'is empty'}")
    names = [samplers.entry_name(name, at) for name, values in arrays.items() for at in np.ndindex(values.shape[1:])]
    return pd.DataFrame(np.hstack([values.reshape(len(values), -1) for values in arrays.values()]), columns=names)
