"""Find codes for missing values, such as -999, among the numbers of a table or of its chunks."""

import re
from typing import NamedTuple, Self

import attrs
import numpy as np

from objspace._utils.types import Floats

# -9, 99, -999, 999.9, -99.99, -9998, -888; the ends of 16-bit integers; and the fill values of netCDF and its kin.
_CODE = re.compile(
    r"-9(\.9+)?|-?9{2,}[789]?(\.9+)?|9\.9{2,}|-?(8{3,}|7{3,})(\.[78]+)?|-?3276[678]|65535|-?2147483(647|648)"
    r"|-?(1|9\.9692\d*|3\.4028\d*|9\.9+)e\+[23]\d"
)


class Code(NamedTuple):
    column: int
    value: float
    times: int
    first: int


@attrs.frozen(eq=False)
class Extremes:
    """The columns' smallest and largest values that are spelled like codes, and the range of all the others."""

    lows: Floats
    highs: Floats
    suspects: dict[tuple[int, float], Code]

    @classmethod
    def of(cls, table: Floats, start: int = 0) -> Self:
        ends = np.stack([table.min(axis=0), table.max(axis=0)])
        codes = [end for end in np.unique(ends[np.abs(ends) >= 9]).tolist() if _CODE.fullmatch(shortest(end))]
        suspects = {}
        for place in np.flatnonzero(np.isin(ends, codes).any(axis=0)).tolist():
            column = table[:, place]
            for code in (end for end in ends[:, place].tolist() if end in codes):
                found = column == code
                suspects[place, code] = Code(place, code, int(found.sum()), start + int(found.argmax()))
            others = column[~np.isin(column, codes)]
            ends[:, place] = others.min(initial=np.inf), others.max(initial=-np.inf)
        return cls(ends[0], ends[1], suspects)

    def __add__(self, later: "Extremes") -> "Extremes":
        suspects = later.suspects | self.suspects
        for key in self.suspects.keys() & later.suspects.keys():
            suspects[key] = suspects[key]._replace(times=suspects[key].times + later.suspects[key].times)
        return Extremes(np.minimum(self.lows, later.lows), np.maximum(self.highs, later.highs), suspects)

    def code(self, rows: Floats) -> Code | None:
        """The first suspect that lies apart from all the other values. `rows` are the table's, or a sample of them."""
        for suspect in sorted(self.suspects.values()):
            low, high, column = self.lows[suspect.column], self.highs[suspect.column], rows[:, suspect.column]
            others, code = column[(low <= column) & (column <= high)], suspect.value
            if len(others) < 3:
                continue
            gap = max(low - code, code - high)
            # Whole numbers hit 99 by chance, so they must lie further out.
            apart = gap > (high - low) * (0.25 if (others % 1).any() else 2 if abs(code) < 100 else 1)
            if apart or (code < 0 <= low and (code <= -99 or gap > 4 * others.std())):
                return suspect
        return None


def shortest(number: float) -> str:
    """As it was typed, even if it has been stored in single precision."""
    if abs(number) > 1e15:
        return f"{number:.6g}"
    return f"{number:.7g}" if number % 1 and float(np.float32(number)) == number else f"{number:.12g}"
