"""Reasons to read a p-value with care. Each goes into the result's notes, and the serious ones warn too."""

import numpy as np

from objspace._typing import Floats
from objspace.engine.asymptotic import effective_pairs
from objspace.engine.centring import Centred
from objspace.errors import DataWarning, NegativeTypeWarning, warn
from objspace.settings import LONGEST_PERMUTED

SHORTEST_APPROXIMATED = 30
FEWEST_EFFECTIVE_PAIRS = 5.0
TYPES = {
    "negative": "is of negative type but not of strong negative type (the option power=0.5 makes it strong)",
    "no": "is not of negative type, let alone of strong negative type",
    "unknown": "is not known to be of strong negative type",
}


def _warned(note: str, category: type[Warning] = DataWarning) -> list[str]:
    warn(note, category)
    return [note]


def of_data(space: str, negative_type: str, centred: Centred, constant: bool) -> list[str]:
    notes = []
    if constant:
        notes += _warned("The series is constant, so there is nothing to test, and p = 1.")
    elif centred.variance == 0:
        notes += _warned(
            "The distances are constant once they are centred, so no order differs from another, and p = 1. "
            "The observations may be all equally far apart, or all equal but one, or dwarfed by one outlier."
        )
    if negative_type != "strong":
        note = f"Space {space!r} {TYPES[negative_type]}. The test keeps its level, but can miss dependence."
        notes += _warned(note, NegativeTypeWarning)
    return notes


def of_method(method: str, automatic: bool, centred: Centred) -> list[str]:
    if method == "permutation":
        return []
    notes = [f"The asymptotic method was chosen because n is above {LONGEST_PERMUTED:,}."] if automatic else []
    exact = "method 'permutation' is exact for i.i.d. data."
    if centred.n < SHORTEST_APPROXIMATED:
        notes += _warned(f"The {method} p-value is a large-sample approximation, and n is only {centred.n}; {exact}")
    elif method == "asymptotic" and effective_pairs(centred) < FEWEST_EFFECTIVE_PAIRS:
        notes += _warned(
            "A few outlying or rare observations carry most of the variation, so the asymptotic p-value can be "
            f"far off in either direction; {exact}"
        )
    return notes


def of_bands(simultaneous: Floats) -> list[str]:
    if np.isfinite(simultaneous).all():
        return []
    return _warned("With so few resamples, no adjusted p-value can reach the level: use more, or fewer lags.")
