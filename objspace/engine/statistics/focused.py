"""The focused statistic: the omnibus, with views of single features, leads, directions, repeats and episodes."""

from objspace.engine.statistics.mixture import Mixture, largest, penalised, signed
from objspace.engine.statistics.omnibus import Omnibus
from objspace.engine.views.cycle import FeatureCycle
from objspace.engine.views.direction import Direction
from objspace.engine.views.episode import Episode
from objspace.engine.views.features import (
    AllFeatures,
    FeatureVolatility,
    FewFeatures,
    OneComponent,
    OneFeature,
    PartialFeature,
)
from objspace.engine.views.lead import Lead
from objspace.engine.views.repeats import Repeats

WHOLE = 0.2  # the weight of the omnibus


class Focused(Mixture):
    title = "focused"
    source = f"The focused statistic is objspace's own, and extends the omnibus. {Omnibus.source}"
    # The weights are those that studies/focused_weights.py prints.
    components = (
        *(each._replace(weight=WHOLE * each.weight) for each in Omnibus.components),
        penalised(OneFeature(), 0.06),
        penalised(FewFeatures(), 0.03),
        penalised(AllFeatures(), 0.12),
        penalised(FeatureVolatility(), 0.07),
        largest(FeatureCycle(), 0.04),
        penalised(PartialFeature(), 0.13),
        penalised(Lead(), 0.08),
        penalised(OneComponent(), 0.05),
        largest(Direction(), 0.10),
        signed(Repeats(), 0.07, decay=0.5),
        largest(Episode(), 0.05),
    )
