"""What the results of `test` and `adcv` have in common."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace._version import __version__
from objspace.analyses.shared.parts import Parts
from objspace.analyses.shared.strength import strength_facts
from objspace.analyses.shared.wording import landmark_facts, space_text
from objspace.model.record import FittedModel, model_facts
from objspace.plot.lags import Correlogram
from objspace.plot.of_objects import Objects, Shown
from objspace.plot.over_time import OverTime, VolatilityOverTime
from objspace.results.base import USUAL_LEVEL, Picture, Result, array_field, record_field, unstored_field
from objspace.results.trace import Trace


@attrs.frozen(kw_only=True, repr=False)
class InOneSpace(Result):
    """The ADCV of one series in one space, and what it was measured on."""

    n: int
    space: str
    options: dict[str, Any]
    negative_type: str
    method: str
    n_resamples: int
    level: float = USUAL_LEVEL
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    model: FittedModel | None = record_field(FittedModel, default=None)
    residuals: Any = unstored_field()
    parts: Parts | None = unstored_field()
    _shown: Shown | None = unstored_field()
    trace: Trace | None = record_field(Trace, default=None)
    landmarks: int | None = None
    landmark_positions: tuple[int, ...] = attrs.field(default=(), converter=tuple[int, ...])
    landmark_share: float | None = None
    min_lag: int = 1
    variance: float
    adcv: Floats = array_field()
    adcv_of_refits: Floats = array_field(default=())

    @property
    def lags(self) -> Ints:
        return self.min_lag + np.arange(len(self.adcv))

    @property
    def fitted(self) -> Any:
        """What a `Model` predicts, as objects in the container, units and labels of the series. See `parts`.

        It is None without a model. Like the residuals, it is not kept in the JSON.
        """
        if self.parts is None and self.residuals is not None:
            raise ValueError(
                "objspace knows only the residuals of your own model: ask that model for its fitted values"
            )
        return None if self.parts is None else self.parts.fitted

    @property
    def excess(self) -> Floats:
        """The auto-distance correlation at each lag, V_n(k) / V_n(0). After a model, less its mean over the refits.

        Fitting pulls it below zero, so only that difference can be compared with zero.
        """
        return self._above_refits(self.adcv) / (self.variance or 1)

    def _above_refits(self, adcv: Floats) -> Floats:
        return adcv - self.adcv_of_refits[: len(adcv)] if len(self.adcv_of_refits) else adcv

    def _correlogram_of(self, pointwise: Floats, simultaneous: Floats | None = None) -> Correlogram:
        """Of as many lags as these bounds on the auto-distance correlation have."""
        count, after_refits = len(pointwise), bool(len(self.adcv_of_refits))
        if after_refits:
            usual = self.adcv_of_refits[:count] / (self.variance or 1)
            pointwise = np.maximum(pointwise - usual, 0)
            simultaneous = None if simultaneous is None else np.maximum(simultaneous - usual, 0)
        values = self.excess[:count]
        return Correlogram(values, self.level, pointwise, simultaneous, after_refits=after_refits, first=self.min_lag)

    def _strength_facts(self, beyond_chance: Sequence[int], rejected: bool) -> dict[str, str]:
        after_refits = bool(len(self.adcv_of_refits))
        return strength_facts(self.excess, self.n, self.min_lag, beyond_chance, rejected, after_refits=after_refits)

    def _measured_facts(self) -> dict[str, str]:
        landmarks = landmark_facts(self.landmarks, self.landmark_share)
        return {"space": space_text(self.space, self.options), **landmarks, **model_facts(self.model)}

    def _objects(self, marked: Sequence[Any] = ()) -> list[Picture]:
        """None for numbers, whose picture is that of the series, or for a result that was loaded."""
        if self._shown is None or self._shown.are_numbers:
            return []
        return [Objects(attrs.evolve(self._shown, marked=marked))]

    def _series(self) -> list[Picture]:
        """None for a result of format 1, which kept nothing of its series."""
        if self.trace is None or self.model is None:
            return [OverTime(self.trace)] if self.trace else []
        sizes = [VolatilityOverTime(self.trace)] if self.trace.sizes.size else []
        return [OverTime(self.trace, self.model.breaks, f"fit: {self.model.description}"), *sizes]

    def _space(self) -> str:
        return self.space
