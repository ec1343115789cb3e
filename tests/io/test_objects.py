"""Long tables, matrices, networks and life tables."""

from io import BytesIO, StringIO

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import DataWarning, InvalidSeriesError, io, simulate

MATRICES = simulate.caw(8, 0, dim=3)
VARIABLES = ["S_P", "b", "c"]


def read(frame, **options):
    return io.read(StringIO(frame if isinstance(frame, str) else frame.to_csv(index=False)), **options)


def stacked(data):
    return np.stack(list(data.series))


@pytest.fixture
def deaths(rng):
    index = pd.MultiIndex.from_product(
        [["AUT", "BEL"], range(1990, 1996), [0, 1, 5, 10]], names=["country", "year", "age"]
    )
    return pd.Series(rng.random(48), index, name="deaths")


def test_a_shuffled_long_table_equals_pandas_pivot(deaths):
    table = deaths.reset_index().sample(frac=1, random_state=0)
    series = read(table, by="age", value="deaths", where=["country=BEL", "age=1:10"], end=1994).series
    np.testing.assert_allclose(series, deaths["BEL"].unstack().loc[:1994, 1:])
    assert list(series.columns) == [1, 5, 10]


def test_long_table_faults(deaths):
    with pytest.raises(InvalidSeriesError, match="repeated.*--where country=AUT"):
        read(deaths.reset_index(), by="age", value="deaths")
    with pytest.raises(InvalidSeriesError, match="repeated.*--by and --value"):
        read(deaths["AUT"].reset_index())
    holed = deaths["AUT"].drop((1992, 5)).reset_index()
    with pytest.raises(InvalidSeriesError, match="none has year 1992 and age 5.*--fill-zeros"):
        read(holed, by="age")
    assert read(holed, by="age", fill_zeros=True).series.loc[1992, 5] == 0


def test_values_without_by_are_samples(deaths):
    table = deaths.reset_index()[3:]
    samples, clouds = (read(table, value=value).series for value in ("deaths", "age,deaths"))
    np.testing.assert_allclose(samples[1990], table.query("year == 1990")["deaths"])
    assert (clouds[1990].shape, clouds[1991].shape) == ((5, 2), (8, 2))


@pytest.mark.parametrize("entries", [np.triu_indices(3), np.tril_indices(3), np.indices((3, 3)).reshape(2, -1)])
def test_column_names_decide_the_order_of_entries(entries):
    frame = pd.DataFrame({f"{VARIABLES[i]}_{VARIABLES[j]}": MATRICES[:, i, j] for i, j in zip(*entries, strict=True)})
    frame = frame[sorted(frame, key=lambda name: name not in ("S_P_S_P", "b_b", "c_c"))].assign(n_days=20)
    data = read(frame, kind="matrix")
    np.testing.assert_allclose(stacked(data), MATRICES)
    assert "left out: n_days" in str(data)


@pytest.mark.parametrize(("order", "indices"), [("upper", np.triu_indices), ("lower", np.tril_indices)])
def test_an_unnamed_triangle_is_asked_about(order, indices):
    frame = pd.DataFrame(MATRICES[:, *indices(3)]).add_prefix("v")
    with pytest.raises(InvalidSeriesError, match="ambiguous.*--matrix upper or lower"):
        read(frame, kind="matrix")
    np.testing.assert_allclose(stacked(read(frame, matrix=order)), MATRICES)


def test_full_long_and_binary_matrices():
    np.testing.assert_allclose(
        stacked(read(pd.DataFrame(MATRICES.reshape(8, 9)).add_prefix("v"), kind="matrix")), MATRICES
    )
    long = pd.DataFrame(
        [(t, i, j, MATRICES[t, i, j]) for t, i, j in np.ndindex(8, 3, 3) if i <= j], columns=["day", "i", "j", "cov"]
    )
    np.testing.assert_allclose(stacked(read(long, by="i,j")), MATRICES)
    trending = MATRICES.copy()
    trending[:, 0, 0] = 10 + np.arange(8)
    np.save(buffer := BytesIO(), trending)
    assert np.array_equal(stacked(io.read(BytesIO(buffer.getvalue()), kind="matrix")), trending)
    with pytest.raises(InvalidSeriesError, match="no column a_b or b_a"):
        read("a_a,b_b\n1.5,2\n3,1\n", kind="matrix")
    with pytest.raises(InvalidSeriesError, match="no column b_b"):
        read("a_a,a_b\n1.5,2\n3,1\n", kind="matrix")


def test_a_distance_matrix_keeps_its_columns_with_its_rows(rng):
    matrix, years, order = (objspace.distances(rng.normal(size=(8, 2))), np.arange(2000, 2008), rng.permutation(8))
    text = pd.DataFrame(matrix, pd.Index(years, name="year"), years).iloc[order, order].to_csv()
    np.testing.assert_allclose(read(text, kind="distances", start=2002).series, matrix[2:, 2:])
    bare = objspace.distances(np.arange(12.0) ** 1.5)
    np.testing.assert_allclose(
        read(pd.DataFrame(bare).to_csv(index=False, header=False), kind="distances", header=False).series, bare
    )


EDGES = pd.DataFrame(
    [
        ("2020-01-06", "ann", "bo", 2),
        ("2020-01-06", "bo", "ann", 1),
        ("2020-01-13", "bo", "cy", 4),
        ("2020-01-27", "cy", "ann", 3),
    ],
    columns=["week", "sender", "recipient", "emails"],
)


@pytest.mark.parametrize("step", [1, -1])
def test_an_edge_list_gives_networks(step):
    data = read(EDGES.iloc[:, ::step], kind="network")
    assert data.series.iloc[0].toarray().tolist() == [[0, 2, 0], [1, 0, 0], [0, 0, 0]]
    assert "--fill-zeros" in str(data)
    filled = read(EDGES.iloc[:, ::step], kind="network", fill_zeros=True, directed=False).series
    assert [graph.sum() for graph in filled] == [6, 8, 0, 6]


def life_table(columns):
    rows = [
        f"  {year}   {age:>4}   {year - 1990 + i}.50   {'.' if year == 1990 else 10 * i + year % 7}"
        for year in range(1990, 1997)
        for i, age in enumerate(["0", "1", "110+"])
    ]
    return "\n".join(
        [
            "Ruritania, Life tables (period 1x1), Females\tLast modified: 1 Jan 2020",
            "",
            f"  Year  Age  {columns}",
            *rows,
        ]
    )


def test_the_human_mortality_databases_layout():
    series = read(life_table("mx  dx"), start=1991).series
    assert (list(series.columns), list(series.loc[1991])) == ([0, 1, 110], [3, 13, 23])
    with pytest.raises(InvalidSeriesError, match="row 4, column 'dx': the value is missing"):
        read(life_table("mx  dx"))
    with pytest.raises(InvalidSeriesError, match="--value: Female, Male"):
        read(life_table("Female  Male"))


@pytest.mark.parametrize("counter", ["obs", "Index"])
def test_a_long_tables_row_counter_is_not_its_time(counter):
    days = pd.date_range("2021", periods=12, name="date")
    wide = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 3)).round(3), days, pd.Index([*"pqr"], name="site"))
    table = wide.stack().rename("x").reset_index().rename_axis(counter)
    for options in ({"by": "site", "value": "x"}, {"value": "x"}):
        data = read(table.to_csv(), **options)
        np.testing.assert_array_equal(np.stack(data.series.to_numpy()), wide)
        assert f"{counter} (only counts the time)" in str(data)
    with pytest.raises(ValueError, match="--each site"):
        read(table.to_csv())
    # With nothing to spread the rows of a day, the counter is their order.
    assert read(table.drop(columns="site").to_csv()).series.index.name == counter


def test_fill_zeros_fills_a_matrix_and_says_where_it_cannot():
    entries = "t,i,j,x\n" + "".join(f"{t},a,a,1\n{t},b,b,2\n" + f"{t},a,b,3\n" * (t != 2) for t in range(1, 7))
    matrices = np.stack(read(entries, by="i,j", value="x", fill_zeros=True).series)
    assert (matrices[0].tolist(), matrices[1].tolist()) == ([[1, 3], [3, 2]], [[1, 0], [0, 2]])
    for layout in ({"value": "x"}, {"where": "j=a"}):
        with pytest.warns(DataWarning, match="--fill-zeros.*fills nothing"):
            read(entries, time="t", fill_zeros=True, **layout)
