"""The eleven tests that Jiang, Gao and Shao compare theirs with, and one for many components.

Each takes the series first and returns `.statistic` and `.pvalue`. A resampled p-value is
(1 + #{null >= observed}) / (1 + B), so unlike that of some R packages it is never 0.
"""

from objspace.baselines.common import BaselineResult
from objspace.baselines.distance import fokianos_pitsillou, madcf, madcv
from objspace.baselines.functional import gabrys_kokoszka, horvath_huskova_rice, zhang
from objspace.baselines.high_dimensional import chang_yao_zhou
from objspace.baselines.portmanteau import box_pierce, escanciano_lobato, hong, hosking, ljung_box

__all__ = [
    "BaselineResult",
    "box_pierce",
    "chang_yao_zhou",
    "escanciano_lobato",
    "fokianos_pitsillou",
    "gabrys_kokoszka",
    "hong",
    "horvath_huskova_rice",
    "hosking",
    "ljung_box",
    "madcf",
    "madcv",
    "zhang",
]
