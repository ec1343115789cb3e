"""Arrays for geomstats, whose backend the user chooses for the whole process with GEOMSTATS_BACKEND."""

from typing import Any

import numpy as np

from objspace import kit


def for_geomstats(values: Any) -> Any:
    """A copy, as the backend's own kind of array. `numpy.asarray` turns any of those back."""
    return kit.require("geomstats.backend", "geomstats").array(np.array(values))
