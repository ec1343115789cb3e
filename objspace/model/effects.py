"""Split a fitted mean among its terms, and say in words how large each is."""

import numpy as np

from objspace._utils.types import Floats
from objspace.model.columns import COLLINEAR, left_by, orthonormal, unit_column
from objspace.model.design import Design
from objspace.model.estimation import Estimation
from objspace.model.record import BURST_KEPT
from objspace.model.terms.base import Term
from objspace.model.terms.season import Season
from objspace.space.measuring.coordinates import Coordinates


def effects_of(design: Design, values: Floats, found: Estimation) -> dict[Term, Floats]:
    """What each term that has columns adds to each observation, beside the series' mean.

    What two terms have in common goes to the first, and to the shorter of two seasons: a week has no daily pattern.
    """
    spans, taken = {}, np.empty((design.timeline.n, 0))
    for term in sorted(design.terms, key=lambda term: term.cycle.length if isinstance(term, Season) else 0):
        if (columns := term.columns()) is not None and columns.size:
            own = orthonormal(*map(unit_column, columns.T))
            new, directions = np.linalg.svd(left_by(taken, own), full_matrices=False)[1:]
            spans[term] = own @ directions[new > COLLINEAR].T
            taken = orthonormal(taken, spans[term])
    if not spans:
        return {}
    mean = values if design.history.predictors else values - found.errors  # which has any weights in it
    slopes = np.linalg.lstsq(np.hstack(list(spans.values())), mean)[0]
    ends = np.cumsum([span.shape[1] for span in spans.values()])
    return {term: span @ own for (term, span), own in zip(spans.items(), np.split(slopes, ends[:-1]), strict=True)}


def coefficients_of(
    design: Design, coordinates: Coordinates, found: Estimation, effects: dict[Term, Floats]
) -> dict[str, float]:
    """Sizes are in the space's distance. Only for numbers do they have a sign, and are rises told from falls."""
    are_numbers = coordinates.axes is not None and coordinates.axes.shape == (1, 1)
    coefficients: dict[str, float] = {}
    for term in (term for term in design.terms if term in effects):
        effect = coordinates.in_own_rows(effects[term]) if are_numbers else coordinates.scale * effects[term]
        coefficients |= {name: size if are_numbers else abs(size) for name, size in term.coefficients(effect).items()}
    for predictor, weight in zip(design.history.predictors, found.carried.tolist(), strict=True):
        coefficients[f"weight of {predictor.words}"] = weight
    if (volatility := found.volatility) is None or found.axes is None:
        return coefficients
    feedbacks = volatility.feedbacks(found.along_axes)
    kept = volatility.decay + (1 - volatility.decay) * feedbacks.sum() if feedbacks.any() else 0.0
    coefficients[BURST_KEPT] = float(kept)
    if are_numbers and feedbacks.any():
        falls = feedbacks[1 if coordinates.in_own_rows(found.axes)[0, 0] > 0 else 0]
        coefficients["share of the bursts that falls set off, and not rises"] = float(falls / feedbacks.sum())
    return coefficients
