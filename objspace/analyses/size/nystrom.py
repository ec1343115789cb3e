"""Each chain as points whose products are the kernel B, by Nystrom's method: for its mean, its drift and its cycles."""

from typing import NamedTuple, Self

import attrs
import numpy as np

from objspace._utils.components import double_centred, leading_components
from objspace._utils.types import Floats, Ints
from objspace.analyses.size.gap import neighbourhoods
from objspace.analyses.size.pairs import Pairs
from objspace.runtime.blas import serial_blas

LEADING = 3
BLOCKS = 10


class Placed(NamedTuple):
    """A chain's `mean` point, those of its equal `blocks`, and all its `leading` coordinates.

    `neighbours` counts the landmarks' near neighbours by their lag, if it is the only chain.
    """

    mean: Floats
    blocks: Floats
    leading: Floats
    neighbours: Ints


@attrs.frozen(eq=False)
class Nystrom:
    """A point is its distances to the `landmarks`, less `usual`, times `axes`. The leading axes come first."""

    landmarks: Ints
    usual: Floats
    axes: Floats
    radii: Floats

    @classmethod
    @serial_blas()
    def of(cls, landmarks: Ints, among: Floats) -> Self:
        values, vectors = leading_components(double_centred(among))
        # Without negative type there are negative values, and positive ones as small cannot be trusted.
        kept = np.flatnonzero(values > max(1e-9 * values[0], min(-2 * values[-1], values[0] / 2), 0))
        return cls(landmarks, among.mean(axis=1), -vectors[:, kept] / np.sqrt(values[kept]), neighbourhoods(among))

    def placed(self, pairs: Pairs) -> Placed:
        block, first = np.arange(pairs.n) * BLOCKS // pairs.n, np.ascontiguousarray(self.axes[:, :LEADING])
        sums, leading = np.zeros((BLOCKS, len(self.landmarks))), np.empty((pairs.n, first.shape[1]))
        neighbours = np.zeros(pairs.n, dtype=np.int64)
        for rows, distances in pairs.to_landmarks(self.landmarks):
            sums += (block[rows] == np.arange(BLOCKS)[:, None]) @ distances
            leading[rows] = distances @ first
            near, landmark = np.divmod(np.flatnonzero(distances <= self.radii), len(self.radii))
            lags = np.abs(pairs.places[rows][near] - self.landmarks[landmark])
            np.add.at(neighbours, lags[lags < pairs.n], 1)
        counts = np.bincount(block)
        blocks = (sums / counts[:, None] - self.usual) @ self.axes
        return Placed(counts @ blocks / pairs.n, blocks, leading - self.usual @ first, neighbours)
