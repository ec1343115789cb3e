"""Delimited text -> table."""

import csv
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.io.formats import header, logs, structure
from objspace.io.formats.body import Body, find_body
from objspace.io.formats.lines import Lines
from objspace.io.formats.structure import Pattern
from objspace.io.numbers import decimal_mark
from objspace.io.options import Options
from objspace.io.table import Table
from objspace.runtime.parallel import Workers

HEAD = 60  # lines in which the table must start
PARALLEL_BYTES, PIECE_BYTES = 8_000_000, 16_000_000
# Before 3.1, pandas' quick parser counts leading zeros among its 17 digits.
LOSES_SMALL_NUMBERS = tuple(map(int, re.findall(r"\d+", pd.__version__)[:2])) < (3, 1)


def read_text(content: bytes, options: Options, notes: list[str], *, comments: bool = True) -> Table:
    """The table in UTF-8 text, without its titles, blank rows, comments and footnotes."""
    lines = Lines(content)
    numbers = lines.meaningful(comments)
    if not len(numbers):
        raise InvalidSeriesError("the file is empty")
    hint = re.fullmatch(r'"?sep=([ -!#-~\t])"?', lines[1])  # Excel's own
    head = [lines[number] for number in numbers[: max(7, min(HEAD, len(numbers) - 4))]]
    # That is far enough from the top to miss the titles, and from the end to miss the footnotes.
    delimiter = options.delimiter or (hint[1] if hint else structure.find_delimiter(head, options.decimal))
    for passed in range(options.table or 1):
        if not len(numbers):
            raise InvalidSeriesError(f"there is no table {options.table}: the file has {passed}")
        names, body, skipped = _next_table(lines, numbers, delimiter, options.header)
        numbers = body.following
    if len(numbers) and options.table is None:
        raise InvalidSeriesError(
            f"another table starts at row {numbers[0]}; give --table 1 for the first, or --table 2 for the second table"
        )
    if options.table is not None:
        notes.append(f"Read table {options.table}, in rows {body.rows[0]} to {body.rows[-1]}, and left out the rest.")
    if any(skipped.values()):
        notes.append(f"Lines skipped: {', '.join(f'{count} {what}' for what, count in skipped.items() if count)}.")
    rows = logs.without_warm_up(lines, body.rows, notes)
    if len(names) == 1:  # then an empty cell in quotes is a missing value, and no blank row
        quoted = [number for number in np.setdiff1d(np.arange(rows[0], rows[-1]), rows) if lines[number] == '""']
        rows = np.union1d(rows, np.array(quoted, dtype=np.int64))
    decimal = options.decimal or decimal_mark(_sample(lines, rows, delimiter), delimiter)
    parse = partial(_parse, lines, rows, delimiter, decimal, len(names))
    return Table.of(parse(), names, decimal, written=lambda place: parse(usecols=[place], dtype=str)[place])


def _next_table(
    lines: Lines, numbers: Ints, delimiter: str, has_header: bool | None
) -> tuple[list[str], Body, dict[str, int]]:
    """The first table in these lines: a name for each column, its rows, and the counts of the lines around them."""
    rows = structure.records([lines[number] for number in numbers[:HEAD]], delimiter)
    pattern = Pattern.of(rows)
    top = header.find_top(rows, pattern, has_header)
    if top.data == len(rows):
        raise InvalidSeriesError("the file has a header, but no rows of data")
    start, titles = rows[top.data].first, rows[top.data if top.header is None else top.header].first
    body = find_body(lines, numbers[start:], [lines[number] for number in numbers[:start]], delimiter, pattern)
    if not len(body.rows):
        raise InvalidSeriesError("the file has a header, but no rows of data")
    own = [row for row in rows[top.data :] if numbers[row.first] <= body.rows[-1]]
    width, names = structure.usual_width(own) or pattern.width, top.names
    if top.header is None and has_header is None:
        names = _commented_header(lines, int(numbers[start]), delimiter, width)
    if names and (quoted := re.fullmatch(r'#"(.+)"', names[0])):  # as OpenMM starts its header
        names = [quoted[1], *names[1:]]
    # A header that is one cell short is R's, unless the rows merely end in a delimiter.
    if names and len(names) == width - 1 and any(row.cells[-1] for row in own):
        names = ["", *names]
    last = int(np.searchsorted(numbers, body.rows[-1]))
    skipped = {
        "above the table": titles,
        "of units or codes under its header": 0 if top.header is None else top.data - top.header - 1,
        "that repeat its header": body.repeated,
        "blank or commented within it": int(numbers[last] - numbers[start]) - (last - start),
        "below it": body.footnotes,
    }
    return [*names, *[""] * (width - len(names))], body, skipped


def _commented_header(lines: Lines, first_row: int, delimiter: str, width: int) -> list[str]:
    """The names that comments declare, or those in one just above the rows, if it has one for each column."""
    comments = [lines[number].strip() for number in range(1, first_row)]
    if declared := logs.declared_names(comments, width):
        return declared
    rows = structure.records([line.lstrip("# ") for line in comments[-3:] if line.startswith("#")], delimiter)
    fitting = [row.cells for row in rows if len(row.cells) == width > 1 and not any(map(structure.is_value, row.cells))]
    return max(fitting, key=lambda cells: header.merit(cells)[2], default=[])


def _sample(lines: Lines, body: Ints, delimiter: str) -> Iterator[tuple[int, str]]:
    for number in body[:: max(1, len(body) // 200)]:
        for row in structure.records([lines[number]], delimiter):
            yield from ((number, cell) for cell in row.cells[:200])


def _parse(lines: Lines, body: Ints, delimiter: str, decimal: str, width: int, **choices: Any) -> pd.DataFrame:
    read = partial(
        pd.read_csv,
        sep=r"\s+" if delimiter == structure.WHITESPACE else delimiter,
        decimal=decimal if decimal != delimiter else "\1",  # quoted decimal commas stay text, and so must 1.234
        header=None,
        names=range(width),
        index_col=False,
        skipinitialspace=b" " in lines.content,
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
        float_precision="round_trip" if LOSES_SMALL_NUMBERS and f"{decimal}000".encode() in lines.content else None,
        **choices,
    )
    # A long table is parsed in pieces, on threads, unless a quoted cell could span two of them.
    large = len(lines.content) > PARALLEL_BYTES and len(body) > width and b'"' not in lines.content
    pieces = np.array_split(body, min(len(body), 2 + len(lines.content) // PIECE_BYTES) if large else 1)
    # pandas refuses a row with too many cells, except the first, whose last cells it drops.
    if ragged := _ragged(lines, np.array([piece[0] for piece in pieces]), delimiter, width):
        raise ragged
    try:
        with ThreadPoolExecutor(min(len(pieces), Workers().threads, 4)) as pool:
            frames = list(pool.map(lambda piece: read(lines.stream(piece)), pieces))
    except (ValueError, OverflowError, csv.Error) as error:
        raise _ragged(lines, body, delimiter, width) or InvalidSeriesError(f"the table is malformed: {error}") from None
    frame: pd.DataFrame = pd.concat(frames) if large else frames[0]
    if len(frame) != len(body):  # a quoted cell holds a line break
        body = body[[row.first for row in structure.records([lines[n] for n in body], delimiter)]]
    if len(frame) != len(body):
        raise InvalidSeriesError("the table is malformed: its quotation marks do not pair up")
    frame.index = pd.Index(body)
    return frame


def _ragged(lines: Lines, body: Ints, delimiter: str, width: int) -> InvalidSeriesError | None:
    for row in structure.records([lines[number] for number in body], delimiter):
        if len(row.cells) > width + 1 or any(row.cells[width:]):
            return InvalidSeriesError(
                f"row {body[row.first]} has {len(row.cells)} cells, but the table has {width} columns"
            )
    return None
