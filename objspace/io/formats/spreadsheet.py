"""An xlsx sheet as text, so that one reader finds the titles, headers and numbers of both."""

import csv
import re
import zipfile
from collections.abc import Iterator, Sequence
from io import BytesIO, StringIO
from typing import Any

import openpyxl

from objspace._utils.quiet import quiet
from objspace.errors import InvalidSeriesError
from objspace.io.formats.source import check_size
from objspace.io.table import UNSAVED_FORMULA

_NUMBER_CELL = re.compile(r'(?:^|,)"?-?\d[-+.,\de]*?"?(?=,|$)', re.MULTILINE)
_UNSAVED = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?!<(?:\w+:)?v>[^<])")


def sheet_as_text(content: bytes, name: str | None) -> bytes:
    """The sheet called `name`, or the only one with a series' worth of numbers, with commas between its cells."""
    try:
        with quiet():  # its warnings are about styles and extensions, which hold no data
            book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(BytesIO(content), read_only=True) if _may_lack_values(content) else None
            chosen = [sheet for sheet in book.worksheets if name in (None, sheet.title)]
            texts = {sheet.title: _as_text(sheet, formulas[sheet.title] if formulas else None) for sheet in chosen}
    except InvalidSeriesError:
        raise
    except Exception as error:  # openpyxl raises whatever its XML and zip readers do
        raise InvalidSeriesError(f"the xlsx file is damaged: {error}") from None
    filled = [title for title, text in texts.items() if len(_NUMBER_CELL.findall(text[:100_000])) >= 5]
    if len(filled) > 1 or not texts:
        raise InvalidSeriesError(f"choose a sheet with --sheet: {', '.join(filled or book.sheetnames)}")
    return texts[filled[0]].encode() if filled else max(texts.values(), key=len).encode()


def _may_lack_values(content: bytes) -> bool:
    """A program that writes formulas, but cannot compute them, saves them without values."""
    archive = zipfile.ZipFile(BytesIO(content))
    return any(_UNSAVED.search(archive.read(name)) for name in archive.namelist() if name.startswith("xl/worksheets/"))


def _values(sheet: Any, formulas: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs write wrong ones, which would cut the table short
    if formulas is None:
        yield from sheet.iter_rows(values_only=True)
        return
    formulas.reset_dimensions()
    for row, sources in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        yield [
            UNSAVED_FORMULA if cell.value is None and cell.data_type == "n" and source.data_type == "f" else cell.value
            for cell, source in zip(row, sources, strict=True)
        ]


def _spelled(cell: object) -> str:
    """A true number gets a fourth decimal, so that 1.234 cannot be taken for a thousand as it could be in text."""
    text = "" if cell is None else " ".join(str(cell).split())
    return f"{text}0" if isinstance(cell, float) and text[-4:-3] == "." and text[-3:].isdecimal() else text


def _as_text(sheet: Any, formulas: Any) -> str:
    rows, size = [], 0
    for row in _values(sheet, formulas):
        rows.append(list(map(_spelled, row)))
        check_size(size := size + len(row))
    width, text = max(map(len, rows), default=0), StringIO()
    check_size(width * len(rows))
    csv.writer(text, lineterminator="\n").writerows(row + [""] * (width - len(row)) for row in rows)
    return text.getvalue()
