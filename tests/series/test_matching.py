"""Two series whose labels spell the same times differently."""

import numpy as np
import pandas as pd
import pytest

from objspace.series.time.lookup import first_from, position_at
from objspace.series.time.matching import places_in, rows_for
from objspace.series.time.timeline import Timeline

K = np.arange(60)
MONTHS = 1990 + (K + 0.5) / 12
WORKING_DAYS = pd.bdate_range("2023-02-01", periods=60)


def timeline(labels):
    return Timeline.of(len(labels), pd.Index(labels))


def starts_and_ends(frequency):
    periods = pd.period_range("1960", periods=60, freq=frequency)
    return periods.start_time, periods.end_time


SAME = {
    "tenths": (K * 0.1, K / 10),
    "decimal years": (MONTHS.round(2), MONTHS.round(4)),
    "single precision": (np.float32(MONTHS), MONTHS),
    **{name: starts_and_ends(name) for name in ("Q", "Q-JAN", "Y", "Y-JUN", "h")},
    "working days of quarters": [pd.date_range("1990", periods=60, freq=each) for each in ("BQS", "BQE")],
}


@pytest.mark.parametrize("name", SAME)
def test_each_time_meets_its_own(name):
    first, second = map(timeline, SAME[name])
    assert list(places_in(first, second, "others")) == list(places_in(second, first, "others")) == list(K)


def test_other_times_do_not_meet():
    assert set(places_in(timeline(K / 10), timeline(K / 10 + 0.05), "others")) == {-1}


def test_midnights_of_the_east_in_utc_are_doubted_and_closing_times_are_not():
    tokyo = WORKING_DAYS.tz_localize("Asia/Tokyo").tz_convert("UTC")
    days = timeline(pd.date_range("2023", periods=200))
    for stamps in (tokyo, tokyo.tz_localize(None)):
        assert "zone east of UTC" in rows_for(timeline(stamps), days, "covariates")[1][0]
    for stamps in (tokyo.tz_convert("Asia/Tokyo"), WORKING_DAYS.tz_localize("UTC") + pd.Timedelta(hours=21)):
        rows, warnings = rows_for(timeline(stamps), days, "covariates")
        assert (list(days.labels[rows]), warnings) == (list(WORKING_DAYS), [])


def test_a_number_among_row_numbers_that_do_not_rise():
    assert position_at(timeline(K[::-1]), "10", "outlier") == (49, [])
    position, (warning,) = first_from(timeline(K[::-1]), 10, "break")
    assert (position, "taken for a label" in warning) == (49, True)
    assert first_from(timeline(K % 30), 10, "break") == (10, [])
