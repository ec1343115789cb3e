"""Settle a whole table's cells: the user's marks for missing values, and numbers that carry a unit."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from objspace.io.numbers import as_amount, is_missing, to_number
from objspace.io.table import Table, listing


def without_marks(table: Table, marks: Sequence[str], notes: list[str]) -> Table:
    """Cells that hold one of `marks` become empty. A mark that is a number matches in any spelling."""
    if not marks:
        return table
    codes = [
        code for mark in marks for decimal in {".", table.decimal} if (code := to_number(mark, decimal)) is not None
    ]
    changed, count = {}, 0
    for name in table.names:
        marked = np.isin(table.numbers(name), np.array([table.as_stored(name, code) for code in codes]))
        if not (table.is_numeric(name) or table.is_dated(name)):
            marked |= np.isin(np.array(table.text(name), dtype=object), marks)
        if marked.any():
            changed[name], count = table.frame[name].mask(marked), count + int(marked.sum())
    notes.append(f"Read {count:,} cell(s) as missing, for holding {listing(marks)}.")
    return table.with_columns(changed)


def amounts_as_numbers(table: Table, names: Sequence[str], notes: list[str]) -> Table:
    """Those of these columns in which most cells are numbers with one unit, or in brackets, without that dress.

    A cell with another unit stays as it is, and is refused if it is used.
    """
    changed, units, bracketed = {}, set(), False
    for name in names:
        if table.is_numeric(name) or table.is_dated(name):
            continue
        cells = table.text(name)
        dressed = {cell for cell in set(cells) if to_number(cell, table.decimal) is None and not is_missing(cell)}
        amounts = {cell: amount for cell in dressed if (amount := as_amount(cell))}
        if not amounts:
            continue
        counts = Counter(amounts[cell].unit if cell in amounts else "" for cell in cells if not is_missing(cell))
        unit = counts.most_common(1)[0][0]
        plain = {cell: amount.digits for cell, amount in amounts.items() if amount.unit == unit}
        if unit:  # a bare number among them may be in another unit, unless it is zero
            plain |= {cell: f"{cell} (no unit)" for cell in set(cells) if to_number(cell, table.decimal)}
        changed[name] = [plain.get(cell, cell) for cell in cells]
        units.add(unit)
        bracketed = bracketed or any("(" in cell for cell in amounts)
    if changed:
        dress = (
            f"without their {listing(sorted(units - {''}))}"
            if any(units)
            else "with brackets as minus signs"
            if bracketed
            else "with their minus signs last"
        )
        notes.append(f"Read {listing(list(changed))} as numbers, {dress}.")
    return table.with_columns(changed)
