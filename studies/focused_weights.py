"""Choose the focused test's weights on the confined models of `TUNED`, and print them.

The aim is the highest mean power, with more weight on the worst models, less a penalty for losing more than `ALLOWED`
to the omnibus on the models that its own weights were chosen on. The omnibus counts as one component.
"""

import joblib
import numpy as np

from objspace.analyses.serial.run import run_test
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.engine.statistics.focused import Focused
from objspace.engine.statistics.omnibus import Omnibus
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.registry import resolve
from studies import focused_models, omnibus_models
from studies.common import CHECKPOINTS
from studies.omnibus_weights import choose, power

SEED, SERIES, RESAMPLES = 3, 150, 199
ALLOWED, PENALTY = 0.055, 5  # a gain on one model makes up for no loss on another
LEAST = 3  # hundredths
MODELS = focused_models.TUNED | omnibus_models.TUNED


@joblib.Memory(CHECKPOINTS, verbose=0).cache
def inverse_pvalues(name):
    """Of shape (series, orders, components), with the observed order first."""
    (model, space), plan, found = MODELS[name], Plan(statistic="focused", n_resamples=RESAMPLES), []
    for index in range(SERIES):
        series = as_series(model(200, np.random.default_rng([SEED, index])))
        draws = run_test(PreparedSeries.for_plan(series, resolve(space), plan, index, Workers(1)), None, plan).draws
        found.append(np.column_stack([each.neg_log_p for each in Focused().scores(draws.terms, draws.rows)]))
    inverses, own = np.exp(np.minimum(found, 60)), [each.weight for each in Omnibus.components]
    return np.dstack([inverses[..., : len(own)] @ own, inverses[..., len(own) :]]).astype(np.float32)


def main():
    inverses = np.array(joblib.Parallel(-1)(map(joblib.delayed(inverse_pvalues), MODELS)))
    omnibus, confined = power(inverses[..., :1], [1]), np.isin(list(MODELS), list(focused_models.TUNED))

    def loss(weights):
        rates = power(inverses, weights)
        lost = np.maximum(omnibus - rates, 0)[~confined].mean()
        return np.sqrt(((1 - rates[confined]) ** 2).mean()) + PENALTY * max(lost - ALLOWED, 0)

    weights = choose(loss, inverses.shape[-1], LEAST)
    names = ["omnibus", *(each.view.name for each in Focused.components[len(Omnibus.components) :])]
    for name, weight in zip(names, weights, strict=True):
        print(f"{name:20}{weight:.2f}")
    for name, *rates in zip(MODELS, power(inverses, weights), omnibus, strict=True):
        print(f"{name:40}focused {rates[0]:.2f}  omnibus {rates[1]:.2f}")


if __name__ == "__main__":
    main()
