"""Users' labels, of times or of features, in a form that JSON can hold."""

import datetime
import math
from typing import Any

import attrs
import numpy as np

from objspace.series.containers.base import library_of


@attrs.frozen
class Label:
    """`stored` is its form in JSON. A loaded one has nothing `given`, and is text unless it is of a usual kind."""

    stored: Any
    given: Any = attrs.field(default=None, eq=False, repr=False)

    @classmethod
    def of(cls, given: Any) -> "Label":
        given = given.item() if isinstance(given, np.number | np.bool_ | np.str_) else given
        return cls(_stored(given), given)

    @property
    def value(self) -> Any:
        return _restored(self.stored) if self.given is None else self.given

    def to_dict(self) -> Any:
        return self.stored


def as_label(item: Any) -> Label:
    """The converter of a result's field, which is given a `Label` or its stored form."""
    return item if isinstance(item, Label) else Label(item)


def _stored(label: Any) -> Any:
    if isinstance(label, np.number | np.bool_):
        return _stored(label.item())
    if label is None or isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, tuple):
        return [_stored(part) for part in label]
    if isinstance(label, datetime.datetime):
        zone = getattr(label.tzinfo, "key", None) or getattr(label.tzinfo, "zone", None)
        return {"time": label.isoformat(), "zone": zone}
    if isinstance(label, datetime.date):
        return {"date": label.isoformat()}
    if isinstance(label, datetime.timedelta):
        return {"duration": str(label)}
    if library_of(label) == "pandas" and hasattr(label, "ordinal"):
        return {"period": str(label), "ordinal": int(label.ordinal), "frequency": label.freqstr}
    return str(label)


def _restored(stored: Any) -> Any:
    if isinstance(stored, list):
        return tuple(map(_restored, stored))
    if not isinstance(stored, dict):
        return stored
    if "date" in stored:
        return datetime.date.fromisoformat(stored["date"])
    import pandas as pd

    if "duration" in stored:
        return pd.Timedelta(stored["duration"])
    if "period" in stored:
        return pd.Period(ordinal=stored["ordinal"], freq=stored["frequency"])
    time = pd.Timestamp(stored["time"])
    return time if stored["zone"] is None else time.tz_convert(stored["zone"])
