"""What makes one number for the size misleading: a drift, too little data, or one outlier."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc, fdtrc

from objspace._utils.types import Floats
from objspace.analyses.size.memory import Memory
from objspace.analyses.size.nystrom import BLOCKS, Placed
from objspace.model.columns import unit_column

FALSE_ALARMS = 0.001
SMALLEST_SIZE, SHORT_TAU = 20, 2.0
MANY_CHAINS, SMALLEST_SHARE = 9, 4  # and independent draws in each
DOMINANT = 0.4  # of the trace


def is_too_short(memory: Memory, n: int, chains: int) -> bool:
    """Among many chains, the correlations of all their lags are often a little above zero by chance."""
    size = n / memory.tau
    is_cut_off = not memory.ended and (chains < MANY_CHAINS or size < SMALLEST_SHARE * chains)
    return memory.tau > SHORT_TAU and (is_cut_off or size < SMALLEST_SIZE)


def drifts(placed: Sequence[Placed], spread: float) -> bool:
    """Whether the blocks follow a line, beyond what tau allows or beyond their scatter about it.

    `spread` is the mean distance times tau. A drift raises that too, and the scatter has few degrees of freedom.
    Among many chains, the least error in either would be significant, so their own lines are the yardstick.
    """
    line = unit_column(np.arange(BLOCKS, dtype=np.float64))
    points = np.array([(each.blocks - each.mean) * np.sqrt(len(each.leading) / BLOCKS) for each in placed])
    along, count, degrees = ((line @ points) ** 2).sum(), len(placed), len(placed) * (BLOCKS - 2)
    scatter = (points**2).sum() - along
    if not spread or along <= 1e-9 * spread:
        return False
    if count >= MANY_CHAINS:
        common = count * ((line @ points).mean(axis=0) ** 2).sum()
        return bool(fdtrc(1, count - 1, common * (count - 1) / max(along - common, 1e-9 * along)) < FALSE_ALARMS)
    chances = chdtrc(count, along / spread), fdtrc(count, degrees, along / count / max(scatter / degrees, 1e-9 * along))
    return bool(min(chances) < FALSE_ALARMS)


def outlier_among(means: Floats) -> int | None:
    """The observation that has much of the kernel's trace, if one does."""
    farthest = int(means.argmax())
    return farthest if 2 * means[farthest] - means.mean() > DOMINANT * means.sum() else None
