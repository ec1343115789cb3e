"""The labels that spread a time's rows: groups, which have an order, and names, which are text."""

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from objspace._utils.text import typed
from objspace.errors import warn
from objspace.io.layouts.objects import Rows
from objspace.io.numbers import is_missing
from objspace.io.table import Table

RARE = 4  # how many times more often the usual spelling stands
_STRAIGHT = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")


def groups(rows: Rows, name: str) -> tuple[Any, list[Any]]:
    """Each row's place among the column's labels, and those labels: numbers, if they all stand for one."""
    table = rows.table
    # Long identifiers do not fit in a float.
    keys: Any = table.frame[name].to_numpy() if table.is_whole(name) else table.numbers(name, ranges=True)
    words = ~np.isfinite(keys)
    if 0 < words.mean() < 0.5:
        row = int(words.argmax())
        cell = table.cell(row, name)
        cause = "the label is missing" if is_missing(cell) else f"{cell!r} is not a number like the other labels"
        raise table.fault(row, name, f"{cause}; {typed('--where', f'{name}!={cell}')} leaves such rows out")
    if words.any() or (not table.is_numeric(name) and len(set(keys)) < len(set(table.text(name)))):
        (places,), labels = names(table, [name])
        return places, labels
    if not table.is_numeric(name):
        rows.notes.append(f"In {name!r}, a group such as 110+ or 1-4 stands at its lower end.")
    places, labels = pd.factorize(keys, sort=True)
    return places, labels.tolist()


def names(table: Table, columns: list[str]) -> tuple[Any, list[str]]:
    """Each cell's place among the names that these columns share, and those names, with 9 before 10."""
    cells = np.array([_without_point(table.as_written(column)) for column in columns], dtype=object)
    if (cells == "").any():
        column, row = np.argwhere(cells == "")[0]
        advice = typed("--where", f"{columns[column]}!=")
        raise table.fault(row, columns[column], f"the label is missing; {advice} leaves such rows out")
    places, found = pd.factorize(cells.ravel())
    if doubt := misspelled(found.tolist(), places):
        warn(f"{doubt}, and is read as another name. If they are one, correct the file")
    order = sorted(range(len(found)), key=lambda place: _natural(found[place]))
    return np.argsort(order)[places].reshape(cells.shape), found[order].tolist()


def misspelled(labels: list[Any], places: Any) -> str | None:
    """A rare name that differs from a common one only in its case, the form of its letters, or a full stop."""
    counts, usual = np.bincount(places.ravel(), minlength=len(labels)), dict[str, int]()
    for place in np.argsort(-counts, kind="stable").tolist():
        plain = unicodedata.normalize("NFKC", str(labels[place])).translate(_STRAIGHT).casefold().removesuffix(".")
        common = usual.setdefault(plain, place)
        is_a_slip = counts[place] == 1 < counts[common] and len(plain) > 1
        if common != place and (is_a_slip or counts[common] >= RARE * counts[place]):
            return (
                f"{labels[place]!r}, which stands {counts[place]:,} time(s), looks like a misspelling of "
                f"{labels[common]!r}, which stands {counts[common]:,} times"
            )
    return None


def _without_point(cells: list[str]) -> list[str]:
    """A column of whole numbers that a program has saved as 1.0, 2.0, ..."""
    return [cell[:-2] for cell in cells] if all(cell.endswith(".0") for cell in cells) else cells


def _natural(name: str) -> tuple[bool, float, str]:
    is_number = re.fullmatch(r"-?\d{1,300}(\.\d+)?", name, re.ASCII)
    return not is_number, float(name) if is_number else 0, name
