"""Three small real series that ship with objspace, each with its natural space."""

from importlib.resources import files
from typing import TYPE_CHECKING, Any

import attrs

from objspace._utils.arguments import one_of

if TYPE_CHECKING:
    from objspace.space.protocol import ObjectSpace

__all__ = ["NAMES", "Dataset", "load"]


@attrs.frozen(eq=False)
class Dataset:
    """`objspace.test(dataset.series, dataset.space)` tests it."""

    series: Any = attrs.field(repr=False)
    space: "ObjectSpace" = attrs.field(repr=False)
    description: str
    credit: str


@attrs.frozen
class _Entry:
    space: str
    options: dict[str, Any]
    description: str
    credit: str


_ENTRIES = {
    "mortality": _Entry(
        "distribution:w2",
        {"form": "histogram"},
        "US female age at death: life-table deaths per 100,000 at ages 0 to 119, each year from 1900 to 2007.",
        "US Social Security Administration (public domain), from the death rates of table 1502 in pymort.",
    ),
    "elnino": _Entry(
        "functional:l2",
        {},
        "Sea surface temperature of the Nino 1+2 region in degrees Celsius: one curve of 12 months a year, "
        "1950 to 2010.",
        "NOAA National Weather Service, ERSST.V3B (public domain), as distributed with statsmodels.",
    ),
    "emg": _Entry(
        "spd:log-euclidean",
        {},
        "Covariances of 8 EMG electrodes during hand signs: the first 200 windows of 100 samples of one session.",
        "Derived from the EMG recording distributed with geomstats (MIT licence, Nina Miolane and contributors).",
    ),
}
NAMES = tuple(_ENTRIES)


def load(name: str) -> Dataset:
    """One of the example series.

    Parameters
    ----------
    name
        "mortality" or "elnino", which are DataFrames, or "emg", which is an array.

    Returns
    -------
    Dataset
        With its `series`, `space`, `description` and `credit`.

    Examples
    --------
    >>> import objspace
    >>> objspace.datasets.load("emg").series.shape
    (200, 8, 8)
    """
    import numpy as np

    from objspace import io
    from objspace.space.registry import get_space

    entry = _ENTRIES[one_of("the example", name, NAMES)]
    with (files(__name__) / f"{name}.csv").open("rb") as file:
        series = io.read(file, kind="matrix" if name == "emg" else "rows").series
    series = np.stack(list(series)) if name == "emg" else series
    return Dataset(series, get_space(entry.space, **entry.options), entry.description, entry.credit)
