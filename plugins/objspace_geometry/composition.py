"""Compositions: positive parts of a whole, of shape (n, parts), with any totals."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_geometry.shares import shared_total, shares_of_logs, unsmoothed

ROUNDING = 1e-12
PRINTED = 0.01  # how far a total in a table may be from the sum of its rounded parts


class Aitchison:
    """||clr a - clr b||, with clr a = log a - mean(log a), the centred log-ratio

    Strong negative type: the centred log-ratio is a one-to-one Euclidean embedding of the shares.
    `smoothing` is added to every share, which lets parts be zero.

    Shape: (n, parts), positive and with any totals.

    Source: Aitchison (1982).
    """

    name = "composition:aitchison"
    used_for = "Compositions: shares, proportions or percentages of a whole"
    strong_negative_type = True

    def __init__(self, smoothing: float = 0.0) -> None:
        if not isinstance(smoothing, int | float) or not 0 <= smoothing < np.inf:
            raise ValueError(f"smoothing must be a number of at least 0, not {smoothing!r}")
        self.smoothing = smoothing

    def validate(self, series: Any) -> Floats:
        parts = kit.as_array(series)
        if parts.ndim != 2 or parts.shape[1] < 2:
            raise InvalidSeriesError(f"a composition has two or more parts, but its shape is {parts.shape[1:]}", 0)
        kit.refuse(parts < -ROUNDING * parts.max(axis=1, keepdims=True), "it has a negative part")
        parts = np.maximum(parts, 0)
        labelled = hasattr(series, "iloc") and series.ndim == 2 and series.shape[1] == parts.shape[1]
        names = list(map(repr, series.columns)) if labelled else range(parts.shape[1])
        kit.refuse(~parts.any(axis=1), "all its parts are zero")
        if not self.smoothing and not parts.all():
            position, part = np.argwhere(parts == 0)[0]
            raise InvalidSeriesError(
                f"part {names[part]} is zero, and this distance takes its logarithm. Leave the part out, or add to "
                "every share with the option smoothing, as in smoothing=1e-4; the p-value depends on that choice",
                position,
            )
        for total in _totals(parts):
            kit.warn(f"part {names[total]} is the total of the others, but is tested as a part; leave it out")
        return parts

    def embed(self, objects: Floats) -> Floats:
        logs = np.log(objects / objects.sum(axis=1, keepdims=True) + self.smoothing)
        return np.asarray(logs - logs.mean(axis=1, keepdims=True))

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        return unsmoothed(shares_of_logs(rows), self.smoothing) * shared_total(objects.sum(axis=1))

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats]:
        """Each part's centred log-ratio, under the part's own label."""
        return dict(zip(kit.part_labels(series, objects.shape[1]), self.embed(objects).T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        shares = objects / objects.sum(axis=1, keepdims=True)
        columns = dict(zip(kit.part_labels(series, objects.shape[1]), shares.T, strict=True))
        kit.draw_columns(columns, ax, times, marked, stacked=True)

    def distance(self, a: Floats, b: Floats) -> float:
        first, second = self.embed(np.array([a, b], dtype=float))
        return float(np.linalg.norm(first - second))


def _totals(parts: Floats) -> list[int]:
    """The parts that are half of every whole, while the other shares vary more than that."""
    shares = parts / parts.sum(axis=1, keepdims=True)
    errors = np.abs(2 * shares - 1).max(axis=0)
    if len(parts) < 5 or parts.shape[1] < 3:
        return []
    return list(np.flatnonzero((errors < PRINTED) & (10 * errors < np.ptp(shares, axis=0).max())))
