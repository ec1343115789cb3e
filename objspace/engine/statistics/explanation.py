"""A mixture's evidence in words.

Strong dependence of one kind shows in most views, and puts them all at the smallest p-value. The simplest of those is
then named, provided that it accounts for a fair part of the dependence.
"""

from collections.abc import Sequence

from objspace._utils.types import Floats
from objspace.engine.kernels.triples import LAGS
from objspace.engine.statistics.base import Evidence
from objspace.engine.views.transforms import NEAR_LAGS, Views

_VOLATILITY = "changing volatility, in which how outlying an object is depends on how outlying another was"
_TRIPLES = "dependence in triples, in which two earlier objects together tell what neither tells alone"
MEANINGS = {  # from the simplest on
    "linear": "one object's position predicts the other's, as in an autoregression",
    "persistence": "objects stay close to those before them, as in an autoregression or under a trend",
    "volatility": _VOLATILITY,
    "magnitude": _VOLATILITY,
    "local": "nonlinear dependence, in which very close objects are followed by close ones",
    "asymmetry": "how outlying one object is goes with where the other lies, as in threshold or leverage effects",
    "distance": "dependence of a general kind, which the distances themselves show",
    "triples": _TRIPLES,
    "linear triples": _TRIPLES,
    "local triples": _TRIPLES,
}
SIMPLE = ("linear", "volatility", "magnitude", "local")
FAIR_PART = 0.5
BESIDE_TRIPLES = 0.1  # the squared correlation that pairs need, to be named when triples lead


def explanation_of(evidence: Sequence[Evidence], columns: Sequence[int], terms: Views, observed: Floats) -> str:
    """`evidence` is strongest first, and `columns` says where in its view each is strongest."""
    effects = _effects(evidence, columns, terms, observed)
    lead, smallest = evidence[0], min(each.pvalue for each in evidence)
    tied = [each for each in evidence if each.pvalue <= max(smallest, lead.pvalue)]
    least = max(FAIR_PART * max(effects[each] for each in tied), BESIDE_TRIPLES if "triples" in lead.view else 0)
    simple = [each for each in tied if each.view in SIMPLE and effects[each] >= least]
    named = min(simple, key=lambda each: SIMPLE.index(each.view), default=lead)
    if lead.view == "persistence" and named.view == "local":
        named = lead
    if "triples" in named.view:
        first, second = LAGS[columns[0]]
        return f"The strongest evidence is at lags {first} and {second} together: {named.meaning}."
    if named.view == "distance" and named.lag > NEAR_LAGS:
        return f"The strongest evidence is at lag {named.lag}, a late one, as with a season or a cycle of that length."
    return f"The strongest evidence is at lag {named.lag}, in the {named.view} view: {named.meaning}."


def _effects(
    evidence: Sequence[Evidence], columns: Sequence[int], terms: Views, observed: Floats
) -> dict[Evidence, float]:
    """On the scale of a squared correlation, for the views that have one."""
    views, places, effects = terms.split(observed), terms.places(), {}
    for each, column in zip(evidence, columns, strict=True):
        value = float(views[each.view][0, column]) / (places[each.view].unit or 1)
        sizes = {"distance": value, "linear": value, "local": value, "volatility": value**2, "magnitude": value**2}
        effects[each] = sizes.get(each.view, 0) / (terms.centred.n - each.lag)
    return effects
