"""Fit a `Model` to coordinates."""

import attrs
import numpy as np

from objspace._utils.arguments import FEWEST_OBSERVATIONS, require_length
from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.refit import Refit, ResidualPermutation
from objspace.engine.xi import Distances, FeatureValues
from objspace.model import autoregression, ties
from objspace.model.design import Design
from objspace.model.effects import coefficients_of, effects_of
from objspace.model.estimation import Estimation
from objspace.model.history import Predictor
from objspace.model.measure import Measure
from objspace.model.model import Model
from objspace.model.record import FittedModel
from objspace.model.refitting import AutoregressiveMean, Mean, Refitter
from objspace.model.residual_features import ResidualFeatures
from objspace.model.terms import TERMS
from objspace.model.terms.base import Term, UnfitModelError, counted
from objspace.model.terms.breaks import Breaks
from objspace.runtime.blas import serial_blas
from objspace.series.time.timeline import Timeline
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.landmarks import Landmarks

EXPLOSIVE = 3.0  # over n: a random walk's estimated root is hardly ever this far above 1
UNEVEN = (
    "The times are uneven and have no usual step, so the model's lags count observations, whatever gaps lie between "
    "them. Dependence that follows the time can then be left over. Bring the series to an even step first, as "
    "resample() does."
)


@attrs.frozen(eq=False)
class Fit:
    """A fitted `Model`."""

    coordinates: Coordinates
    design: Design
    record: FittedModel
    estimation: Estimation
    effects: dict[Term, Floats]
    terms: float  # coefficients for each coordinate
    refitter: Refitter
    notes: list[str]
    warnings: list[str]

    @property
    def rows(self) -> Ints:
        return self.design.history.rows

    @property
    def predictions(self) -> Floats:
        """In the coordinates, with NaN for an observation that has none."""
        predictions = np.full(self.coordinates.values.shape, np.nan)
        predictions[self.rows] = self.coordinates.values[self.rows] - self.estimation.errors
        return predictions

    def sum_of(self, *kinds: type[Term]) -> Floats | None:
        """What the terms of these kinds add to each observation, if the model has any."""
        effects = [effect for term, effect in self.effects.items() if isinstance(term, kinds)]
        return np.sum(effects, axis=0) if effects else None

    @property
    def n_checked(self) -> int:
        return len(self.rows if self.refitter.measure.checked is None else self.refitter.measure.checked)

    def checking(self, checked: Ints) -> "Fit":
        """The same, of which only these residuals are measured. The refits are still of the whole series."""
        measure = attrs.evolve(self.refitter.measure, checked=checked)
        return attrs.evolve(self, refitter=attrs.evolve(self.refitter, measure=measure))

    @serial_blas()
    def with_features(self, features: Floats) -> "Fit":
        """The same, whose residuals and refits also have these features of the series."""
        found, measure = (
            ResidualFeatures.of(features, self.coordinates.values, self.estimation.residuals),
            self.refitter.measure,
        )
        if measure.jitter is None and not self.design.is_stepwise and found.unranked.mean() > 0.5:
            # On a grid, which of several equally near objects is the nearest would follow the fit's error.
            measure = attrs.evolve(
                measure, jitter=ties.jitter(self.refitter.residuals, ties.largest_size(len(features)))
            )
        return attrs.evolve(
            self,
            refitter=attrs.evolve(self.refitter, measure=measure, residual_features=found.along(self.estimation.axes)),
        )

    def features(self) -> FeatureValues | None:
        return self.refitter.features(self.refitter.residuals)

    def distances(self) -> Distances:
        return self.refitter.measure(self.estimation.residuals)

    def null(self) -> ResidualPermutation:
        strata = self.design.strata()[self.rows]
        if self.design.is_stepwise and self.refitter.measure.checked is None:
            return ResidualPermutation(strata)
        return Refit(strata, refitter=self.refitter)


def design_of(model: Model, times: Timeline) -> Design:
    """The regressors that do not depend on the values of the series. This checks all that it can without them."""
    require_length(times.n)
    arguments = attrs.asdict(model, recurse=False)
    design = Design(times, [term for kind in TERMS for term in kind.of(arguments, times)])
    _require_room(design.count, times.n, times.n)  # first, since the history of very many lags is large
    _require_room(design.count, times.n, len(design.history.rows))
    return design


def with_found_breaks(design: Design, coordinates: Coordinates, features: Floats) -> Design:
    from objspace.model.search.search import breaks_in  # which loads much of SciPy

    (breaks,) = design.having(Breaks)
    return design.replacing(breaks, attrs.evolve(breaks, starts=breaks_in(coordinates.values, features, design)))


@serial_blas()
def fit_design(model: Model, design: Design, coordinates: Coordinates, landmarks: Landmarks | None = None) -> Fit:
    values, history, (n, dimension) = coordinates.values, design.history, coordinates.values.shape
    leading = autoregression.leading_counts(n, dimension, history.predictors, model.components)
    lagged = sum(columns.shape[1] for term in design.terms for columns in term.lagged_columns())
    terms = design.count + len(leading) * (lagged - 1) + int(np.maximum(leading, 1).sum())
    _require_room(terms, n, len(history.rows))
    found = Estimation.of(design, values, leading)
    notes, warnings = _root_notes(found.mean, n), [warning for term in design.terms for warning in term.warnings()]
    notes += _gap_notes(design) if len(leading) else []
    warnings += [UNEVEN] if design.looks_back and design.timeline.slots is None else []
    measure = Measure(coordinates.scale if found.volatility is None else 1.0, coordinates.power, landmarks)
    if not design.is_stepwise and found.errors.any() and (size := ties.jitter_size(values, design.looks_back)):
        measure = attrs.evolve(measure, jitter=ties.jitter(found.residuals, size))
        notes.append(ties.NOTE.format(size))
    effects = effects_of(design, values, found)
    total = ((values[history.rows] - values[history.rows].mean(axis=0)) ** 2).sum()
    record = FittedModel(
        description=design.words,
        exact=design.is_stepwise and model.breaks != "auto",
        explained=float(max(0, 1 - (found.errors**2).sum() / total)) if total else 0.0,
        predicted=found.predicted(design, values),
        **design.record(),
        components=int(leading[0]) if len(leading) else None,
        dimension=dimension,
        coordinates=coordinates.origin,
        dropped=coordinates.dropped,
        coefficients=coefficients_of(design, coordinates, found, effects),
    )
    return Fit(coordinates, design, record, found, effects, terms, found.refitter(measure), notes, warnings)


def _gap_notes(design: Design) -> list[str]:
    timeline, history = design.timeline, design.history
    if timeline.slots is None or not len(gaps := np.flatnonzero(np.diff(timeline.slots) > 1)):
        return []
    return [
        f"The series has {counted(len(gaps), 'gap')}, the first after {timeline.text(gaps[0])}. The model was fitted "
        f"and tested on the {len(history.rows):,} of {timeline.n:,} observations that have all their lags."
    ]


def _require_room(terms: int, n: int, rows: int) -> None:
    if 2 * terms > rows or rows < FEWEST_OBSERVATIONS:
        usable = f", of which {max(rows, 0):,} have all their lags" if rows < n else ""
        raise UnfitModelError(
            f"the model has too many terms for {n} observations{usable}: it has {terms} or more, and at most half as "
            "many as residuals can be fitted. Give fewer degrees of freedom to the trend, a shorter period or few "
            "harmonics, fewer or shorter lags and windows, or fewer components; or leave a term out"
        )


def _root_notes(mean: Mean, n: int) -> list[str]:
    if not isinstance(mean, AutoregressiveMean):
        return []
    recursion, predictors = mean.recursion, mean.recursion.history.predictors
    if (radius := recursion.radius()) > 1 + EXPLOSIVE / n:
        raise UnfitModelError(
            f"the fitted autoregression is explosive: its largest root is {radius:.4g}, so no series can be rebuilt "
            "from it. Take logarithms or differences first, or fit a trend without the autoregression"
        )
    persistence, meaning = radius, "its largest root is"
    if any(each != Predictor(lag, lag) for lag, each in enumerate(predictors, 1)):  # their roots are always large
        persistence, meaning = recursion.carried(), "its weights add up to"
    if persistence < max(0.75, 1 - (6 + 4 * recursion.leading[0]) / n):
        return []
    return [
        f"The autoregression is very persistent ({meaning} {persistence:.3f}). The test then rejects a true "
        "model more often than its level says, above all in many dimensions."
    ]
