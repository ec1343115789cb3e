"""Dates as a user types them into a flag or an argument."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime

YEARS = range(1500, 2201)  # of a date that is written in digits alone
UNIX_SECONDS = (3e8, 4e9)
_FIELDS = (YEARS, range(1, 13), range(1, 32), range(24), range(60), range(60))
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)?(\d\d)?(\d\d)?(\d\d)?")
_YEAR_FIRST = re.compile(r"(\d{4})([/.])(\d\d?)\2(\d\d?)([ T].*)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)([ T].*)?")
_MONTH = re.compile(r"(\d\d?)[-/](\d{4})")
_QUARTER = re.compile(r"Q([1-4])\W?(\d{4})", re.IGNORECASE)
_WEEK = re.compile(r"(\d{4})-?W(\d\d)")
_NAMED_MONTH = re.compile(r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d{4}", re.IGNORECASE)


def iso_readings(text: str, spelling: str | None = None) -> list[str]:
    """The date with its year first, no more exactly than it was typed. Text that is no such date stays as it is.

    03/04/2021 has two readings, of which the month comes first in the first, unless a file's `spelling` settles it.
    """
    return list(dict.fromkeys(_readings(text.strip(), spelling))) or [text]


def _readings(text: str, spelling: str | None) -> Iterator[str]:
    if text.isdecimal():
        yield from _from_digits(text)
    elif parts := _YEAR_LAST.fullmatch(text):
        yield from _from_day_and_month(parts, spelling)
    elif parts := _YEAR_FIRST.fullmatch(text):
        yield f"{parts[1]}-{parts[3]:0>2}-{parts[4]:0>2}{parts[5] or ''}"
    elif parts := _MONTH.fullmatch(text):
        yield f"{parts[2]}-{parts[1]:0>2}"
    elif parts := _QUARTER.fullmatch(text):
        yield f"{parts[2]}Q{parts[1]}"
    elif parts := _WEEK.fullmatch(text):
        with suppress(ValueError):
            yield date.fromisocalendar(int(parts[1]), int(parts[2]), 1).isoformat()
    elif _NAMED_MONTH.search(text):
        import pandas as pd

        with suppress(ValueError):
            yield str(pd.Period(text))


def _from_digits(text: str) -> Iterator[str]:
    """202004, 20200415 and so on down to the second, or else a Unix time in seconds or milliseconds."""
    if compact := _COMPACT.fullmatch(text):
        parts = [part for part in compact.groups() if part]
        if all(int(part) in valid for part, valid in zip(parts, _FIELDS, strict=False)):
            yield f"{'-'.join(parts[:3])} {':'.join(parts[3:])}".strip()
            return
    seconds = int(text) / (1000 if len(text) > 10 else 1) if len(text) <= 13 else 0
    if UNIX_SECONDS[0] <= seconds <= UNIX_SECONDS[1]:
        yield datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None).isoformat(" ", "milliseconds")


def _from_day_and_month(parts: re.Match[str], spelling: str | None) -> Iterator[str]:
    own = "".join(re.findall("%([dmyY])", spelling or "")).lower()
    usual = ["dmy", "mdy"] if parts[2] == "." else ["mdy", "dmy"]
    found = {order: iso for order in ("mdy", "dmy", "ymd") if (iso := _in_order(parts, order))}
    if own in found and not str(spelling).startswith("%Y"):
        yield found[own]
    else:
        readings = [found[order] for order in usual if order in found]
        yield from readings[:1] if parts[2] == "." else readings


def _in_order(parts: re.Match[str], order: str) -> str | None:
    """30 February passes, since some calendars have it."""
    fields = dict(zip(order, parts.group(1, 3, 4), strict=True))
    year, month, day = (int(fields[name]) for name in "ymd")
    if len(fields["y"]) < 4:
        year += 2000 if year < 69 else 1900
    return f"{year:04}-{month:02}-{day:02}{parts[5] or ''}" if 1 <= month <= 12 and 1 <= day <= 31 else None
