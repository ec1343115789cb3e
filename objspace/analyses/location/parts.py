"""Which parts of a record are dependent by themselves. A part's features would not show its episodes or repeats."""

from typing import Any

import numpy as np

from objspace.analyses.serial.run import run_test
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.composed.product import parts_of
from objspace.engine.multiplicity import ADJUSTMENTS
from objspace.errors import muted
from objspace.model.model import Model
from objspace.model.terms.base import UnfitModelError


def pvalues_of_parts(prepared: PreparedSeries, model: Any, plan: Plan) -> dict[str, float]:
    """Each has the same test as the whole, with Holm's adjustment. A user's own model cannot be fitted to a part."""
    parts = parts_of(prepared.sample) if model is None or isinstance(model, Model) else {}
    try:
        with muted():
            pvalues = [run_test(prepared.of_part(part), model, plan).pvalue for part in parts.values()]
    except UnfitModelError:
        return {}
    return dict(zip(parts, ADJUSTMENTS["holm"].adjusted(np.array(pvalues)).tolist(), strict=True))
