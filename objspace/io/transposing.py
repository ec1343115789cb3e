"""Tables whose time runs across the top."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from objspace.errors import InvalidSeriesError
from objspace.io.formats.structure import is_time
from objspace.io.table import Table, listing

_YEAR = re.compile(r"(?:X|Y|YR|FY)?((?:1[89]|2[01])\d\d)(?: \[YR\1\]|[/-]\d\d|\.0)?")
_COMPACT_DATE = re.compile(r"(?:1[89]|2[01])\d\d(?:0[1-9]|1[012])(?:\d\d)?")
_RANGE_OR_CLOCK = re.compile(r"\d+(?:\.\d+)?-[\d.]*|\d+:[-:\d APM]*")  # a bin, or a time of day
FEWEST_TIMES = 5


def times_across(table: Table) -> dict[str, str]:
    """The columns that are named by a year or a date, if most are, with that time."""
    found = {}
    for name in table.names:
        if year := _YEAR.fullmatch(name):
            found[name] = name if "-" in name or "/" in name else year[1]
        elif _COMPACT_DATE.fullmatch(name) or _is_unix(name) or (is_time(name) and not _RANGE_OR_CLOCK.fullmatch(name)):
            found[name] = name
    return found if len(found) >= FEWEST_TIMES and 2 * len(found) > len(table.names) else {}


def _is_unix(name: str) -> bool:
    """Seconds or milliseconds since 1970, on a quarter of an hour. A frequency of that size seldom is."""
    return bool(re.fullmatch(r"(?:[3-9]|[1-3][0-9])[0-9]{8}(?:000)?", name)) and int(name) % 900 == 0


def refuse_time_across(table: Table) -> None:
    if across := times_across(table):
        raise InvalidSeriesError(
            f"the header looks like the time ({listing(list(across))}), but time must run down the rows. Give "
            "--transpose to swap rows and columns, or --time none if each row is an observation"
        )


def transposed(table: Table, excluded: Sequence[str], notes: list[str]) -> Table:
    """Each row becomes a column, named by the first column of text that tells the rows apart."""
    across, left_out = times_across(table), set(excluded)
    labels = [name for name in table.names if name not in across and table.is_labels(name)]
    left_out.update(labels)
    columns = [name for name in across or table.names if name not in left_out]
    if not columns:
        raise InvalidSeriesError("the file has no column of numbers to transpose")
    naming = [name for name in table.names[:20] if name in labels or (across and name not in across)]
    naming = [name for name in naming if table.frame[name].is_unique][:1] or labels[:1]
    header = table.text(naming[0]) if naming else [f"row{number}" for number in table.frame.index]
    if all(map(table.is_numeric, columns)):
        cells = table.frame[columns].to_numpy(dtype=np.float64)
    else:
        cells = table.frame[columns].to_numpy(dtype=object)
    places = pd.Index(table.names).get_indexer(columns) + 1
    frame = pd.DataFrame(cells.T, index=places)
    if across or not table.unnamed.intersection(columns):
        times = pd.Series([across.get(name, name) for name in columns], index=places)
        frame.insert(0, "time", times.astype(np.int64) if times.str.fullmatch("[0-9]{1,18}").all() else times)
        header.insert(0, "time" if across else "header")
    unused = list(pd.Index(table.names).difference([*columns, *naming], sort=False))
    notes.append("The table was transposed, so a row number in a message is that of a column of the file.")
    notes.append(f"Columns left out before that: {listing(unused, 12) or 'none'}.")
    return Table.of(frame, header, table.decimal)
