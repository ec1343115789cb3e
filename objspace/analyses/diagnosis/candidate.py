"""One description that a diagnosis has tested."""

from typing import Any

import attrs

from objspace.model.record import FittedModel
from objspace.results.base import record_field
from objspace.series.time.timeline import Timeline


@attrs.frozen(kw_only=True)
class Candidate:
    """One description that was tested. `model` is None for i.i.d., and `terms` are the arguments of its `Model`.

    `words` say it plainly. `left` is the largest auto-distance correlation of its residuals, at lag `left_lag`. One
    that `bends` has the p-value of the check for a bent response to the last value, which alone rejected it. Only in
    format 2 could it be tested and not be `earned`, which is to explain no more than chance would.
    """

    model: FittedModel | None = record_field(FittedModel)
    terms: dict[str, Any]
    words: str = ""
    pvalue: float
    n_resamples: int
    left: float
    left_lag: int
    fits: bool
    bends: bool = False
    earned: bool = True

    @property
    def name(self) -> str:
        return "i.i.d." if self.model is None else self.model.description

    @property
    def explained(self) -> float:
        return 0.0 if self.model is None else self.model.explained or 0.0

    @property
    def predicted(self) -> float | None:
        return 0.0 if self.model is None else self.model.predicted

    def flags(self) -> list[str]:
        """Its model on the command line."""
        flags = []
        for name, value in self.terms.items():
            if name in ("breaks", "kinks", "outliers") and self.model is not None:
                value = ",".join(map(_typed_time, getattr(self.model, name), getattr(self.model, f"{name[:-1]}_times")))
            elif isinstance(value, list):
                value = ",".join(str(each).lower() for each in value) + "," * (len(value) == 1)
            flags += [f"--{name}"] if value is True else [f"--{name}", str(value)]
        return flags


def _typed_time(position: int, time: str) -> str:
    """Its label, or its position in a series that has none."""
    return str(position) if time == Timeline(position + 1).text(position) else time
