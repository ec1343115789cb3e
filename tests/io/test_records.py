import gzip
import json

import numpy as np
import pandas as pd
import polars as pl
import pytest

from objspace import InvalidSeriesError
from tests.io.files import DAYS, FRAME, VALUES, read, values

TABLE = FRAME.reset_index().astype({"date": str}).sample(frac=1, random_state=0)
RECORDS = TABLE.to_dict("records")
LINES = "\n".join(map(json.dumps, RECORDS))

SAVED = {
    "records": json.dumps(RECORDS, indent=2),
    "lines": LINES + "\n\n",
    "gzipped": gzip.compress(LINES.encode()),
    "utf-16": LINES.replace("\n", "\r\n").encode("utf-16"),
    "polars": pl.from_pandas(TABLE).write_ndjson(),
    "under a key": json.dumps({"units": ["m", "s"], "count": 40, "result": {"rows": RECORDS}}),
    "columns": json.dumps({"station": "north", **TABLE.to_dict("list")}),
    "columns under a key": json.dumps({"place": [52.5, 13.4], "daily": TABLE.to_dict("list")}),
    "rows under a header": json.dumps([list(TABLE), *TABLE.to_numpy().tolist()]),
    "rows": json.dumps(TABLE.to_numpy().tolist()),
    "nested": json.dumps([{"date": row["date"], "x": {key: row[key] for key in "abc"}} for row in RECORDS]),
    "vectors": json.dumps([{"date": row["date"], "x": [row[key] for key in "abc"]} for row in RECORDS]),
    "vectors by date": json.dumps({row["date"]: [row[key] for key in "abc"] for row in RECORDS}),
    "numbers as text": json.dumps([{key: str(cell) for key, cell in row.items()} for row in RECORDS]),
    "keys in any order": json.dumps([RECORDS[0], *(dict(reversed(row.items())) for row in RECORDS[1:])]),
}


@pytest.mark.parametrize("name", SAVED)
def test_values_and_dates_are_exact(name):
    series = read(SAVED[name]).series
    np.testing.assert_array_equal(series, VALUES)
    assert list(series.index) == list(DAYS)


@pytest.mark.filterwarnings("ignore:.*epoch")
@pytest.mark.parametrize("orient", ["columns", "index", "split", "table"])
@pytest.mark.parametrize("index", [DAYS, pd.date_range("1969-12-20", periods=40), pd.RangeIndex(40)])
def test_what_pandas_writes(orient, index):
    series = read(FRAME.set_axis(index)[::-1].to_json(orient=orient)).series
    np.testing.assert_allclose(series, VALUES, atol=1e-9)
    assert list(series.index) == list(index)


def test_the_row_numbers_of_a_long_table_are_not_its_time():
    long = TABLE.melt("date").to_json(double_precision=15)
    np.testing.assert_allclose(values(long, by="variable", value="value"), VALUES, atol=1e-14)


def test_bare_numbers_and_matrices():
    matrices = VALUES[:, :, None] * VALUES[:, None]
    np.testing.assert_array_equal(values(json.dumps(VALUES[:, 0].tolist())), VALUES[:, :1])
    np.testing.assert_array_equal(values(json.dumps(matrices.tolist()), kind="matrix"), matrices)


def test_what_is_left_out_is_said():
    assert "under 'result.rows'. Keys left out: units, count." in str(read(SAVED["under a key"]))
    assert "Keys left out: station." in str(read(SAVED["columns"]))


def changed(**cells):
    return json.dumps([*RECORDS[:2], RECORDS[2] | cells, *RECORDS[3:]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (changed(b=None), "row 3, column 'b': the value is missing"),
        (changed(b=True), "row 3, column 'b': 'True' is not a number"),
        (changed(b=[1, 2]), "row 3, column 'b': 'a list of numbers' is not a number"),
        (changed(b=10**400), "row 3, column 'b': .* is infinite"),
        (changed(d=1), "column 'd': the value is missing.*--drop-missing"),
        (SAVED["records"][:-30], "JSON is malformed: .*line 2"),
        (LINES + "\n{", "JSON is malformed: .*line 41"),
        (repr(RECORDS), "JSON is malformed"),
        ("[" * 100_000, "JSON is malformed"),
        ('[{"x": 1, "x": 2}]', "the key 'x' twice"),
        ('[{"x": 1}, 2]', "row 2 of the JSON"),
        ("[[1, 2], [3]]", "row 2 of the JSON"),
        ('{"x": [1, 5, 2, 4], "y": [1, 5, 2]}', "'y' has 3 values, but the table has 4 rows"),
        ('{"name": "x"}', "holds no table"),
        ("[]", "holds no table"),
        (json.dumps({"north": RECORDS, "south": RECORDS}), "--table 1 for north, 2 for south"),
        (pd.DataFrame(VALUES).to_json(), "ambiguous which keys"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_and_doubts_are_named(content, message):
    with pytest.raises(InvalidSeriesError, match=message):
        read(content)


@pytest.mark.parametrize(
    "top", ["[1],[2],[3]", "[m],[s],[kg]", "{a},{b},{c}", '{"source": "north"}\na,b,c', "[Data]\na,b,c"]
)
def test_a_table_may_start_with_brackets(top):
    np.testing.assert_allclose(values(f"{top}\n{FRAME.to_csv(header=False, index=False)}"), VALUES)


@pytest.mark.parametrize("orient", ["columns", "index"])
def test_long_numbers_beside_row_numbers_are_times_only_if_they_are_years(orient):
    spectra = pd.DataFrame(VALUES, columns=[1600, 1610, 1620]).to_json(orient=orient, double_precision=15)
    with pytest.raises(InvalidSeriesError, match="ambiguous.*--time index.*--time none"):
        read(spectra)
    assert values(spectra, time="none") == pytest.approx(VALUES)
    assert values(spectra, time="index") == pytest.approx(VALUES.T)
    assert values(pd.DataFrame(VALUES, range(1980, 2020)).to_json(orient=orient)) == pytest.approx(VALUES)


@pytest.mark.parametrize("orient", ["table", "split", "index", "columns"])
def test_iso_durations_are_the_time(orient):
    frame = FRAME.set_axis(pd.to_timedelta(np.arange(40), "min").rename("time"))
    series = read(frame[::-1].to_json(orient=orient, date_format="iso")).series
    assert (list(series.index), series.to_numpy()) == (list(range(0, 2400, 60)), pytest.approx(VALUES))
    assert list(read(frame[::-1].to_csv()).series.index) == list(series.index)


@pytest.mark.parametrize("comment", ["// exported today\n", "/* by [me]\n*/ ", "# a title\n\n", "```json\n"])
def test_a_comment_above_it_is_skipped(comment):
    assert values(comment + SAVED["records"] + "\n// the end\n") == pytest.approx(VALUES)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ('{"a":' + "[" * 900 + "1" + "]" * 900 + "}", "nested"),
        ('{"a":' * 200 + "1" + "}" * 200, "nested"),
        ('{"mood \\ud83d": 1}', "middle of a character"),
        ('{"a": 1, "b": "\\ude00"}', "middle of a character"),
    ],
    ids=range(4),
)
def test_what_no_table_can_hold_is_refused_in_words(record, cause):
    with pytest.raises(InvalidSeriesError, match=cause):
        read("\n".join([record] * 10))
