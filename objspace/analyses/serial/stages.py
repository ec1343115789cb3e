"""Resample in growing stages, so that a test can stop once its answer is clear.

Stopping when `ENOUGH` draws have reached the observed value is Besag and Clifford's (1991) rule, checked by stages.
It keeps the p-value valid for any statistic. The p-value at which a stage stops falls from stage to stage, so a
reported p <= a implies p <= a at one stage that depends on a alone, and each stage's p-value is valid.
"""

import math
from collections.abc import Iterator

import numpy as np

from objspace._utils.arguments import seed_of, stream
from objspace.analyses.serial.run import Run, judged
from objspace.analyses.shared.draws import Draws
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.tested import Tested
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers

ENOUGH = 16
FIRST_STAGE = 39
GROWTH = 1.5


def in_stages(tested: Tested, terms: Xi, plan: Plan, seed: int, workers: Workers) -> Iterator[Run]:
    """The test with more and more draws, up to `plan.n_resamples`."""
    null = tested.null(plan)
    rows = null.observed(terms)
    while (drawn := len(rows) - 1) < plan.n_resamples:
        total = min(plan.n_resamples, max(FIRST_STAGE, math.ceil(GROWTH * (drawn + 1)) - 1))
        rows = np.vstack([rows, null.draw(terms, total - drawn, seed_of(stream(seed, drawn)), workers)])
        yield judged(Draws.of(tested, terms, plan, rows))


def is_clearly_large(pvalue: float, draws: int) -> bool:
    return round(pvalue * (draws + 1)) > ENOUGH
