"""An xlsx sheet as text, so that one reader finds the titles, headers and numbers of both."""

import csv
import re
import warnings
from io import BytesIO, StringIO
from typing import Any

import openpyxl

from objspace.errors import InvalidSeriesError
from objspace.io.formats.source import check_size

_NUMBER_CELL = re.compile(r'(?:^|,)"?-?\d[-+.,\de]*?"?(?=,|$)', re.MULTILINE)


def sheet_as_text(content: bytes, name: str | None) -> bytes:
    """The sheet called `name`, or the only one with a series' worth of numbers, with commas between its cells."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            texts = {sheet.title: _as_text(sheet) for sheet in book.worksheets if name in (None, sheet.title)}
    except InvalidSeriesError:
        raise
    except Exception as error:  # openpyxl raises whatever its XML and zip readers do
        raise InvalidSeriesError(f"the xlsx file is damaged: {error}") from None
    filled = [title for title, text in texts.items() if len(_NUMBER_CELL.findall(text[:100_000])) >= 5]
    if len(filled) > 1 or not texts:
        raise InvalidSeriesError(f"choose a sheet with --sheet: {', '.join(filled or book.sheetnames)}")
    return texts[filled[0]].encode() if filled else max(texts.values(), key=len).encode()


def _as_text(sheet: Any) -> str:
    sheet.reset_dimensions()  # some programs write wrong ones, which would cut the table short
    rows, size = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append([" ".join(str(cell).split()) if cell is not None else "" for cell in row])
        check_size(size := size + len(row))
    width, text = max(map(len, rows), default=0), StringIO()
    check_size(width * len(rows))
    csv.writer(text, lineterminator="\n").writerows(row + [""] * (width - len(row)) for row in rows)
    return text.getvalue()
