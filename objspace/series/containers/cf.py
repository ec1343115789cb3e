"""What the CF conventions say of a variable by its attributes, in a NetCDF file and in xarray alike."""

from collections.abc import Mapping
from typing import Any

REFERENCES = ("bounds", "climatology", "coordinates", "grid_mapping", "ancillary_variables")


def describing(attributes: Mapping[Any, Any]) -> set[str]:
    """The names of the variables that only describe this one. In "area: cell_area", the key is not among them."""
    names = " ".join(str(attributes.get(key, "")) for key in REFERENCES).replace(":", " ").split()
    measures = str(attributes.get("cell_measures", "")).replace(":", ": ").split()
    return {*names, *(word for word in measures if not word.endswith(":"))}


def time_rank(attributes: Mapping[Any, Any]) -> int:
    """0 if it is marked as the time, 2 if as when a forecast was made, and otherwise 1."""
    standard_name = str(attributes.get("standard_name"))
    if standard_name == "forecast_reference_time":
        return 2
    return 0 if standard_name == "time" or str(attributes.get("axis")) == "T" else 1
