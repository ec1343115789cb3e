"""A last look at the data, for mistakes that are valid input: from a file and from Python alike.

Each check must be silent on ordinary data, with heavy tails, counts, random walks and curves among it.
"""

from typing import Any

import attrs
import numpy as np

from objspace._utils.text import typed
from objspace._utils.types import Floats
from objspace.series.containers.base import Container
from objspace.series.conversion import Series
from objspace.series.names import TIME_NAME
from objspace.series.time.timeline import Timeline
from objspace.space.builtin.vectors import Vectors
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.codes import Extremes, shortest

FEWEST = 8  # observations; with fewer, anything can be chance
FEWEST_WINDOWS = 12
SWAMPING = 30.0  # the ratio of spreads at which the smaller columns have no say
MOST_SAMPLED = 2000
MOST_CHAINS, FEWEST_DRAWS = 16, 100


def warnings_about(series: Series, space: ConfiguredSpace) -> list[str]:
    """What looks wrong with a series that its space has accepted."""
    container = series.container
    return warnings_about_parts(series.timeline, container, container, extremes_of(container.values, space), space)


def warnings_about_parts(
    timeline: Timeline, head: Container, sample: Container, extremes: Extremes | None, space: ConfiguredSpace
) -> list[str]:
    """The same from its first observations, a random sample, and the extremes of all its chunks."""
    first = None if extremes is None else _as_array(head.values)
    values = first if sample is head or first is None else _as_array(sample.values)
    if extremes is None or first is None or values is None:
        return list(timeline.warnings)
    names = _Names(head.columns, timeline, first.shape[1:])
    warnings = list(timeline.warnings) + _table_warnings(first, values, extremes, names) + _overlap(first, space)
    if isinstance(space.base, Vectors) and space.base.has_units and values.ndim == 2 and not warnings:
        warnings += _swamping(values, names)
    if isinstance(space.base, Vectors) and values.ndim > 1 and _look_like_chains(timeline, values.shape[1]):
        warnings.append(
            f"there are only {timeline.n} observations, of {values.shape[1]:,} values each. If each is a sampler's "
            "chain, test one of them, or give them all to objspace.effective_size as chains="
        )
    return warnings


def extremes_of(part: Any, space: ConfiguredSpace, start: int = 0) -> Extremes | None:
    """None unless the part is one array of measurements."""
    values = None if space.reads in ("distances", "categories", "records") else _as_array(part)
    return None if values is None else Extremes.of(values.reshape(len(values), -1), start)


def warnings_about_table(series: Series, values: Floats) -> list[str]:
    """The part that holds in any space, and before one is chosen. `values` are the series' numbers."""
    names = _Names(series.container.columns, series.timeline, values.shape[1:])
    return list(series.timeline.warnings) + _table_warnings(
        values, values, Extremes.of(values.reshape(len(values), -1)), names
    )


def _look_like_chains(timeline: Timeline, draws: int) -> bool:
    return 1 < timeline.n <= MOST_CHAINS and draws >= max(FEWEST_DRAWS, 10 * timeline.n) and timeline.clock is None


def _table_warnings(first: Floats, values: Floats, extremes: Extremes, names: "_Names") -> list[str]:
    counting = _counting_columns(first, names) if first.ndim == 2 else []
    return counting + _missing_codes(extremes, values.reshape(len(values), -1), names)


def _as_array(items: Any) -> Floats | None:
    """The observations as one array of numbers, if they are one."""
    if isinstance(items, np.ndarray) and items.dtype.kind in "biuf":
        return np.asarray(items, dtype=np.float64) if items.size else None
    if not isinstance(items, list | tuple | np.ndarray) or not len(items):
        return None
    if not isinstance(items[0], float | int | np.number | np.ndarray | list | tuple):
        return None
    try:
        values = np.array(list(items))
        values = values.astype(np.float64) if values.dtype.kind == "O" else values
    except (TypeError, ValueError, OverflowError):
        return None
    return np.asarray(values, dtype=np.float64) if values.dtype.kind in "biuf" and values.size else None


@attrs.frozen(eq=False)
class _Names:
    """How messages name a column and an observation."""

    columns: Any
    timeline: Timeline
    shape: tuple[int, ...]

    def column(self, place: int) -> str:
        if self.columns is not None:
            return (
                f"column {self.columns[place]!r}"
                if isinstance(self.columns[place], str)
                else f"column {self.columns[place]}"
            )
        if len(self.shape) > 1:
            return f"entry {tuple(map(int, np.unravel_index(place, self.shape)))}"
        return f"column {place}" if self.shape else "the series"

    def observation(self, position: int) -> str:
        return f"observation {self.timeline.row(position)}" + (
            f" ({self.timeline.text(position)})" if self.timeline.is_labelled else ""
        )


def _counting_columns(table: Floats, names: _Names) -> list[str]:
    """Columns that rise by even steps, or by steps with a few gaps, or that rise and are named like a time."""
    found = {}
    named = (
        [] if names.columns is None else [isinstance(n, str) and bool(TIME_NAME.fullmatch(n)) for n in names.columns]
    )
    head = np.diff(table[:FEWEST], axis=0)
    one_way = (
        (head > 0).all(axis=0) | (head < 0).all(axis=0) if len(table) >= FEWEST else np.zeros(table.shape[1], bool)
    )
    for place in np.flatnonzero(one_way | np.array(named or False)).tolist():
        steps = np.diff(table[:, place]) * np.sign(table[-1, place] - table[0, place])
        if not steps.any() or (steps < 0).any():
            continue
        if named and named[place]:
            found[place] = "looks like the time"
        elif steps.all() and (np.ptp(steps) <= 0.15 * steps.mean() or _has_a_usual_step(table[:, place], steps)):
            found[place] = "only counts the time"
    if len(found) == table.shape[1] and not any(named):  # the whole series is a line, and nothing was mixed into it
        return []
    messages = []
    for place, what in list(found.items())[:3]:
        name = place if names.columns is None else names.columns[place]
        cure = (
            "leave it out"
            if names.columns is None
            else f"use set_index({name!r}), drop it, or give {typed('--exclude', name)}"
        )
        harm = "but is read as data, and its trend will look like dependence"
        messages.append(f"{names.column(place)} {what} {harm}; {cure}")
    return messages


def _has_a_usual_step(column: Floats, steps: Floats) -> bool:
    return bool(not (column % 1).any() and (steps == steps.min()).mean() >= 0.7)


def _missing_codes(extremes: Extremes, table: Floats, names: _Names) -> list[str]:
    code = extremes.code(table) if len(table) >= FEWEST else None
    if code is None:
        return []
    value, times = shortest(code.value), "once" if code.times == 1 else f"{code.times} times"
    return [
        f"{names.column(code.column)} holds {value} {times}, first at {names.observation(code.first)}. That looks like "
        "a code for a missing value, but is tested as data; if it is one, leave those times out, as "
        f"--missing={value} --drop-missing does for a file"
    ]


def _swamping(table: Floats, names: _Names) -> list[str]:
    """A few columns whose spread is far above that of all the others. Quartiles keep heavy tails from counting."""
    if len(table) < FEWEST or table.shape[1] < 2:
        return []
    sample = table[:: max(1, len(table) // MOST_SAMPLED)]
    deviations = np.abs(sample - np.median(sample, axis=0))
    # Rare events have no quartiles apart, so their spread is the root of their mean square, in safe units.
    largest = np.maximum(deviations.max(axis=0), 1e-300)
    spreads = np.where(
        (usual := np.median(deviations, axis=0)) > 0, usual, largest * (deviations / largest).std(axis=0)
    )
    spreads[(spreads <= 1e-13 * np.abs(sample).max(axis=0))] = 0
    order = [place for place in np.argsort(-spreads).tolist() if spreads[place] > 1e-14 * spreads.max()]
    for count in range(1, min(len(order), 4 if len(order) > 10 else len(order))):
        if (ratio := spreads[order[count - 1]] / spreads[order[count]]) >= SWAMPING:
            large = " and ".join(map(names.column, order[:count])) + (" varies" if count == 1 else " vary")
            return [
                f"{large} {ratio:,.0f} times as much as any other, so the test sees little else. If the units differ, "
                "give the space the option standardize=True (--option standardize=true)"
            ]
    return []


def _overlap(values: Floats, space: ConfiguredSpace) -> list[str]:
    """Observations that were made from overlapping windows of one signal."""
    if len(values) < FEWEST_WINDOWS or values.ndim < 2:
        return []
    rolling = space.reads == "matrix" and _roll_as_covariances(values)
    if not rolling and not any(_slide(np.moveaxis(values, axis, 1)) for axis in range(1, min(3, values.ndim))):
        return []
    return [
        "each observation shares most of its data with the next, as overlapping windows do. That alone makes them "
        "dependent; use windows that do not overlap, as objspace.prepare.covariances (--covariance) does"
    ]


def _slide(windows: Floats) -> bool:
    """Whether every window is the one before, moved on by a fixed number of places."""
    places = windows[0].reshape(windows.shape[1], -1)
    shifts = np.flatnonzero((places == windows[1, 0].ravel()).all(axis=1))
    for shift in shifts[(shifts > 0) & (shifts < len(places) - 1)][:50].tolist():  # a shared end is no overlap
        later, earlier = windows[1:, :-shift], windows[:-1, shift:]
        if np.array_equal(later[:FEWEST], earlier[:FEWEST]) and np.array_equal(later, earlier):
            counts = np.unique(later[:MOST_SAMPLED], return_counts=True)[1]
            return bool(counts.max() < 0.7 * counts.sum())  # rows that are nearly all zeros match by chance
    return False


def _roll_as_covariances(matrices: Floats) -> bool:
    """When a window moves on by k rows, its covariance changes by a matrix of rank 2k, in ever new directions."""
    if matrices.ndim != 3 or not 3 <= matrices.shape[1] == matrices.shape[2] or (matrices[0].diagonal() <= 0).any():
        return False
    units = np.sqrt(matrices[0].diagonal())
    head = matrices[:FEWEST] / units / units[:, None]
    if (np.diff(head, axis=0) == 0).mean() > 0.1:  # a change to a few entries has a low rank too
        return False
    steps = np.linalg.svd(np.diff(head, axis=0), compute_uv=False)
    whole = np.linalg.svd(head[-1] - head[0], compute_uv=False)
    ranks = (steps > 2e-4 * steps[:, :1]).sum(axis=1)
    return bool(0 < ranks.min() <= ranks.max() < (whole > 2e-4 * whole[0]).sum())
