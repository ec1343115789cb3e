"""JSON and JSON Lines, in the shapes that can only be one table."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from objspace.errors import InvalidSeriesError
from objspace.io.formats import source
from objspace.io.formats.structure import is_time
from objspace.io.formats.typed import Column, fields_of, typed_table
from objspace.io.numbers import DURATION
from objspace.io.options import NO_TIME, Options
from objspace.io.table import Table, listing
from objspace.series.names import TIME_NAME
from objspace.series.time.typed import YEARS

_MAY_BE_JSON = re.compile(rb"(?:\s+|(?://|#|```)[^\n]*|/\*.*?\*/)*+(?=[\[{])", re.DOTALL)
_MEANT_AS_JSON = re.compile(r"""\s*(?:\[\s*)?\{\s*(?:"[^"\n]*"|'[^'\n]*')\s*:|\s*\[\s*(?:\n|\[\s*[-\d"\[])""")
_SPACE = re.compile(
    r"(?:\s+|(?://|```)[^\n]*|/\*.*?\*/)*+", re.DOTALL
)  # with the comments that some writers put around values
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
MOST_NESTED = 32
FEWEST_ROWS = 10
RECENT, LONGEST_LABEL = 1900, 100_000  # the year that a yearly series reaches, and the number that only a time does
DAY = 86_400_000  # milliseconds
AS_RECORDS = 'save it as a list with a record for each row, like [{"date": "2024-01-31", "x": 1.5}, ...]'


def parse_json(content: bytes) -> Any:
    """The value in UTF-8 text, or a list of them if there are several. None for a table whose top has brackets."""
    if not (above := _MAY_BE_JSON.match(content)):
        return None
    comments = above[0].decode()
    text = "\n" * comments.count("\n") + content[above.end() :].decode()  # an error then names the right line
    if comments.strip() and not _MEANT_AS_JSON.match(text):
        return None
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    source.require_room(2 * len(content))  # each number and key becomes a Python object
    found: list[Any] = []
    at = 0
    while (space := _SPACE.match(text, at)) and (at := space.end()) < len(text):
        if len(found) == 1 and text[at] not in "[{" and (text[at] != "," or not _MEANT_AS_JSON.match(text)):
            return None  # that was a header such as [1], or a title above a table
        try:
            value, at = decoder.raw_decode(text, at)
        except InvalidSeriesError:
            raise
        except (ValueError, RecursionError) as error:
            if not _MEANT_AS_JSON.match(text):
                return None
            raise InvalidSeriesError(f"the JSON is malformed: {error}") from None
        found.append(value)
    _check_within(found)
    return found[0] if len(found) == 1 else found


def _check_within(values: list[Any]) -> None:
    """Refuse what no table can hold. Each pass goes one level deeper."""
    for _ in range(MOST_NESTED):
        for text in (each for each in values if type(each) is str and not each.isascii()):
            if _HALF_A_CHARACTER.search(text):
                raise InvalidSeriesError(f"the JSON text {text[:60]!a} is cut in the middle of a character; correct it")
        lists, records = (
            [each for each in values if type(each) is list],
            [each for each in values if type(each) is dict],
        )
        if not (values := [*chain(*lists), *set(chain(*records)), *chain(*map(dict.values, records))]):
            return
    raise InvalidSeriesError(f"the JSON is nested more than {MOST_NESTED} deep, and is no table; {AS_RECORDS}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The json module would keep the last of two values in silence."""
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InvalidSeriesError(f"a JSON object has the key {key!r} twice; remove one, or give it another name")
    return record


def read_records(value: Any, options: Options, notes: list[str]) -> tuple[Table, Options]:
    found = list(_tables(value, ()))
    tables = [(path, table) for path, table in found if not _is_a_few_values(table)] or found
    if not tables:
        raise InvalidSeriesError(f"this JSON holds no table; {AS_RECORDS}")
    if (options.table or 1) > len(tables) or (len(tables) > 1 and options.table is None):
        choices = listing([f"{at} for {'.'.join(path) or 'all of it'}" for at, (path, _) in enumerate(tables, 1)], 12)
        raise InvalidSeriesError(f"this JSON holds {len(tables)} table(s); give --table {choices}")
    path, table = tables[(options.table or 1) - 1]
    beside = []
    for key in path:
        beside += [other for other in value if other != key]
        value, parent = value[key], value
    if path:
        notes.append(f"Read the table under {'.'.join(path)!r}. Keys left out: {listing(beside, 12) or 'none'}.")
    columns, levels = _of_list(table) if isinstance(table, list) else _of_object(table, options, notes)
    if path and _has_stored_index(parent, columns):
        levels = 1
    return typed_table([(name, _with_days(name, cells)) for name, cells in columns], options, notes, levels)


def _tables(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each part that is a table, with the keys that lead to it. Lists of words, as of units or links, are none."""
    if isinstance(value, list):
        if value and (not path or _has_numbers(value[:100], depth=4)):
            yield path, value
    elif isinstance(value, dict) and value:
        if _is_split(value) or _is_keyed(value) or _columns_in(value):
            yield path, value
        elif len(path) < 8:
            for key, inner in value.items():
                yield from _tables(inner, (*path, key))


def _is_a_few_values(table: Any) -> bool:
    """Such as the place that a table beside it is about."""
    return isinstance(table, list) and len(table) < FEWEST_ROWS and not isinstance(table[0], dict | list)


def _has_numbers(value: Any, depth: int) -> bool:
    if depth and isinstance(value, dict | list):
        return any(_has_numbers(inner, depth - 1) for inner in (value.values() if isinstance(value, dict) else value))
    return type(value) in (int, float) or (isinstance(value, str) and bool(re.match(r"-?\d", value)))


def _is_split(value: dict[str, Any]) -> bool:
    """Names and rows apart, as pandas' orient="split" has them."""
    return isinstance(value.get("data"), list) and (
        isinstance(value.get("columns"), list) or set(value) == {"name", "index", "data"}
    )


def _is_keyed(value: dict[str, Any]) -> bool:
    """By time and then by name, or the other way round."""
    return bool(_time_likeness(value)) or all(
        isinstance(each, dict) and _time_likeness(each) for each in value.values()
    )


def _time_likeness(keys: Any) -> int:
    """Dates rank above long numbers such as years, and those above numbers that may only count the columns."""
    first = list(keys)[:50]
    if len(first) < 2:
        return 0
    if all(is_time(key) or DURATION.fullmatch(key) for key in first):
        return 3
    if all(re.fullmatch(r"-?\d+(?:\.\d+)?", key) for key in first):
        return 2 if max(abs(float(key)) for key in first) > 1500 else 1
    return 0


def _columns_in(value: dict[str, Any]) -> list[str]:
    """The keys of the longest lists, if they are columns, and no tables of their own."""
    lists = {key: each for key, each in value.items() if isinstance(each, list) and each}
    if not lists or any(isinstance(each[0], dict) for each in lists.values()):
        return []
    longest = max(map(len, lists.values()))
    deeper = (inner for each in value.values() if isinstance(each, dict) for inner in _tables(each, ("",)))
    keys = [key for key, each in lists.items() if len(each) == longest]
    return keys if any(_has_numbers(lists[key][:100], depth=4) for key in keys) and not any(deeper) else []


def _of_list(rows: list[Any]) -> tuple[list[Column], int]:
    kinds = [type(row) if isinstance(row, dict | list) else None for row in rows]
    if len(set(kinds)) > 1:
        row = next(place for place, kind in enumerate(kinds, 1) if kind is not kinds[0])
        raise InvalidSeriesError(f"row {row} of the JSON is not of the same kind as the first; {AS_RECORDS}")
    if kinds[0] is dict:
        return fields_of(rows), 0
    if kinds[0] is None or any(isinstance(cell, list) for cell in rows[0][:1]):
        return [("value", pd.Series(rows, dtype=object))], 0
    header = all(isinstance(cell, str) for cell in rows[0]) and not _has_numbers(rows[0][:1], depth=1)
    if header and any(_has_numbers(row, depth=1) for row in rows[1:2]):
        return _named(rows[0], rows[1:]), 0
    return _named([""] * len(rows[0]), rows), 0


def _named(names: list[Any], rows: list[Any]) -> list[Column]:
    for place, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(names):
            raise InvalidSeriesError(f"row {place} of the JSON does not have the table's {len(names)} cells")
    return [(str(name), pd.Series([row[at] for row in rows], dtype=object)) for at, name in enumerate(names)]


def _of_object(value: dict[str, Any], options: Options, notes: list[str]) -> tuple[list[Column], int]:
    if _is_keyed(value) and not _is_split(value):
        return _of_keyed(value, options), 1
    if _is_split(value):
        used = ["name", "columns", "index", "data"]
        named = "columns" in value and not any(isinstance(row, dict) for row in value["data"][:1])
        columns = _named(value["columns"], value["data"]) if named else _of_list(value["data"] or [None])[0]
        index = [("index", pd.Series(value["index"], dtype=object))] if isinstance(value.get("index"), list) else []
    else:
        used, index = _columns_in(value), []
        columns = [(key, pd.Series(value[key], dtype=object)) for key in used]
    for key in value:
        short = key not in used and isinstance(value[key], list) and _has_numbers(value[key], depth=1)
        if (short and 2 * len(value[key]) > len(columns[0][1])) or (key == "index" and _is_uneven(index, columns)):
            raise InvalidSeriesError(
                f"in the JSON, {key!r} has {len(value[key])} values, but the table has {len(columns[0][1])} rows"
            )
    if others := [key for key in value if key not in used]:
        notes.append(f"Keys left out: {listing(others, 12)}.")
    return [*index, *columns], len(index)


def _is_uneven(index: list[Column], columns: list[Column]) -> bool:
    return len({len(cells) for _, cells in (*index, *columns)}) > 1


def _of_keyed(value: dict[str, Any], options: Options) -> list[Column]:
    rows = value
    if all(isinstance(each, dict) for each in value.values()):
        outer, inner = _time_likeness(value), min(map(_time_likeness, value.values()))
        if outer == inner:
            raise InvalidSeriesError(f"it is ambiguous which keys of this JSON are the times; {AS_RECORDS}")
        by_inner = inner > outer
        if {outer, inner} == {1, 2}:
            keys = list(next(iter(value.values())) if by_inner else value)
            by_inner = by_inner == _are_times(keys, options)
        if by_inner:
            times = dict.fromkeys(time for column in value.values() for time in column)
            source.check_cells(len(times) * len(value))
            rows = {time: {name: column.get(time) for name, column in value.items()} for time in times}
    return [("index", pd.Series(list(rows), dtype=object)), *_of_list(list(rows.values()))[0]]


def _are_times(keys: list[str], options: Options) -> bool:
    """Whether these long numbers are, beside short ones that may count the rows. They could be wavelengths too."""
    if options.time:
        return options.time != NO_TIME
    numbers = np.sort(pd.to_numeric(keys, errors="coerce"))
    are_years = YEARS[0] <= numbers[0] and RECENT <= numbers[-1] <= YEARS[-1] and np.median(np.diff(numbers)) <= 1
    if are_years or numbers[0] <= 0 or numbers[-1] >= LONGEST_LABEL:
        return True
    raise InvalidSeriesError(
        f"it is ambiguous whether the keys {listing(keys)} of this JSON are times or the names of columns. Give "
        "--time index if they are times, or --time none if the other keys number the rows"
    )


def _has_stored_index(parent: dict[str, Any], columns: list[Column]) -> bool:
    """pandas' orient="table" names it beside the records."""
    schema = parent.get("schema")
    return isinstance(schema, dict) and schema.get("primaryKey") == [name for name, _ in columns[:1]]


def _with_days(name: str, cells: pd.Series) -> pd.Series:
    """pandas writes dates as milliseconds since 1970. At any date, it is no chance if they are all whole days.

    It writes durations as ISO 8601 does.
    """
    if all(isinstance(cell, str) and DURATION.fullmatch(cell) for cell in cells):
        with suppress(ValueError):
            return pd.to_timedelta(cells)
    if not TIME_NAME.fullmatch(name) or not all(re.fullmatch(r"-?\d{1,14}", str(cell)) for cell in cells):
        return cells
    ticks = np.array(cells, dtype=np.int64)
    return cells if (ticks % DAY).any() or not ticks.any() else pd.Series(ticks.astype("datetime64[ms]"))
