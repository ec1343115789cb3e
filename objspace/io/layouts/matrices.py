"""Rows of entries -> matrices."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.io.numbers import is_number

# A diagonal entry: what comes before, a variable, a separator, the variable again, and a closing bracket.
_DIAGONAL = re.compile(r"(|.*?[\W_]|[A-Za-z]+(?=\d))(.+?)([\W_]{1,3})\2([)\]]?)")
_LONGEST_NAME = 100


def named_entries(names: Sequence[str]) -> dict[str, tuple[str, str]]:
    """The (row, column) of each name like A_B, A.B or cov_A_B, where A_A and B_B are spelled so too."""
    separated = [name for name in names if len(name) < _LONGEST_NAME and not name.isalnum() and not is_number(name)]
    diagonals = [match for match in map(_DIAGONAL.fullmatch, separated) if match]
    if not diagonals:
        return {}
    before, between, after = Counter(match.group(1, 3, 4) for match in diagonals).most_common(1)[0][0]
    variables = [match[2] for match in diagonals if match.group(1, 3, 4) == (before, between, after)]
    if len(variables) ** 2 > 100 * len(names):  # far too few columns for their pairs
        return {}

    def spelled(a: str, b: str) -> str:
        return f"{before}{a}{between}{b}{after}"

    pairs, known = {spelled(a, b): (a, b) for a in variables for b in variables}, set(names)
    for name in known - set(pairs):
        # A variable that is paired with all the others, but has no variance, must not just vanish.
        other = name.removeprefix(before).removesuffix(after)
        other = other.removeprefix(variables[0] + between).removesuffix(between + variables[0])
        if all(spelled(a, other) in known or spelled(other, a) in known for a in variables):
            raise InvalidSeriesError(f"the matrices lack an entry: there is no column {spelled(other, other)}")
    return {name: pairs[name] for name in names if name in pairs}


def from_names(values: Floats, entries: Sequence[tuple[str, str]]) -> Floats:
    """Matrices from columns that say where they go. An entry that is given once serves both sides."""
    variables = [a for a, b in entries if a == b]
    columns = {entry: column for column, entry in enumerate(entries)}
    layout = []
    for a in variables:
        for b in variables:
            if (a, b) not in columns and (b, a) not in columns:
                raise InvalidSeriesError(f"the matrices lack an entry: there is no column {a}_{b} or {b}_{a}")
            layout.append(columns[a, b] if (a, b) in columns else columns[b, a])
    return values[:, layout].reshape(len(values), len(variables), len(variables))


def from_order(values: Floats, order: str | None) -> tuple[Floats, str]:
    """Matrices from unnamed entries, row by row, and their order. One that is in doubt is not guessed."""
    count = values.shape[1]
    side, half = math.isqrt(count), (math.isqrt(8 * count + 1) - 1) // 2
    fits = ["full"] if side**2 == count else []
    if half * (half + 1) // 2 == count:
        fits += ["upper", "lower"]
    if not fits or (order and order not in fits):
        raise InvalidSeriesError(
            f"{count} columns are not the entries of a square matrix{f' in {order} order' if order else ''}; "
            "choose them with --columns, or make matrices from returns or signals with --covariance"
        )
    full = values.reshape(-1, side, side) if "full" in fits else None
    if order is None:
        symmetric = full is not None and np.allclose(full, full.mT, rtol=1e-6, atol=0)
        # The two triangles of a 2 x 2 matrix list their entries alike.
        if not (symmetric or fits == ["full"] or half <= 2):
            raise InvalidSeriesError(
                f"the order of the {count} entries is ambiguous: name the columns like A_A, A_B, or give "
                f"--matrix {' or '.join(fits)} (row by row; the lower triangle by columns, vech, is upper)"
            )
        order = fits[0]
    if order == "full" and full is not None:
        return full, order
    rows, columns = np.triu_indices(half) if order == "upper" else np.tril_indices(half)
    matrices = np.empty((len(values), half, half))
    matrices[:, rows, columns] = matrices[:, columns, rows] = values
    return matrices, order
