"""Small mistakes in a file, which must be named and not read in silence."""

import io

import pandas as pd
import pytest

import objspace
from objspace import DataWarning, InvalidSeriesError

PEOPLE = ["Renée", "Bo Li", "Cy", "Di"]


def read(text, **flags):
    return objspace.io.read(io.StringIO(text), **flags)


def edges(spelling="%Y-%m-%d"):
    days = pd.date_range("2024-01-08", periods=12).strftime(spelling)
    rows = [f"{day},{PEOPLE[i]},{PEOPLE[j]},{i + j + 1}" for day in days for i in range(4) for j in range(i)]
    return "\n".join(["date,from,to,weight", *rows])


SPELLINGS = [("Cy", "CY"), ("Di", "\uff24\uff49"), ("Bo Li", "bo li"), ("Renée", "RENÉE")]


@pytest.mark.parametrize(("usual", "odd"), SPELLINGS)
def test_a_rare_spelling_of_a_node_is_pointed_out(usual, odd):
    with pytest.warns(DataWarning, match=f"{odd!r}, which stands 1 time.*misspelling of {usual!r}"):
        read(edges().replace(usual, odd, 1), kind="network")


@pytest.mark.parametrize(("usual", "odd"), [("Bo Li", "Bo  Li"), ("Renée", "Rene\u0301e")])
def test_spaces_and_the_encoding_of_accents_make_no_node(usual, odd):
    assert read(edges().replace(usual, odd, 1), kind="network").series.iloc[0].shape == (4, 4)


def test_two_common_names_that_differ_in_case_are_two_nodes():
    assert read(edges().replace("Di", "cy"), kind="network").series.iloc[0].shape == (4, 4)


def test_dates_with_spaces_do_not_make_the_space_a_delimiter():
    text = edges("%d %b %Y").replace("Bo Li", "Bo")
    assert list(read(text, kind="network").series.index) == list(pd.date_range("2024-01-08", periods=12))


@pytest.mark.parametrize(("name", "factor"), [("weight", 1), ("minutes", 0.5)])
def test_weights_are_not_taken_for_an_edges_other_end(name, factor):
    table = pd.read_csv(io.StringIO(edges()))
    text = table[["date", "from"]].assign(**{name: factor * table["weight"]}).to_csv(index=False)
    with pytest.raises(InvalidSeriesError, match=f"'{name}' looks like the weights.*--by from,{name}"):
        read(text, kind="network")
    assert len(read(text, kind="network", by=f"from,{name}").series) == 12


def test_a_miscased_key_is_named_and_zeros_are_not_advised():
    rows = [f"{year},{source},{year % 7}" for year in range(2000, 2012) for source in ("coal", "gas")]
    text = "\n".join(["year,source,share", *rows]).replace("2005,coal", "2005,Coal")
    with pytest.warns(DataWarning), pytest.raises(InvalidSeriesError, match="'Coal'.*'coal'.*Correct the file$"):
        read(text, by="source", value="share")


def test_dropping_most_of_the_times_is_said_in_times():
    rows = [f"{1950 + t},{age},{'' if age == 2 and t < 30 else t % 7}" for t in range(40) for age in range(3)]
    flags = {"by": "age", "value": "rate", "drop_missing": True}
    with pytest.warns(DataWarning, match="left out 30 of 40 times.*--where"):
        data = read("\n".join(["year,age,rate", *rows]), **flags)
    assert "That is 30 of 40 times." in " ".join(data.description)
    assert len(read("\n".join(["year,age,rate", *rows]), where="age<2", **flags).series) == 40


def test_dropping_most_of_an_only_column_does_not_advise_leaving_it_out():
    rows = [f"{1950 + t},{'' if t % 4 else t % 7},{t % 5}" for t in range(40)]
    text = "\n".join(["year,rate,other", *rows])
    with pytest.warns(DataWarning, match="'rate' lacks the most values; --exclude leaves it out$"):
        read(text, drop_missing=True)
    with pytest.warns(DataWarning, match="left out 30 of 40 times, so the rest may not stand for the series$"):
        read(text, columns="rate", drop_missing=True)


@pytest.mark.parametrize("cell", ["\uff0d\uff11\uff0e\uff15", "1.5-"])
def test_full_width_digits_and_a_minus_sign_at_the_end(cell):
    assert read(f"year,x\n2001,2.5\n2002,{cell}\n2003,0.5\n").series["x"].tolist() == [2.5, -1.5, 0.5]


@pytest.mark.parametrize("other", ["O'NEIL", "O'Neil.", "O\u2019Neil"])
def test_a_nodes_name_that_is_once_spelled_otherwise_is_pointed_out(other):
    edges = "t,source,target\n" + "".join(f"{t},O'Neil,Ann\n" for t in range(3)) + f"3,Ann,{other}\n"
    with pytest.warns(objspace.DataWarning, match="misspelling"):
        read(edges, kind="network")


def test_a_label_that_only_the_incomplete_time_has_is_named():
    rows = "".join(
        f"{year},{'<b>Chad</b>' if year == 2003 else 'Chad'},1\n{year},Peru,2\n" for year in range(2000, 2006)
    )
    with pytest.raises(objspace.InvalidSeriesError, match="year 2003 and country Chad. Only that time has '<b>Chad"):
        read(f"year,country,x\n{rows}", by="country", value="x")
