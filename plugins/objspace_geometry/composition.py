"""Compositions: positive parts of a whole, of shape (n, parts), with any totals."""

from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats


class Aitchison:
    """Euclidean distance between centred log-ratios

    Strong negative type: the centred log-ratio is a one-to-one Euclidean embedding of the shares.
    `smoothing` is added to every share, which lets parts be zero.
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
        kit.refuse(parts < 0, "it has a negative part")
        kit.refuse(~parts.any(axis=1), "all its parts are zero")
        if not self.smoothing and not parts.all():
            position, part = np.argwhere(parts == 0)[0]
            name = repr(series.columns[part]) if hasattr(series, "columns") else part
            raise InvalidSeriesError(
                f"part {name} is zero, and this distance takes its logarithm. Leave the part out, or add to "
                "every share with the option smoothing, as in smoothing=1e-4; the p-value depends on that choice",
                position,
            )
        return parts

    def embed(self, objects: Floats) -> Floats:
        logs = np.log(objects / objects.sum(axis=1, keepdims=True) + self.smoothing)
        return np.asarray(logs - logs.mean(axis=1, keepdims=True))

    def distance(self, a: Floats, b: Floats) -> float:
        first, second = self.embed(np.array([a, b], dtype=float))
        return float(np.linalg.norm(first - second))
