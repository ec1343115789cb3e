"""What makes one number for the size misleading: a cycle, a drift, too little data, or one outlier."""

from collections.abc import Sequence

import numpy as np
import scipy.fft
import scipy.ndimage
from scipy.special import chdtrc, fdtrc

from objspace._utils.types import Floats
from objspace.analyses.size.features import BLOCKS, LEADING, Placed
from objspace.analyses.size.memory import Memory
from objspace.model.autoregression import without_first_lag
from objspace.model.columns import left_by, orthonormal, unit_column

FALSE_ALARMS = 0.001
FEWEST_CYCLES = 3
LONGEST_SEARCHED = 1 << 16
NEIGHBOURS = 20  # frequencies on each side
SMALLEST_SIZE, SHORT_TAU = 20, 2.0
DOMINANT = 0.4  # of the trace


def is_too_short(memory: Memory, n: int) -> bool:
    return memory.tau > SHORT_TAU and (not memory.ended or n / memory.tau < SMALLEST_SIZE)


def drifts(placed: Sequence[Placed], spread: float) -> bool:
    """Whether the blocks follow a line, beyond what tau allows or beyond their scatter about it.

    `spread` is the mean distance times tau. A drift raises that too, and the scatter has few degrees of freedom.
    """
    line = unit_column(np.arange(BLOCKS, dtype=np.float64))
    points = np.array([(each.blocks - each.mean) * np.sqrt(len(each.leading) / BLOCKS) for each in placed])
    along, count, degrees = ((line @ points) ** 2).sum(), len(placed), len(placed) * (BLOCKS - 2)
    scatter = (points**2).sum() - along
    if not spread or along <= 1e-9 * spread:
        return False
    chances = chdtrc(count, along / spread), fdtrc(count, degrees, along / count / max(scatter / degrees, 1e-9 * along))
    return bool(min(chances) < FALSE_ALARMS)


def cycle_in(leading: Floats) -> float | None:
    """A period that stands out from its neighbours in the periodogram of a coordinate."""
    return next(filter(None, map(_period, leading[:LONGEST_SEARCHED].T)), None)


def _period(signal: Floats) -> float | None:
    signal = without_first_lag((signal - signal.mean())[:, None])
    n = len(signal)
    line = orthonormal(np.ones(n), np.linspace(-1, 1, n))
    power = np.abs(scipy.fft.rfft(left_by(line, signal)[:, 0], 8 * n)) ** 2
    if not power.any():
        return None
    half = min(NEIGHBOURS, n // 4 - 1)
    medians = scipy.ndimage.median_filter(power[::8], 2 * half + 1, mode="mirror").clip(1e-12 * power.max())
    ratios = power / np.interp(np.arange(len(power)) / 8, np.arange(len(medians)), medians)
    peaks = np.flatnonzero((power == scipy.ndimage.maximum_filter1d(power, 16 * FEWEST_CYCLES)) & (ratios > 2))
    peaks = peaks[peaks >= 8 * FEWEST_CYCLES]
    # The chance that an exponential variable is so many times the median of others, in any of about 4 n places.
    ranks = np.arange(half + 1, 2 * half + 2)
    chances = LEADING * 4 * n * np.prod(ranks / (ranks + ratios[peaks, None]), axis=1)
    if not len(found := peaks[chances < FALSE_ALARMS]):
        return None
    # The highest peak is the most exact, but may be a harmonic of a slower one.
    highest = found[power[found].argmax()]
    multiples = np.round(highest / found)
    return float(8 * n / highest * multiples[np.abs(highest / multiples.clip(1) - found) < 8].max())


def outlier_among(means: Floats) -> int | None:
    """The observation that has much of the kernel's trace, if one does."""
    farthest = int(means.argmax())
    return farthest if 2 * means[farthest] - means.mean() > DOMINANT * means.sum() else None
