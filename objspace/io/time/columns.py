"""Which columns tell the time.

A time that is read as data has a trend, and gives a false rejection. Data that is read as the time gets
sorted, and gives one too. So a column needs a good reason to be either, and a doubtful one is asked about.
"""

import re
from collections.abc import Collection
from contextlib import suppress

import attrs
import numpy as np
import pandas as pd

from objspace._utils.text import typed
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.io.options import NO_TIME, Options
from objspace.io.table import Table
from objspace.io.time.dates import Reading, looks_like_dates, parse_dates
from objspace.io.time.names import CALENDAR, OF_A_DAY, YEARS, calendar_parts
from objspace.series.names import TIME_NAME, likeliest_time, names_a_time
from objspace.series.time.clock import clock_of

TIME_WORDS = frozenset({*CALENDAR, "date", "datetime", "timestamp", "time", "period", "yr"})
ROW_INDEXES = ("index", "obs")  # as a stored index, these number the rows even of a long table
FEWEST_FOR_TREND = 5
HEAD = 12  # rows; too many for one of very many columns to rise through by chance
STEADY = 0.95  # the share of a count's steps that are its usual one, between restarts
FEWEST_ROUNDED = 20  # distinct values
DENSE = 0.25  # the share of an even grid that shuffled times must fill
_SPELT_DATE = re.compile(r"\b(?:19|20)\d\d(?!\d)")
_ROW_NUMBER = re.compile(r"(?:.*[_ .-])?(?:id|no\.?|nr\.?|num|row|record|seq|serial)|#", re.IGNORECASE)


@attrs.frozen
class TimeColumns:
    """The columns that give the time, and others that only count it again, such as a row number.

    `parts` says which of them are a year, a month and so on. The time is `counted` if it is only a column that
    counts the rows.
    """

    columns: tuple[str, ...] = ()
    counters: tuple[str, ...] = ()
    parts: dict[str, str] = attrs.field(factory=dict)
    counted: bool = False


def find_time_columns(table: Table, kept: Table, options: Options, reserved: Collection[str]) -> TimeColumns:
    """The time columns among those not `reserved` for another role.

    A row number counts in the whole `table`, and a year may count only in the rows that are `kept`, so both are asked.
    """
    if options.time == NO_TIME:
        return TimeColumns()
    names, tables = [name for name in table.names if name not in reserved], [table] if kept is table else [table, kept]
    given = tuple(map(table.find, options.time))
    trending = {name for each in tables for name in _trending(each, names)}
    likely = {table.names[0], *trending, *_like_compact_dates(kept, names)}
    suspects = [name for name in names if name in likely or not table.is_numeric(name) or TIME_NAME.fullmatch(name)]
    if options.kind == "network":  # times repeat in an edge list, so they do not trend from row to row
        suspects = list(dict.fromkeys([*suspects, *names[:8]]))
    dated = [name for name in suspects if looks_like_dates(kept, name)]
    parts = calendar_parts(kept, [name for name in names if name not in dated], next(iter(dated), None))
    suspects = [name for name in suspects if name not in dated and (name not in parts.values() or len(parts) == 1)]
    settled = bool(given or dated or len(parts) > 1)
    named = [
        name
        for name in suspects
        if name in parts.values() and name.lower() != "second" and name.lower() not in TIME_WORDS
    ]
    named += [name for name in suspects if _is_named_time(tables, name, settled)]
    named = [name for name in named if name not in table.index or name not in ROW_INDEXES]
    counting = [
        n for n in suspects if n not in named and len(table.names) > 1 and any(_is_counter(t, n) for t in tables)
    ]
    row_counts = [name for name in named if dated and _counts_a_long_table(kept, name, dated[0], options)]
    columns = given or _best(kept, dated, parts, [name for name in named if name not in row_counts], counting)
    if not given and not dated and (not columns or columns[0] in counting):
        columns = _numeric_index(kept, names) or columns
    if not columns and len(table.names) > 1:
        for name in suspects:
            _refuse_doubtful(kept, name)
    if len(given) > 1:
        parts = calendar_parts(kept, list(given), given[0] if given[0] in dated else None)
    numbering = [name for name in suspects if columns and name in trending and _is_row_number(table, name)]
    others = [*dated, *(parts.values() if len(parts) > 1 or dated else ()), *named, *counting, *numbering]
    counters = tuple(name for name in dict.fromkeys(others) if name not in columns)
    return TimeColumns(columns, counters, parts, counted=not given and bool(columns) and columns[0] in counting)


def _counts_a_long_table(table: Table, name: str, date: str, options: Options) -> bool:
    """Whether a column such as `obs` differs in every row, while the rows of each date belong together."""
    frame = table.frame
    if name.lower() in TIME_WORDS or not frame[name].is_unique or not 1 < frame[date].nunique() < len(frame):
        return False
    if options.by or options.kind == "network":
        return True
    if names_a_time(name):  # it may be the finer time
        return False
    labels = [other for other in table.names if other != date and table.is_labels(other)]
    groups = [other for other in labels if 2 * frame[other].nunique() <= len(frame)]
    return bool(options.value or (groups and not frame.duplicated([date, *groups]).any()))


def _numeric_index(table: Table, names: list[str]) -> tuple[str, ...]:
    """A stored index is the time if nothing else says so. Out of order, it may be a list of identifiers."""
    if len(table.index) != 1 or (name := table.index[0]) not in names or not table.is_numeric(name):
        return ()
    if (np.diff(table.numbers(name)) < 0).any() and not _is_counter(table, name):
        raise InvalidSeriesError(
            f"the index {name!r} is ambiguous: its numbers are not in order. Give {typed('--time', name)} to order "
            "the rows by it, or --time none for the file's order"
        )
    return (name,)


def _trending(table: Table, names: list[str], *, strictly: bool = True) -> list[str]:
    """The columns whose first rows only rise or only fall. No other can count the rows."""
    numeric = [name for name in names if table.is_numeric(name)]
    head = np.asarray(table.frame.iloc[:HEAD][numeric], dtype=float)
    exceeds = np.greater if strictly else np.greater_equal
    rising, falling = exceeds(head[1:], head[:-1]).all(axis=0), exceeds(head[:-1], head[1:]).all(axis=0)
    return [numeric[place] for place in np.flatnonzero(rising | falling)]


def _like_compact_dates(table: Table, names: list[str]) -> list[str]:
    """The columns whose first rows vary, and could all be dates like 202401 or 20240131."""
    whole = [name for name in names if table.is_whole(name)]
    head = np.asarray(table.frame.iloc[:HEAD][whole], dtype=float)
    year, month = np.divmod(np.where(head > 1e6, head // 100, head), 100)
    fits = ((year > YEARS[0]) & (year < YEARS[1]) & (month >= 1) & (month <= 12)).all(axis=0)
    return [whole[place] for place in np.flatnonzero(fits) if len(set(head[:, place])) >= FEWEST_FOR_TREND]


def _is_named_time(tables: list[Table], name: str, settled: bool) -> bool:
    """`year` is a time by its name. `t` may be a temperature and `n_days` a count, unless they run one way.

    `time` may be how long something took, so out of order it is asked about, unless the time is `settled` without it.
    """
    if not TIME_NAME.fullmatch(name):
        return False
    table = tables[-1]
    if name.lower() == "year" and table.is_whole(name):
        return True
    if any(_runs_one_way(_finite(each, name), strictly=False) for each in tables):
        return True
    values = _finite(table, name)
    if name.lower() not in TIME_WORDS:
        return _are_years(values) and len(np.unique(values)) > 2
    if len(values) < 2 or _are_years(values) or _fill_a_grid(values):
        return True
    if not settled:
        raise _ask(name, "is named like a time, but its values are neither in order nor evenly spaced")
    return not (values % 1).any()


def _finite(table: Table, name: str) -> Floats:
    values = table.numbers(name, ranges=True)
    return values[np.abs(values) < 1e150]


def _are_years(values: Floats) -> bool:
    return bool(len(values) and values.min() > YEARS[0] and values.max() < YEARS[1] and not (values % 1).any())


def _fill_a_grid(values: Floats) -> bool:
    distinct = np.unique(values)
    if (distinct % 1).any():
        return _evenly_spaced(distinct)
    steps = np.diff(distinct)
    return bool(not len(steps) or 2 * len(distinct) <= len(values) or len(steps) >= DENSE * steps.sum() / steps.min())


def _is_counter(table: Table, name: str) -> bool:
    """Evenly spaced values; or, in the first column, whole numbers like years or row names."""
    values = _finite(table, name) if name == table.names[0] else table.numbers(name)
    if (
        name == table.names[0]
        and len(values) == len(table.frame) - 1
        and np.isnan(table.numbers(name, ranges=True)[-1])
    ):
        table = table.rows(slice(-1))  # the last row may be a total
    if len(values) < max(FEWEST_FOR_TREND, len(table.frame)) or not (np.abs(values) < 1e150).all():
        return False
    if name != table.names[0]:
        return _evenly_spaced(values, slack=0)
    if _evenly_spaced(values) or (name in table.unnamed and not (values % 1).any() and _runs_one_way(values)):
        return True
    steps = np.diff(np.sort(values))
    return bool(_are_years(values) and len(values) > 9 and steps.all() and (steps == 1).mean() > 0.8)


def _is_row_number(table: Table, name: str) -> bool:
    """An identifier that rises from row to row, with gaps where rows were deleted."""
    named = _ROW_NUMBER.fullmatch(name) or (name == table.names[0] and name in table.unnamed)
    return bool(named and table.is_whole(name) and _runs_one_way(table.numbers(name)))


def _best(
    table: Table, dated: list[str], parts: dict[str, str], named: list[str], counting: list[str]
) -> tuple[str, ...]:
    """Dates before named times before counters. A date with its hour, or a year with its month, is one time."""
    if dated and (table.frame[dated[0]].is_unique or len(dated) + len(parts) + len(named) == 1):
        return (_likeliest(table, [dated[0], *(name for name in dated[1:] if table.frame[name].is_unique)]),)
    clocks = [name for name in dated[1:] if ":" in table.cell(0, name)[:3]]
    of_day = clocks[:1] or [parts[part] for part in OF_A_DAY if part in parts]
    if dated and of_day:
        return (dated[0], *of_day)
    if dated and dated[0] in table.index:
        return (dated[0],)
    by_trust = sorted(named, key=lambda name: name.lower() not in TIME_WORDS)
    if dated:  # a stamp of when the table was last updated takes fewer values than the time does
        return (
            max(
                [*dated, *(name for name in by_trust if name not in parts.values() or name == parts.get("year"))],
                key=lambda name: table.frame[name].nunique(),
            ),
        )
    if len(parts) > 1:
        return tuple(parts.values())
    return tuple((by_trust + counting)[:1])


def _likeliest(table: Table, dated: list[str]) -> str:
    def is_in_order(name: str) -> bool:
        with suppress(InvalidSeriesError):
            stored = table.is_dated(name)
            times = table.frame[name] if stored else parse_dates(table, name, table.text(name), Reading(), []).times
            return bool(times.is_monotonic_increasing or times.is_monotonic_decreasing)
        return False

    if (name := dated[0] if dated[0] in table.index else likeliest_time(dated, is_in_order)) is None:
        choices = " or ".join(typed("--time", name) for name in dated)
        raise InvalidSeriesError(f"it is ambiguous which dates are the time, since their orders differ; give {choices}")
    return name


def restating(table: Table, times: pd.Index, names: list[str]) -> list[str]:
    """Those of these columns that say the time again in other units, as a Unix time does beside a date.

    The rows are in time order.
    """
    starts = np.flatnonzero(~times.duplicated()) if names else np.empty(0, dtype=np.intp)
    if len(starts) < FEWEST_FOR_TREND:
        return []
    if not (trending := _trending(table.rows(starts[:HEAD]), names, strictly=False)):
        return []
    clock = clock_of(times[starts])
    # Across a clock change, a Unix time follows the time that has passed, and a spreadsheet's serial the local clock.
    scales = [np.asarray(times[starts], dtype=np.float64)] if clock is None else [clock.passed, clock.local]
    counts = np.diff(starts, append=len(times))
    return [name for name in trending if any(_follows(table.numbers(name), scale, counts) for scale in scales)]


def _follows(values: Floats, ticks: Floats, counts: Ints) -> bool:
    """Whether the values are these times in other units. Each time has so many rows."""
    if not (np.abs(values) < 1e150).all() or values[-1] == values[0] or ticks[-1] == ticks[0]:
        return False
    elapsed = (ticks - ticks[0]) / (ticks[-1] - ticks[0])
    steps = np.diff(elapsed)
    error = np.abs((values - values[0]) / (values[-1] - values[0]) - np.repeat(elapsed, counts)).max()
    # One that is rounded, as a percentage of progress is, keeps within its last digit.
    distinct = np.unique(values)
    unit = next(
        (unit for unit in 10.0 ** -np.arange(7) if np.allclose(distinct / unit, (distinct / unit).round(), 0, 1e-6)), 0
    )
    if len(distinct) >= FEWEST_ROUNDED and error * np.ptp(distinct) <= 1.001 * unit:
        return True
    return bool(error < 0.15 * steps[steps > 0].min() * min(1, len(ticks) / 50))  # a few could come close by chance


def _refuse_doubtful(table: Table, name: str) -> None:
    values, first = table.numbers(name), name == table.names[0]
    if first and np.isnan(values).all() and all(_SPELT_DATE.search(cell) for cell in table.text(name)):
        cause = f"this looks like a date in an unknown spelling; give {typed('--time', name)} with --date-format"
        raise table.fault(0, name, f"{cause}, or --time none for the file's order")
    if len(values) < 2 * FEWEST_FOR_TREND or not (np.abs(values) < 1e150).all():
        return
    if (restart := _restart(values)) is not None:
        raise table.fault(
            restart,
            name,
            "this counts the time, but goes back here, as after a restart. Leave out any rows that were written twice; "
            f"{typed('--time', 'none', '--exclude', name)} takes the rows in the file's order",
        )
    if _runs_one_way(values, strictly=not first) and len(np.unique(values)) > 2:
        raise _ask(name, "only ever runs one way, so it could be the time or a trending value")
    index_alone = name in table.unnamed and len(table.unnamed) == 1
    if first and not (values % 1).any() and (index_alone or (np.diff(np.sort(values)) == 1).all()):
        raise _ask(name, "looks like row numbers, but they are not in order")


def _restart(values: Floats) -> int | None:
    """Where a count that nearly always rises by one step first fails to rise, if it does."""
    steps = np.diff(values)
    is_usual = np.isclose(steps, np.median(steps), rtol=0.01, atol=0) & (steps > 0)
    return int((steps <= 0).argmax()) + 1 if is_usual.mean() >= STEADY and (steps <= 0).any() else None


def _ask(name: str, doubt: str) -> InvalidSeriesError:
    return InvalidSeriesError(
        f"column {name!r} is ambiguous: it {doubt}. Give {typed('--time', name)} to order the rows by it, "
        f"--time none to test it as data, or {typed('--exclude', name)} to leave it out"
    )


def _runs_one_way(values: Floats, strictly: bool = True) -> bool:
    steps = np.diff(values)
    return bool(steps.any() and any((side > 0 if strictly else side >= 0).all() for side in (steps, -steps)))


def _evenly_spaced(values: Floats, slack: float = 0.15) -> bool:
    """The slack allows for rounding, as in the months 1990.08, 1990.17, 1990.25."""
    steps = np.diff(values)
    return bool(len(steps) > 1 and steps.mean() != 0 and np.ptp(steps) <= (slack + 1e-9) * abs(steps.mean()))
