"""Delimited text -> table."""

import os
import re
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.io.formats import structure
from objspace.io.formats.lines import Lines
from objspace.io.numbers import decimal_mark, is_number
from objspace.io.options import Options
from objspace.io.table import Table

HEAD = 60  # lines in which the table must start
PARALLEL_BYTES = 8_000_000


def read_text(content: bytes, options: Options, notes: list[str]) -> Table:
    """The table in UTF-8 text, without its titles, blank rows, comments and footnotes."""
    lines = Lines(content)
    numbers = lines.meaningful()
    if not len(numbers):
        raise InvalidSeriesError("the file is empty")
    hint = re.fullmatch(r'"?sep=(.)"?', lines[1])  # Excel's own
    delimiter = options.delimiter or (hint and hint[1])
    head = [lines[number] for number in numbers[:HEAD]]
    # Far enough from the top to miss the titles, and from the end to miss the footnotes.
    delimiter = delimiter or structure.find_delimiter(head[: max(7, min(HEAD, len(numbers) - 4))], options.decimal)
    rows = structure.records(head, delimiter)
    header, start = structure.find_table(rows, options.header)
    if start == len(rows):
        raise InvalidSeriesError("the file has a header, but no rows of data")
    width = structure.usual_width(rows[start:])
    titles, body = (header or rows[start]).first, numbers[rows[start].first :]
    footnotes = _footnotes(lines, body, delimiter, width)
    body = body[: len(body) - footnotes]
    if width == 1:  # then an empty cell in quotes is a missing value, and no blank row
        quoted = [number for number in np.setdiff1d(np.arange(body[0], body[-1]), body) if lines[number] == '""']
        body = np.union1d(body, np.array(quoted, dtype=np.int64))
    skipped = {"above the table": titles, "blank within it": body[-1] - body[0] + 1 - len(body), "below it": footnotes}
    if any(skipped.values()):
        notes.append(f"Lines skipped: {', '.join(f'{count} {where}' for where, count in skipped.items())}.")
    decimal = options.decimal or decimal_mark(_sample(lines, body, delimiter), delimiter)
    names = [] if header is None else header.cells
    # A header that is one cell short is R's, unless the rows merely end in a delimiter.
    if names and len(names) == width - 1 and any(row.cells[-1] for row in rows[start:]):
        names = ["", *names]
    names += [""] * (width - len(names))
    return Table.of(_parse(lines, body, delimiter, decimal, len(names)), names, decimal)


def _footnotes(lines: Lines, body: Ints, delimiter: str, width: int) -> int:
    """How many lines at the end are prose: words first, and no numbers where the table has them."""
    for count, number in enumerate(body[::-1]):
        cells = [cell for row in structure.records([lines[number]], delimiter) for cell in row.cells]
        prose = bool(cells) and not structure.is_value(cells[0]) and bool(re.search(r"[^\W\d]{4}", " ".join(cells)))
        if not prose or (len(cells) == width and (width == 1 or any(map(is_number, cells[1:])))):
            return count
    return 0


def _sample(lines: Lines, body: Ints, delimiter: str) -> Iterator[tuple[int, str]]:
    for number in body[:: max(1, len(body) // 200)]:
        for row in structure.records([lines[number]], delimiter):
            yield from ((number, cell) for cell in row.cells[:200])


def _parse(lines: Lines, body: Ints, delimiter: str, decimal: str, width: int) -> pd.DataFrame:
    read = partial(
        pd.read_csv,
        sep=r"\s+" if delimiter == structure.WHITESPACE else delimiter,
        decimal=decimal if decimal != delimiter else ".",
        header=None,
        names=range(width),
        index_col=False,
        skipinitialspace=b" " in lines.content,
        keep_default_na=False,
        na_values=[""],
    )
    # A large table is parsed in pieces, on threads, unless a quoted cell could span two of them.
    large = len(lines.content) > PARALLEL_BYTES and b'"' not in lines.content
    pieces = np.array_split(body, min(len(body), os.cpu_count() or 1, 4) if large else 1)
    try:
        with warnings.catch_warnings(), ThreadPoolExecutor(len(pieces)) as pool:
            warnings.simplefilter("error", pd.errors.ParserWarning)  # it would drop the extra cells
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # mixed columns are read cell by cell
            frame = pd.concat(pool.map(lambda piece: read(lines.stream(piece)), pieces), ignore_index=True)
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        raise _ragged(lines, body, delimiter, width) or InvalidSeriesError(f"the table is malformed: {error}") from None
    if len(frame) != len(body):  # a quoted cell holds a line break
        body = body[[row.first for row in structure.records([lines[n] for n in body], delimiter)]]
    if len(frame) != len(body):
        raise InvalidSeriesError("the table is malformed: its quotation marks do not pair up")
    return frame.set_axis(body)


def _ragged(lines: Lines, body: Ints, delimiter: str, width: int) -> InvalidSeriesError | None:
    for row in structure.records([lines[number] for number in body], delimiter):
        if len(row.cells) > width:
            return InvalidSeriesError(
                f"row {body[row.first]} has {len(row.cells)} cells, but the table has {width} columns"
            )
    return None
