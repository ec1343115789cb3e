import gzip
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from objspace import InvalidSeriesError
from objspace.io.formats import source
from tests.io.files import DAYS, FRAME, VALUES, read, values, written

SHUFFLED = FRAME.sample(frac=1, random_state=0)
STEPS = np.cumsum(np.arange(40) % 7 + 1)
AUTUMN = pd.date_range("2021-10-30 12:00", periods=40, freq="h", tz="Europe/Berlin", name="when")


def arrow(**columns):
    return written(lambda file: pq.write_table(pa.table({"date": DAYS, **columns}), file))


SAVED = {
    "pandas": SHUFFLED.to_parquet(),
    "gzipped": gzip.compress(SHUFFLED.to_parquet()),
    "an unnamed index": SHUFFLED.rename_axis(None).to_parquet(),
    "an index that sorting left behind": FRAME.reset_index().sort_values("a").to_parquet(),
    "the index as a column too": SHUFFLED.assign(date=SHUFFLED.index).to_parquet(),
    "periods": SHUFFLED.to_period("D").to_parquet(),
    "nullable": SHUFFLED.convert_dtypes().to_parquet(),
    "pandas' Arrow types": SHUFFLED.reset_index().convert_dtypes(dtype_backend="pyarrow").to_parquet(),
    "polars": written(pl.from_pandas(SHUFFLED.reset_index()).with_columns(pl.col("date").dt.date()).write_parquet),
    "dates as text": SHUFFLED.set_axis(SHUFFLED.index.strftime("%d.%m.%Y")).to_parquet(),
    "numbers as text": SHUFFLED.map(repr).to_parquet(),
    "lists": arrow(v=VALUES.tolist()),
    "lists of one size": arrow(v=pa.array(VALUES.tolist(), pa.list_(pa.float64(), 3))),
    "records": arrow(v=FRAME.to_dict("records")),
    "other columns": arrow(**FRAME.to_dict("list"), tags=[["x"]] * 40, blob=[b"\xff"] * 40, seen=DAYS[::-1]),
}


@pytest.mark.parametrize("name", SAVED)
def test_values_and_dates_are_exact(name):
    series = read(SAVED[name]).series
    np.testing.assert_array_equal(series, VALUES)
    assert list(series.index) == list(DAYS)


def test_what_is_left_out_is_said():
    assert "Columns left out: tags (text), blob (text), seen (" in str(read(SAVED["other columns"]))


@pytest.mark.parametrize(
    "index", [pd.RangeIndex(1980, 2020, name="k"), pd.Index(STEPS, name="k"), pd.Index(STEPS.astype("uint8"))]
)
def test_a_stored_index_of_numbers_is_the_time(index):
    series = read(FRAME.set_axis(index).to_parquet()).series
    np.testing.assert_array_equal(series, VALUES)
    assert list(series.index) == list(index)


def test_a_stored_index_is_never_data():
    labelled = FRAME.reset_index().set_axis(pd.Index(STEPS * 37 % 101, name="k"))
    np.testing.assert_array_equal(values(labelled.to_parquet()), VALUES)
    undated = labelled.drop(columns="date").to_parquet()
    with pytest.raises(InvalidSeriesError, match="index 'k' is ambiguous.*--time none"):
        read(undated)
    np.testing.assert_array_equal(values(undated, time="none"), VALUES)


def test_a_time_zone_is_kept():
    content = FRAME.set_axis(AUTUMN)[::-1].to_parquet()
    data = read(content)
    assert str(data.series.index.tz) == "Europe/Berlin"
    assert list(data.series.index) == list(AUTUMN)
    assert "irregular" not in str(data)
    assert list(read(content, end="2021-10-30").series.index) == list(AUTUMN[:12])
    assert list(read(content, start="2021-10-31T01:00:00Z").series.index) == list(AUTUMN[15:])
    assert list(read(content, start=AUTUMN[15]).series.index) == list(AUTUMN[15:])


def test_a_weekend_in_a_zone_is_no_gap():
    days = pd.bdate_range("2021-03-01", periods=40, tz="Asia/Tokyo")
    assert "irregular" not in str(read(FRAME.set_axis(days).to_parquet()))


def test_nulls_and_codes_are_missing():
    content = arrow(
        n=pa.array([*STEPS[:-1] % 5, None]), x=np.float32([-999.9, *VALUES[1:, 0]]), d=[Decimal("1.1")] * 40
    )
    with pytest.raises(InvalidSeriesError, match="row 40, column 'n': the value is missing"):
        read(content)
    expected = np.column_stack([STEPS % 5, np.float32(VALUES[:, 0]), np.full(40, 1.1)])[1:-1]
    np.testing.assert_array_equal(values(content, missing=-999.9, drop_missing=True), expected)
    with pytest.raises(InvalidSeriesError, match="row 4, column 'date': the time is missing"):
        read(FRAME.set_axis(DAYS.where(DAYS[3] != DAYS)).to_parquet())


def test_lists():
    matrices = VALUES[:, :, None] * VALUES[:, None]
    np.testing.assert_array_equal(values(arrow(m=matrices.tolist()), kind="matrix"), matrices)
    content = arrow(v=VALUES.tolist(), ragged=[[1.5] * (1 + row % 2) for row in range(40)])
    with pytest.raises(InvalidSeriesError, match="row 2, column 'ragged': this list has 2 values.*--exclude ragged"):
        read(content)
    for options in ({"exclude": "ragged"}, {"columns": "v"}, {"value": "v"}):
        np.testing.assert_array_equal(values(content, **options), VALUES)


def test_a_long_table_with_every_kind_of_choice():
    long = FRAME.rename_axis(columns="part").stack().to_frame("x").assign(wet=np.repeat(VALUES[:, 0] > 0, 3))
    both = pd.concat({"north": long, "south": long.assign(x=0.5)}, names=["site"]).to_parquet()
    data = read(both, by="part", value="x", where="site=north", start="2021-04", covariates="wet")
    np.testing.assert_array_equal(data.series, VALUES[31:])
    assert data.covariates["wet"].tolist() == list(VALUES[31:, 0] > 0)


def test_each_series_keeps_an_index_of_years(tmp_path, cli):
    years = FRAME.set_axis(pd.RangeIndex(1980, 2020, name="year"))[::-1]
    pd.concat({"north": years, "south": -years}, names=["site"]).to_parquet(tmp_path / "sites")
    status, said, _ = cli("test", tmp_path / "sites", "--each", "site", "--workers", "1")
    assert (status, "Time column: 'year', from 1980 to 2019" in said) == (0, True)


def test_names_stay_text():
    content = arrow(source=["01"] * 40, target=["1", "2"] * 20)
    assert "on 3 nodes" in str(read(content, kind="network"))
    content = arrow(id=[f"{2**60 + row % 2}" for row in range(40)], x=VALUES[:, 0])
    assert values(content, by="id", value="x", fill_zeros=True).shape == (40, 2)


@pytest.mark.parametrize("cells", [np.zeros(20_000), ["long " * 1000] * 40], ids=["numbers", "text"])
def test_the_limit_is_on_the_unpacked_size(monkeypatch, cells):
    monkeypatch.setattr(source, "LARGEST_FILE", 100_000)
    with pytest.raises(InvalidSeriesError, match="larger than the limit"):
        read(pd.DataFrame({"x": cells}).to_parquet())


def test_faults(monkeypatch):
    with pytest.raises(InvalidSeriesError, match="Parquet file is damaged"):
        read(SAVED["pandas"][:-100])
    with pytest.raises(InvalidSeriesError, match="no rows"):
        read(FRAME[:0].to_parquet())
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match="Parquet files need.*pip install pyarrow$"):
        read(SAVED["pandas"])


@pytest.mark.parametrize("first", [1660, 2240])
def test_sparks_timestamps_keep_a_year_that_nanoseconds_cannot_hold(first):
    years = (first - 1970 + np.arange(40)).astype("datetime64[Y]").astype("datetime64[us]")
    table, sparks = pa.table({"date": years, "x": VALUES[:, 0]}), {"use_deprecated_int96_timestamps": True}
    series = read(written(lambda file: pq.write_table(table, file, store_schema=False, **sparks))).series
    assert (list(series.index.year), list(series["x"])) == (list(range(first, first + 40)), list(VALUES[:, 0]))


def test_a_column_of_square_tensors_holds_matrices(rng):
    matrices = rng.normal(size=(40, 2, 2))
    content = arrow(m=pa.FixedShapeTensorArray.from_numpy_ndarray(matrices))
    assert read(content).series["m_2_1"].tolist() == matrices[:, 1, 0].tolist()


@pytest.mark.parametrize("save", [pd.DataFrame.to_parquet, lambda frame: frame.to_csv(index=False)])
def test_dates_that_are_out_of_order_do_not_reorder_those_that_are_in_order(save):
    frame = pd.DataFrame({"last_modified_date": SHUFFLED.index, "day": DAYS, "x": VALUES[:, 0]})
    assert values(save(frame))[:, 0] == pytest.approx(VALUES[:, 0])
    with pytest.raises(InvalidSeriesError, match="--time shipped or --time ordered"):
        read(save(frame.set_axis(["shipped", "ordered", "x"], axis=1)))
