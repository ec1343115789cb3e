"""The autocorrelation of how outlying the objects are, in standard errors."""

from abc import abstractmethod

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.shifts.products import Circle
from objspace.engine.views.base import View
from objspace.engine.views.transforms import Transforms, standardised


class _Outlyingness(View):
    meaning = "changing volatility, in which how outlying an object is depends on how outlying another was"

    @abstractmethod
    def scores(self, transforms: Transforms) -> Floats:
        """One for each object, standardised."""

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        size = 1 << (transforms.n + len(lags)).bit_length()
        sums = np.fft.irfft(np.abs(np.fft.rfft(self.scores(transforms)[orders], size)) ** 2)[:, lags]
        return np.asarray(sums / np.sqrt(transforms.n - lags))

    def by_shift(self, first: Transforms, second: Transforms, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
        sums = circle.correlate(self.scores(first), self.scores(second)[orders])
        return np.asarray(sums / np.sqrt(np.maximum(circle.counts, 1)))

    def effect(self, value: float, pairs: int) -> float:
        return value**2 / pairs


class Volatility(_Outlyingness):
    name = "volatility"
    simplicity = 1

    def scores(self, transforms: Transforms) -> Floats:
        return standardised(transforms.ranks**2)  # the square stresses the outlying end


class Magnitude(_Outlyingness):
    name = "magnitude"
    simplicity = 2

    def scores(self, transforms: Transforms) -> Floats:
        return standardised(transforms.outlyingness)
