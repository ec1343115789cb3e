"""A fitted autoregression, run forward: to rebuild series, and to see whether it explodes."""

import attrs
import numpy as np
import scipy

from objspace._utils.types import Floats, Ints
from objspace.model.history import History
from objspace.runtime.compiling import compiled_sums

LARGEST_DENSE = 400  # states; with more, the largest root is found by iteration
ITERATIONS = 20  # for each step that the recursion looks back


@attrs.frozen(eq=False)
class Recursion:
    """The coefficients of one fitted series, as `autoregression.Estimate` has them."""

    history: History
    leading: Ints
    full: Floats
    shared: Floats

    def matrices(self) -> Floats:
        """A_j in y_t = sum_j x_j A_j, where x_j is the j-th predictor, for the first few coordinates.

        The leading coordinates depend only on each other, and all the others have the roots of the next one.
        """
        size = min(int(self.leading.max()) + 1, self.full.shape[1])
        matrices = self.shared[:, None, None] * np.eye(size)
        for matrix, rows in zip(matrices, np.split(self.full, np.cumsum(self.leading)[:-1]), strict=True):
            matrix[: len(rows)] = rows[:, :size]
        return matrices

    def carried(self) -> float:
        """The largest share of a lasting shift that the predictors carry on."""
        return float(np.linalg.eigvals(self.matrices().sum(axis=0)).real.max())

    def radius(self) -> float:
        """The largest root of the recursion, in size. Above 1, it explodes."""
        step = self._companion()
        if step.shape[0] <= LARGEST_DENSE:
            return float(np.abs(np.linalg.eigvals(step.toarray())).max())
        state, growths = np.random.default_rng(0).normal(size=step.shape[0]), []
        for _ in range(ITERATIONS * max(100, *(each.farthest for each in self.history.predictors))):
            state = step @ state
            growths.append(float(np.linalg.norm(state)) or 1e-300)
            state /= growths[-1]
        return float(np.exp(np.log(growths[len(growths) // 2 :]).mean()))

    def _companion(self) -> "scipy.sparse.csr_array":
        """One step of the state, which is the latest observations and then the averages that decay."""
        predictors, matrices = self.history.predictors, self.matrices()
        reach, size = max(each.farthest for each in predictors), matrices.shape[1]
        decays = np.array([each.decay for each in predictors if each.decay])
        states, averages = reach + len(decays), iter(range(reach, reach + len(decays)))
        reads = np.zeros((len(predictors), states))
        for weights, each in zip(reads, predictors, strict=True):
            if each.decay:
                weights[next(averages)] = 1
            else:
                weights[each.nearest - 1 : each.farthest] = 1 / each.span
        prediction = scipy.sparse.csr_array(np.einsum("js,jab->bsa", reads, matrices).reshape(size, -1))
        takes_in = np.r_[1, np.zeros(reach - 1), 1 - decays][:, None]
        shifted, kept = np.r_[np.ones(reach - 1), np.zeros(len(decays))], np.r_[np.zeros(reach), decays]
        keeps = scipy.sparse.diags_array([shifted, kept], offsets=[-1, 0], shape=(states, states))
        return scipy.sparse.csr_array(scipy.sparse.kron(takes_in, prediction) + scipy.sparse.kron(keeps, np.eye(size)))

    def run(self, observed: Floats, inputs: Floats) -> Floats:
        """A stack of series that add `inputs` to their predictions. They are as `observed` where they have none."""
        series = np.repeat(observed[None], len(inputs), axis=0)
        series[:, self.history.rows] = inputs
        self._predict(series, series)
        return series

    def inputs(self, series: Floats) -> Floats:
        """What `run` needs to give this series back."""
        stack = np.ascontiguousarray(series[None])
        predictions = np.zeros_like(stack)
        self._predict(stack, predictions)
        return np.asarray((stack - predictions)[0, self.history.rows])

    def _predict(self, series: Floats, out: Floats) -> None:
        past, full = self.history, np.ascontiguousarray(self.full)
        for each, target in zip(series, out, strict=True):
            _add_predictions(
                each, past.rows, past.starts, past.stops, past.newest, self.leading, full, self.shared, target
            )


@compiled_sums
def _add_predictions(
    series: Floats,
    rows: Ints,
    starts: Ints,
    stops: Ints,
    newest: Floats,
    leading: Ints,
    full: Floats,
    shared: Floats,
    out: Floats,
) -> None:
    """Add each row's prediction from the rows before it to `out`, which may be `series` itself."""
    dimension, seen = series.shape[1], 0
    predictors = np.zeros((len(leading), dimension))
    for r, t in enumerate(rows):
        now, row = out[t], 0
        for j in range(len(leading)):
            past = predictors[j]
            if newest[j, 0]:  # an average that decays takes in what has come since the last row
                for source in range(seen, t):
                    for b in range(dimension):
                        past[b] += newest[j, source] * (series[source, b] - past[b])
            else:
                share = 1 / (stops[j, r] - starts[j, r])
                past[:] = 0
                for source in range(starts[j, r], stops[j, r]):
                    for b in range(dimension):
                        past[b] += share * series[source, b]
            for a in range(leading[j]):
                weight = past[a]
                for b in range(dimension):
                    now[b] += weight * full[row, b]
                row += 1
            for b in range(leading[j], dimension):
                now[b] += shared[j] * past[b]
        seen = t
