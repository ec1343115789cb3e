"""Delimited text -> table."""

import re
import warnings
from collections.abc import Iterator
from io import BytesIO

import numpy as np
import pandas as pd

from objspace.errors import InvalidSeriesError
from objspace.io import layout
from objspace.io.numbers import decimal_mark, is_number
from objspace.io.options import Options
from objspace.io.table import Table

HEAD = 60  # lines in which the table must start
# Blank rows, code fences and comments. #N/A, #DIV/0! and #12 are cells.
_IGNORED = re.compile(rb'[\s,;|"]*$|```|\s*"?#(?!N/A|[A-Z/0]+[!?]|[\d,;\t"])')


def read_text(content: bytes, options: Options, notes: list[str]) -> Table:
    """The table in UTF-8 text, without its titles, blank rows, comments and footnotes."""
    lines = content.split(b"\n")
    delimiter = _given_delimiter(lines, options)
    numbers = [i for i, line in enumerate(lines, 1) if line[:1].isdigit() or not _IGNORED.match(line)]
    if not numbers:
        raise InvalidSeriesError("the file is empty")
    head = [lines[number - 1].decode() for number in numbers[:HEAD]]
    # Far enough from the top to miss the titles, and from the end to miss the footnotes.
    delimiter = delimiter or layout.find_delimiter(head[: max(7, min(HEAD, len(numbers) - 4))], options.decimal)
    rows = layout.records(head, delimiter)
    header, start = layout.find_table(rows, options.header)
    if start == len(rows):
        raise InvalidSeriesError("the file has a header, but no rows of data")
    width = layout.usual_width(rows[start:])
    titles, body = numbers[: (header or rows[start]).first], numbers[rows[start].first :]
    footnotes = _footnotes(lines, body, delimiter, width)
    body = body[: len(body) - footnotes]
    if titles or footnotes:
        notes.append(f"Skipped {len(titles)} line(s) of text above the table and {footnotes} below it.")
    decimal = options.decimal or decimal_mark(_sample(lines, body, delimiter), delimiter)
    names = [] if header is None else header.cells
    # A header that is one cell short is R's, unless the rows merely end in a delimiter.
    if names and len(names) == width - 1 and any(row.cells[-1] for row in rows[start:]):
        names = ["", *names]
    names += [""] * (width - len(names))
    return Table.of(_parse(content, lines, body, delimiter, decimal, len(names)), names, decimal)


def _given_delimiter(lines: list[bytes], options: Options) -> str | None:
    stated = re.fullmatch(rb'"?sep=(.)"?', lines[0])  # Excel's own hint
    if stated:
        lines[0] = b"#" * len(lines[0])
    return options.delimiter or (stated[1].decode() if stated else None)


def _footnotes(lines: list[bytes], body: list[int], delimiter: str, width: int) -> int:
    """How many lines at the end are prose: words first, and no numbers where the table has them."""
    for count, number in enumerate(reversed(body)):
        cells = [cell for row in layout.records([lines[number - 1].decode()], delimiter) for cell in row.cells]
        prose = bool(cells) and not layout.is_value(cells[0]) and bool(re.search(r"[^\W\d]{4}", " ".join(cells)))
        if not prose or (len(cells) == width and (width == 1 or any(map(is_number, cells[1:])))):
            return count
    return 0


def _sample(lines: list[bytes], body: list[int], delimiter: str) -> Iterator[tuple[int, str]]:
    for number in body[:: max(1, len(body) // 200)]:
        for row in layout.records([lines[number - 1].decode()], delimiter):
            yield from ((number, cell) for cell in row.cells[:200])


def _parse(
    content: bytes, lines: list[bytes], body: list[int], delimiter: str, decimal: str, width: int
) -> pd.DataFrame:
    if body[-1] - body[0] + 1 == len(body) and not any(lines[body[-1] :]):
        stream = BytesIO(content)  # the usual case, which needs no copy
        stream.seek(sum(len(line) + 1 for line in lines[: body[0] - 1]))
    else:
        stream = BytesIO(b"\n".join(lines[number - 1] for number in body))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", pd.errors.ParserWarning)  # it would drop the extra cells
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # mixed columns are read cell by cell
            frame = pd.read_csv(
                stream,
                sep=r"\s+" if delimiter == layout.WHITESPACE else delimiter,
                decimal=decimal if decimal != delimiter else ".",
                header=None,
                names=range(width),
                index_col=False,
                skipinitialspace=True,
                keep_default_na=False,
                na_values=[""],
            )
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        raise _ragged(lines, body, delimiter, width) or InvalidSeriesError(f"the table is malformed: {error}") from None
    if len(frame) != len(body):  # a quoted cell holds a line break
        body = [body[row.first] for row in layout.records([lines[n - 1].decode() for n in body], delimiter)]
    if len(frame) != len(body):
        raise InvalidSeriesError("the table is malformed: its quotation marks do not pair up")
    return frame.set_axis(np.array(body))


def _ragged(lines: list[bytes], body: list[int], delimiter: str, width: int) -> InvalidSeriesError | None:
    for row in layout.records([lines[number - 1].decode() for number in body], delimiter):
        if len(row.cells) > width:
            return InvalidSeriesError(
                f"row {body[row.first]} has {len(row.cells)} cells, but the table has {width} columns"
            )
    return None
