"""Arrow's rarer types, and which columns of a table label its rows."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest

from objspace import InvalidSeriesError
from objspace.series.conversion import as_series

DAYS = pd.date_range("2021-03-01", periods=12, name="date")
CELLS = np.random.default_rng(0).normal(size=(12, 2, 3))
WORDS = list("aabbccabcabc")
PERMUTED = pa.fixed_shape_tensor(pa.float64(), [2, 3], permutation=[1, 0])
COLUMNS = {
    "tensors": (pa.FixedShapeTensorArray.from_numpy_ndarray(CELLS), CELLS),
    "permuted tensors": (
        pa.ExtensionArray.from_storage(PERMUTED, pa.array(list(CELLS.reshape(12, 6)), PERMUTED.storage_type)),
        CELLS.mT,
    ),
    "string views": (pa.array(WORDS, pa.string_view()), WORDS),
    "list views": (pa.array(CELLS[:, 0].tolist(), pa.list_view(pa.float64())), CELLS[:, 0]),
    "runs": (pc.run_end_encode(pa.array(WORDS)), WORDS),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_each_type_keeps_its_cells_and_can_be_reordered(name):
    column, cells = COLUMNS[name]
    table = pa.table({"day": pa.array(DAYS.date[::-1], pa.date64()), "x": column}).slice(2)
    found = np.stack(as_series(table).container.values)
    assert np.array_equal(found.reshape(np.shape(cells[2:])), cells[:1:-1])
    alone = as_series(as_series(column).source.shuffled(np.arange(12)[::-1])).container.values
    assert np.array_equal(np.stack([np.asarray(each) for each in alone]), cells[::-1])


@pytest.mark.parametrize("convert", [lambda table: table, pl.from_arrow])
def test_the_index_that_pandas_stored_is_no_data(convert):
    frame = pd.DataFrame({"x": CELLS[:, 0, 0]}, np.arange(12) ** 2)
    for stored, labels in ((frame, frame.index), (frame.assign(date=DAYS), DAYS)):
        series = as_series(convert(pa.Table.from_pandas(stored)))
        assert (list(series.container.columns), list(series.timeline.labels)) == (["x"], list(labels))


def test_of_two_columns_of_dates_the_plainer_is_the_time():
    columns = {"updated": DAYS[np.arange(12) * 5 % 12], "date": DAYS, "x": CELLS[:, 0, 0]}
    assert as_series(pl.DataFrame(pd.DataFrame(columns))).timeline.labels.name == "date"
    with pytest.raises(InvalidSeriesError, match="could be any of"):
        as_series(pa.table(list(columns.values()), ["sent", "paid", "x"]))


def test_a_stream_is_kept_once_it_is_read():
    source = as_series(pa.table({"x": CELLS[:, 0, 0]}).to_reader()).source
    assert np.array_equal(as_series(source.given).container.values, CELLS[:, 0, :1])
