"""The names by which a column says that it holds the time."""

import re
from collections.abc import Callable, Sequence

TIME_NAME = re.compile(
    r"(?:.*[_ .-])?(?:date|datetime|timestamp|time|year|quarter|month|week|day|hour|minute|period)s?"
    r"(?:[_ .-](?:utc|gmt|local|id|index|no|number|start|end|ending|s|ms))?"
    r"|t|ts|unix|unixtime|epoch|index|obs|yr|yyyymm|yyyymmdd|unnamed: 0",
    re.IGNORECASE,
)
_COUNTS_ROWS = ("index", "obs", "unnamed: 0")
_PLAIN = ("date", "datetime", "time", "timestamp")
_BOOKKEEPING = re.compile(r"updat|modif|revis|edited|load|ingest|insert|export|retriev", re.IGNORECASE)


def names_a_time(name: object) -> bool:
    """Whether the name says more than that the rows are numbered."""
    return isinstance(name, str) and bool(TIME_NAME.fullmatch(name)) and name.lower() not in _COUNTS_ROWS


def likeliest_time(names: Sequence[str], is_in_order: Callable[[str], bool]) -> str | None:
    """Of several columns of dates: the first if it is in order, and else the one with the plainest name of a time.

    None if that leaves a doubt, since another that is named as well is in order.
    """
    if len(names) == 1 or is_in_order(names[0]):
        return names[0]
    ranks = {name: (name.lower() in _PLAIN, not _BOOKKEEPING.search(name), names_a_time(name)) for name in names}
    best = [name for name in names if ranks[name] == max(ranks.values())]
    return best[0] if is_in_order(best[0]) or not any(map(is_in_order, best[1:])) else None
