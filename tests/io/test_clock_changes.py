"""Files that run through a change of the clock, with offsets and without."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import objspace
from tests.io.files import read

AUTUMN = pd.date_range("2021-10-28", periods=168, freq="h", tz="Europe/Berlin", name="time")
SPRING = pd.date_range("2021-03-25", periods=168, freq="h", tz="Europe/Berlin", name="time")


def frame(times):
    return pd.DataFrame(np.random.default_rng(0).normal(size=(len(times), 2)).round(4), times, ["a", "b"])


def long(wide):
    return wide.rename_axis(columns="site").stack().rename("x").reset_index()


def assert_is(series, expected):
    """The same values, at the same instants, on the same local clock."""
    np.testing.assert_array_equal(series, expected)
    assert [time.isoformat() for time in series.index] == [time.isoformat() for time in expected.index]


def result(cli, *words):
    status, out, err = cli("test", *words, "--json", "--resamples", 99, "--seed", 0, "--workers", 1)
    assert status == 0, err
    return objspace.load_result(out)


WITH_OFFSETS = {
    "csv": (lambda wide: wide.to_csv(), {}),
    "shuffled": (lambda wide: wide.sample(frac=1, random_state=0).to_csv(), {}),
    "json": (lambda wide: json.dumps([{"time": t.isoformat(), **row} for t, row in wide.iterrows()]), {}),
    "long": (lambda wide: long(wide).to_csv(index=False), {"by": "site", "value": "x"}),
    "spelled": (lambda wide: wide.to_csv(date_format="%d.%m.%Y %H:%M %z"), {"date_format": "%d.%m.%Y %H:%M %z"}),
}


@pytest.mark.parametrize("name", WITH_OFFSETS)
def test_offsets_keep_the_local_clock_and_the_instants(name):
    write, options = WITH_OFFSETS[name]
    wide = frame(AUTUMN)
    data = read(write(wide), **options)
    assert_is(data.series, wide)
    assert "irregular" not in str(data)
    assert_is(read(write(wide), start="2021-10-31", end="2021-10-31", **options).series, wide[72:97])


@pytest.mark.parametrize(
    ("zone", "start"),
    [("Europe/London", "2021-10-29"), ("America/Denver", "2021-11-05"), ("Australia/Lord_Howe", "2021-04-02")],
)
def test_offsets_of_any_zone(zone, start):
    wide = frame(pd.date_range(start, periods=200, freq="30min", tz=zone, name="time"))
    assert_is(read(wide.to_csv().replace("+00:00", "Z")).series, wide)


def test_offsets_that_leave_the_local_clock_in_order_give_plain_times():
    assert read(frame(SPRING).to_csv()).series.index.tolist() == SPRING.tz_localize(None).tolist()


def test_offsets_of_no_zone_are_read_in_utc_with_a_note():
    hours = pd.date_range("2021-07-01", periods=48, freq="h", tz="UTC")
    voyage = [*hours[:24].tz_convert("Europe/Berlin"), *hours[24:].tz_convert("Europe/London")]
    text = frame(pd.Index([time.isoformat() for time in voyage], name="time")).to_csv()
    data = read(text)
    assert_is(data.series, frame(hours))
    assert "read in UTC" in str(data)
    assert read(text, start="2021-07-02 06:00").series.index[0] == hours[29]


def test_bounds_within_the_repeated_hour_leave_no_hole():
    wide = frame(pd.date_range("2021-10-31", periods=24, freq="15min", tz="Europe/Berlin", name="time"))
    assert_is(read(wide.to_csv(), start="2021-10-31 02:30").series, wide[10:])
    assert_is(read(wide.to_csv(), end="2021-10-31 02:15").series, wide[:14])
    assert_is(read(wide.to_csv(), start="2021-10-31T02:30+01:00").series, wide[14:])


def test_a_bound_with_an_offset_is_an_instant():
    assert len(read(frame(SPRING).to_csv(), end="2021-03-25T12:00Z").series) == 14


@pytest.mark.parametrize("hours", [AUTUMN, SPRING], ids=["autumn", "spring"])
def test_only_hours_that_were_are_filled(hours):
    edges = pd.DataFrame({"source": "p", "target": "q"}, hours.delete([5, 80]))
    series = read(edges.to_csv(), kind="network", fill_zeros=True).series
    assert series.index.tolist() == hours.tolist()
    assert [place for place, graph in enumerate(series) if not graph.nnz] == [5, 80]


def test_offsets_on_the_command_line(cli, tmp_path):
    wide, file = frame(AUTUMN), tmp_path / "load.csv"
    wide.to_csv(file)
    got = result(cli, file, "--period", "day", "--covariates", "b", "--breaks", "2021-10-31T02:00+01:00")
    model = objspace.Model(period="day", covariates=wide[["b"]], breaks=[75])
    assert got.statistic == pytest.approx(objspace.test(wide[["a"]], model=model, n_resamples=99, rng=0).statistic)
    assert result(cli, file, "--breaks", "2021-11-01").model.breaks == (97,)
    daily = [day.cov().to_numpy() for _, day in wide.groupby(AUTUMN.date)]
    got = result(cli, file, "--covariance", "day", "--space", "spd:frobenius")
    assert got.statistic == pytest.approx(objspace.test(daily, "spd:frobenius").statistic)
    long(wide).to_csv(file, index=False)
    expected = objspace.screen(wide, model=objspace.Model(period="day"), n_resamples=99, rng=0, workers=1)
    assert result(cli, file, "--each", "site", "--period", "day").rows == expected.rows


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("step", ["h", "30min", "15min"])
@pytest.mark.parametrize(("zone", "start"), [("Europe/Berlin", "2021-10-30"), ("America/New_York", "2021-11-06")])
def test_a_repeated_local_hour_is_read_in_the_files_order(zone, start, step, direction):
    wide = frame(pd.date_range(start, periods=200, freq=step, tz=zone, name="time"))
    data = read(wide.tz_localize(None)[::direction].to_csv())
    assert_is(data.series, wide)
    assert "summer time" in str(data)
    assert "irregular" not in str(data)


@pytest.mark.parametrize("absent", [9, 11, 12, 14])
def test_either_pass_through_the_hour_may_lack_a_row(absent):
    wide = frame(pd.date_range("2021-10-31", periods=40, freq="15min", tz="Europe/Berlin", name="time").delete(absent))
    assert_is(read(wide.tz_localize(None).to_csv()).series, wide)


def test_late_stamps_in_the_repeated_hour_are_not_sorted_into_each_other():
    times = pd.date_range("2021-10-31", periods=40, freq="15min", tz="Europe/Berlin")
    wide = frame((times + pd.to_timedelta(np.arange(40) % 7, unit="s")).rename("time"))
    assert_is(read(wide.tz_localize(None).to_csv()).series, wide)


def test_a_repeated_hour_in_a_column_of_its_own_and_in_two_years():
    wide = frame(pd.date_range("2020-10-20", "2021-11-03", freq="h", tz="Europe/Berlin"))
    text = wide.set_index([wide.index.date, wide.index.hour]).rename_axis(["date", "hour"]).to_csv()
    assert_is(read(text).series, wide)


@pytest.mark.parametrize("name", ["shuffled", "long"])
def test_a_repeated_hour_that_cannot_be_settled_is_blamed_on_the_clock(name):
    write, options = WITH_OFFSETS[name]
    wide = frame(AUTUMN).tz_localize(None)
    with pytest.raises(objspace.InvalidSeriesError, match="02:00:00. The clock repeats that hour") as error:
        read(write(wide), **options)
    advice = dict(re.findall(r"--(\w+) ([\d-]+)", str(error.value)))
    assert_is(read(write(wide), end=advice["end"], **options).series, wide[:72])
    assert_is(read(write(wide), start=advice["start"], **options).series, wide[97:])


def test_other_repeats_are_not_blamed_on_the_clock():
    wide = frame(AUTUMN).tz_localize(None)
    with pytest.raises(objspace.InvalidSeriesError, match="--each site"):
        read(long(wide[74:]).to_csv(index=False))
    with pytest.raises(objspace.InvalidSeriesError, match="--by and --value"):
        read(wide.iloc[[0, 1, 2, 2, 3, 4, 5]].to_csv())


@pytest.mark.parametrize("start", ["2021-03-20", "2021-10-20"])
def test_the_time_in_other_units_is_no_data_across_a_clock_change(start):
    hours = pd.date_range(start, periods=600, freq="h", tz="Europe/Berlin", name="time").delete([5, 9])
    local = (hours.tz_localize(None) - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    text = frame(hours).assign(stamp=hours.as_unit("s").asi8, sheet=local).to_csv()
    assert list(read(text).series) == ["a", "b"]


def events(times, rng, count=6):
    """So many rows for each of these times, on the local clock."""
    cells = {name: rng.integers(0, 9, count * len(times)) for name in ("source", "target")}
    return pd.DataFrame({"time": times.tz_localize(None).repeat(count), **cells}).to_csv(index=False)


@pytest.mark.parametrize("layout", [{"value": "source"}, {"kind": "network"}])
def test_a_repeated_hour_of_samples_or_edges_is_not_merged_unsaid(layout, rng):
    halves = pd.date_range(AUTUMN[60], periods=40, freq="30min")
    assert list(read(events(halves, rng), **layout).series.index) == list(halves)
    with pytest.warns(objspace.DataWarning, match="repeats 2021-10-31 02:00.*--end 2021-10-30"):
        read(events(AUTUMN, rng), **layout)
    assert len(read(events(AUTUMN, rng), end="2021-10-30", **layout).series) == 72
    assert len(read(events(AUTUMN.tz_convert("UTC"), rng), **layout).series) == 168


def test_the_hour_that_spring_skips_shows_that_autumns_came_twice(rng):
    year = pd.date_range("2021-03-20", "2021-11-05", freq="h", tz="Europe/Berlin")
    rows = pd.DataFrame({"time": year.tz_localize(None).repeat(rng.integers(1, 9, len(year))), "x": 1.5})
    rows = pd.concat([rows[rows["time"] != "2021-10-31 02:00"], rows[rows["time"] == "2021-10-31 02:00"][:2]])
    with pytest.warns(objspace.DataWarning, match="repeats 2021-10-31 02:00"):
        read(rows.to_csv(index=False), value="x")
