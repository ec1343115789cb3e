"""A known series in random layouts and decorations, and random damage. OBJSPACE_EXAMPLES sets how many are tried."""

import os
from io import BytesIO

import numpy as np
import pandas as pd
from hypothesis import HealthCheck, event, given, settings
from hypothesis import strategies as st

from objspace import InvalidSeriesError, io
from tests.io.test_downloads import ASKED, READ, workbook

EXAMPLES = int(os.environ.get("OBJSPACE_EXAMPLES", 200))
seeded = settings(
    max_examples=EXAMPLES, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

CLOCKS = {
    "ISO": lambda t: {"date": t.strftime("%Y-%m-%d")},
    "day first": lambda t: {"Datum": t.strftime("%d.%m.%Y")},
    "named month": lambda t: {"when": t.strftime("%b %Y")},
    "YYYYMM": lambda t: {"": t.strftime("%Y%m")},
    "YYYYMMDD": lambda t: {"DATE": t.strftime("%Y%m%d")},
    "parts": lambda t: {"YEAR": t.year, "MO": t.month},
    "Unix": lambda t: {"timestamp": t.as_unit("s").asi8},
    "date and Unix": lambda t: {"day": t.strftime("%Y/%m/%d"), "secs": t.as_unit("s").asi8},
    "years": lambda t: {"Year": 1950 + np.arange(len(t))},
    "none": lambda t: {},
}
DRESSES = {
    "plain": "{}".format,
    "dollars": lambda x: f"-${x[1:]}" if x.startswith("-") else f"${x}",
    "unit": "{} km/h".format,
    "percent": "{}%".format,
    "brackets": lambda x: f"({x[1:]})" if x.startswith("-") else x,
}


@st.composite
def files(draw):
    """The content, the options with which to read it, and the values that it holds."""
    rng, n, width = np.random.default_rng(draw(st.integers(0, 999))), draw(st.integers(14, 40)), draw(st.integers(1, 4))
    values = (rng.normal(size=(n, width)) * draw(st.sampled_from([1, 50]))).round(4)
    clock, options = draw(st.sampled_from(list(CLOCKS))), {}
    layout = "wide" if clock == "none" else draw(st.sampled_from(["wide", "wide", "long", "across"]))
    delimiter, decimal = draw(st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("|", "."), ("xlsx", ".")]))
    dress, names = DRESSES[draw(st.sampled_from(list(DRESSES)))], ["alpha", "beta", "delta", "gamma"][:width]

    def cell(x):
        return dress(f"{x:.4f}".replace(".", decimal))

    times = pd.DataFrame(CLOCKS[clock](pd.date_range("1998-05", periods=n, freq="MS")), range(n)).astype(str)
    table, expected = pd.DataFrame(values, columns=names).map(cell), values
    if draw(st.booleans()):
        hole = draw(st.integers(0, n - 1))
        table.iloc[hole, draw(st.integers(0, width - 1))] = draw(st.sampled_from([":", "NA", "--", "*", "n/a"]))
        options["drop_missing"], expected = True, np.delete(values, hole, axis=0)
    table = pd.concat([times, table], axis=1)
    if layout == "long":
        table, options["by"] = table.melt(list(times), var_name="series", value_name="amount"), "series"
    if clock != "none" and layout != "across":
        table = table.iloc[
            draw(st.sampled_from([np.arange(len(table)), np.arange(len(table))[::-1], rng.permutation(len(table))]))
        ]
    if layout != "across" and draw(st.booleans()):
        table = table.assign(source="survey")
    if layout != "across" and clock != "none" and draw(st.booleans()):
        table.insert(draw(st.sampled_from([0, table.shape[1]])), "id", np.arange(len(table)).astype(str))
    grid = [list(table.columns), *table.to_numpy().tolist()]
    if layout == "across":
        grid = [["name", *times.iloc[:, 0]], *([name, *table[name]] for name in names)] if times.shape[1] == 1 else grid
        options["transpose"] = grid[0][0] == "name" and draw(st.booleans())
    elif layout == "wide":
        if draw(st.booleans()):
            grid.insert(draw(st.integers(3, n - 1)), grid[0])
        if draw(st.booleans()):
            grid.insert(1, ["(kg)" if name in names else "" for name in grid[0]])
        if clock != "none" and draw(st.booleans()):
            sums = dict(zip(names, map(cell, values.sum(axis=0)), strict=True))
            grid.append(["Total" if name == times.columns[0] else sums.get(name, "") for name in grid[0]])
    above = draw(st.sampled_from([[], [["Monthly figures"], []], [["Table 7"], ["Updated 3 May 2021"]]]))
    grid = [*above, *grid, *draw(st.sampled_from([[], [[], ["Source: our own survey"]]]))]
    if delimiter == "xlsx":
        return workbook(grid), options, expected
    text = draw(st.sampled_from(["\n", "\r\n"])).join(delimiter.join(row) for row in grid)
    return text.encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))), options, expected


@seeded
@given(files())
def test_any_mix_of_layouts_gives_the_same_values_or_a_refusal(file):
    content, options, expected = file
    try:
        found = io.read(BytesIO(content), **options).series
    except InvalidSeriesError as refusal:
        event(f"refused: {str(refusal).split(': ')[-1][:45]}")
        return
    event("read")
    np.testing.assert_allclose(found, expected, rtol=1e-12)


SAMPLES = [(content, options) for content, options, *_ in (*READ.values(), *ASKED.values())]
SPLINTERS = [
    *(bytes([byte]) for byte in b',;"\n\t #-+.:/(eE09|\x00\xff'),
    b"9" * 400,
    b"1e999",
    b"inf",
    b"Total",
    b"\n\n",
    "²٣".encode(),
    b"2020-13-45",
    b"True",
]
OPTIONS = [
    {},
    {"transpose": True},
    {"kind": "matrix"},
    {"kind": "network"},
    {"kind": "distances"},
    {"kind": "categories"},
    {"header": False},
    {"header": True},
    {"time": "none"},
    {"drop_missing": True, "missing": "x"},
    {"table": 2},
    {"fill_zeros": True, "kind": "network"},
    {"date_format": "%Y"},
    {"value": "u"},
    {"covariates": "v"},
]


@seeded
@given(
    st.sampled_from(SAMPLES),
    st.sampled_from(OPTIONS),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 300), st.sampled_from(SPLINTERS)), max_size=4),
)
def test_damage_never_ends_in_an_error_of_a_library(sample, more, damages):
    content, options = sample
    content = content.encode() if isinstance(content, str) else content
    for place, length, splinter in damages:
        at = int(place**3 * len(content))  # mostly near the header
        content = content[:at] + splinter + content[at + (length if length % 10 == 0 else length % 3) :]
    try:
        assert len(io.read(BytesIO(content), **options | more).series)
    except InvalidSeriesError:
        event("refused")
    except ValueError as error:
        if "no bound of time" not in str(error):
            raise
