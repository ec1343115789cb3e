"""What the logs of samplers and simulations say in their comments: the names of the columns, and the warm-up."""

import re

import numpy as np

from objspace._utils.types import Ints
from objspace.errors import warned
from objspace.io.formats.lines import Lines

_FIELDS = re.compile(r"#! *FIELDS +(.+)")  # PLUMED
_AXIS, _LEGEND = (
    re.compile(r'@ *([xy])axis +label +"(.*)"'),
    re.compile(r'@ *(?:s|legend string +)(\d+) +(?:legend +)?"(.*)"'),
)
_ADAPTED = re.compile(rb"# ?Adaptation terminated")  # Stan


def declared_names(comments: list[str], width: int) -> list[str]:
    """Those of PLUMED's FIELDS, or of the legends in an xvg file. A column without a legend has an empty name."""
    for fields in filter(None, map(_FIELDS.fullmatch, comments)):
        if len(names := fields[1].split()) == width:
            return names
    axes = {axis[1]: axis[2] for axis in filter(None, map(_AXIS.fullmatch, comments))}
    legends = {int(legend[1]): legend[2] for legend in filter(None, map(_LEGEND.fullmatch, comments))}
    if not axes and not legends:
        return []
    legends = legends or ({0: axes.get("y", "")} if width == 2 else {})
    return [axes.get("x", ""), *(legends.get(place, "") for place in range(width - 1))]


def without_warm_up(lines: Lines, rows: Ints, notes: list[str]) -> Ints:
    """Stan writes a comment where its adaptation ends, and the rows just above that are its warm-up."""
    ends = lines.matching(_ADAPTED)
    if not len(ends):
        return rows
    runs = np.cumsum(np.diff(rows, prepend=-1) > 1)
    is_warm_up = np.isin(runs, runs[np.isin(rows + 1, ends)])
    if is_warm_up.all():
        return rows
    if is_warm_up.any():
        notes.append(f"Left out {is_warm_up.sum():,} row(s) of warm-up, above '# Adaptation terminated'.")
    if len(ends) > 1:
        joined = f"The file holds {len(ends)} runs of a sampler, which are read as one series"
        notes += warned([f"{joined}. To compare them as chains, give objspace size the file of each."])
    return rows[~is_warm_up]
