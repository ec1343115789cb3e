import io

import pandas as pd
import pytest

import objspace
from objspace.series.time.typed import iso_readings

DAYS = pd.DataFrame(
    {"x": objspace.simulate.iid(200, rng=0, dim=1).ravel()}, pd.date_range("2020", periods=200, name="day")
)
APRIL = ["2020-04", "202004", "04/2020", "April 2020", "2020Q2", "Q2 2020", "1.4.2020", "1585699200"]
ITS_15TH = ["2020-04-15", "20200415", "15/04/2020", "4/15/20", "2020/4/15", "15 Apr 2020", "2020041500"]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        *[(each, "2020-04-01") for each in APRIL],
        *[(each, "2020-04-15") for each in ITS_15TH],
        ("2020-W16", "2020-04-13"),
    ],
)
def test_a_start_and_a_break_take_the_same_dates(text, day):
    assert objspace.io.read(io.StringIO(DAYS.to_csv()), start=text).series.index[0] == pd.Timestamp(day)
    assert objspace.test(DAYS, model=objspace.Model(breaks=[text]), n_resamples=9).model.break_times == (day,)


def test_an_end_takes_in_all_of_its_month():
    assert objspace.io.read(io.StringIO(DAYS.to_csv()), end="April 2020").series.index[-1] == pd.Timestamp("2020-04-30")


def test_the_spelling_of_the_file_settles_an_ambiguous_start():
    file = io.StringIO(DAYS.to_csv(date_format="%d/%m/%Y"))
    assert objspace.io.read(file, start="03/04/2020").series.index[0] == pd.Timestamp("2020-04-03")
    with pytest.warns(objspace.DataWarning, match="read as 2020-03-04; if the day comes first, write 2020-04-03"):
        objspace.io.read(io.StringIO(DAYS.to_csv()), start="03/04/2020")


@pytest.mark.parametrize("text", ["120", "2020", "202013", "13/13/2020", "spring"])
def test_what_is_no_such_date_is_left_as_it_is(text):
    assert iso_readings(text) == [text]
