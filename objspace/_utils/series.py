"""What holds for a series in any space: its length, its labels and its time order."""

import re
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from typing import Any

from objspace.errors import InvalidSeriesError, warn

TIME_NAME = re.compile(
    r"(?:.*[_ .-])?(?:date|datetime|timestamp|time|year|quarter|month|week|day|hour|minute|period)s?"
    r"(?:[_ .-](?:utc|gmt|local|id|index|no|number|start|end|ending))?|t|index|obs|yr|unnamed: 0",
    re.IGNORECASE,
)


def materialise(series: Any) -> Any:
    """The series in a form that can be measured and read more than once."""
    return list(series) if isinstance(series, Iterator) else series


def length_of(series: Any) -> int | None:
    """The number of observations, where that shows before validation."""
    if hasattr(series, "shape"):
        return int(series.shape[0]) if series.shape else None
    return len(series) if isinstance(series, Sized) and not isinstance(series, str) else None


def labels_of(series: Any) -> Any:
    """The index of pandas input, or None."""
    return series.index if hasattr(series, "iloc") else None


def is_dated(labels: Any) -> bool:
    return labels.inferred_type in ("datetime64", "datetime", "date", "period")


def label_text(label: object) -> str:
    """A time as people write it: a date without its midnight."""
    return str(label).removesuffix(" 00:00:00")


@contextmanager
def naming_labels(series: Any) -> Iterator[None]:
    """Add the observation's label to an `InvalidSeriesError`."""
    try:
        yield
    except InvalidSeriesError as error:
        labels = labels_of(series)
        if labels is not None and error.position is not None and error.position < len(labels):
            label = label_text(labels[error.position])
            error.label = None if label == str(error.position) else label
        raise


def warn_about_time(series: Any) -> None:
    """Warn if pandas input is out of order, or still has its time among the data."""
    labels = labels_of(series)
    if labels is None:
        return
    if is_dated(labels) and not (labels.is_monotonic_increasing or labels.is_monotonic_decreasing):
        warn("the dates of the index are not in order, and the rows are tested as they stand; use sort_index()")
    for place, name in enumerate(getattr(series, "columns", ())):
        if isinstance(name, str) and TIME_NAME.fullmatch(name):
            column = series.iloc[:, place]
            if column.nunique() > 1 and (column.is_monotonic_increasing or column.is_monotonic_decreasing):
                warn(
                    f"column {name!r} looks like the time but is read as data, and its trend will look like "
                    f"dependence; use set_index({name!r})"
                )
