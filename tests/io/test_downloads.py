"""Made-up files in the layouts that people download. Each gives the right values, or advice that works."""

import re
import shlex
import threading
import warnings
from io import BytesIO

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

import objspace
from objspace import InvalidSeriesError, io
from objspace.cli.commands.test import test as command
from objspace.cli.flags import reading
from objspace.io.formats import source

RNG = np.random.default_rng(7)
N = 36
V = RNG.normal(size=(N, 2)).round(2)
DAYS, MONTHS = pd.date_range("2019-03-10", periods=N), pd.date_range("2004-01", periods=N, freq="MS")
HOURS, YEARS = pd.date_range("2020-06-30 07:00", periods=N, freq="h"), range(1981, 1981 + N)
SHUFFLE = RNG.permutation(N)


def rows(keys, values=V, sep=","):
    return "".join(sep.join(map(str, [key, *row])) + "\n" for key, row in zip(keys, values, strict=False))


def dated(values=V, header="date,u,v"):
    return f"{header}\n{rows(DAYS.date, values)}"


def dressed(form, values=V):
    return dated([[f'"{form(u)}"', v] for u, v in values])


def holed(mark):
    return dated([[mark if t in (4, 20) else u, v] for t, (u, v) in enumerate(V)])


def workbook(cells):
    book, out = Workbook(), BytesIO()
    for row in cells:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def read(content, **options):
    return io.read(BytesIO(content.encode() if isinstance(content, str) else content), **options)


def values(data):
    series = data.series
    return (
        np.array([np.ravel(getattr(item, "toarray", lambda item=item: item)()) for item in series])
        if series.ndim == 1
        else np.asarray(series)
    )


WHOLE = np.delete(V, [4, 20], axis=0)
KEPT = RNG.random(N) < 0.6
LONG = [(year, group, V[t, j]) for t, year in enumerate(YEARS) for j, group in enumerate(["Under 5", "85 and over"])]
READ = {
    "an id, filtered": (
        "no,day,lot,u,v\n"
        + rows(f"{t},{d},{'ab'[int(k)]}" for t, (d, k) in enumerate(zip(DAYS.date, KEPT, strict=True))),
        {"where": "lot=b"},
        V[KEPT],
    ),
    "shuffled months in an unnamed column": (
        "id,,u,v\n" + rows((f"{t},{m:%Y%m}" for t, m in enumerate(MONTHS[SHUFFLE])), V[SHUFFLE]),
        {},
        V,
    ),
    "one column of euros": ("price\n" + "".join(f"{u} €\n".replace(".", ",") for u in V[:, 0]), {}, V[:, :1]),
    "one column with decimal commas and a gap": (
        "u\n" + "".join(f"{u}\n".replace(".", ",") for u in [*V[:27, 0], "NA", *V[27:, 0]]),
        {"drop_missing": True},
        V[:, :1],
    ),
    "the header again under a first row in brackets": (
        "date,u,v\n" + rows(DAYS.date, [["(1.5)", 2]]) + "date,u,v\n" + rows(DAYS.date[1:], abs(V)),
        {},
        np.vstack([[-1.5, 2], abs(V[:-1])]),
    ),
    "an id with gaps": ("record_id,date,u,v\n" + rows(f"{t * t},{d}" for t, d in enumerate(DAYS.date)), {}, V),
    "a serial beside a date": (
        "date,excel,u,v\n" + rows(f"{d.date()},{d.toordinal() - 693594}" for d in pd.bdate_range("2021", periods=N)),
        {},
        V,
    ),
    "a decimal year beside its parts": (
        "year,month,decimal,u,v\n"
        + rows(f"{m.year},{m.month},{m.year + (m.day_of_year + 14) / 365:.4f}" for m in MONTHS),
        {},
        V,
    ),
    "YYYYMM": (",u,v\n" + rows(MONTHS.strftime("%Y%m")), {"start": 2005, "end": "200606"}, V[12:30]),
    "YYYYMMDDHH": ("stamp,u,v\n" + rows(HOURS.strftime("%Y%m%d%H")), {"start": "2020-07"}, V[17:]),
    "Unix milliseconds": (
        "u,ts,v\n" + "".join(f"{V[t, 0]},{HOURS[t].value // 10**6},{V[t, 1]}\n" for t in SHUFFLE),
        {"end": "2020-06"},
        V[:17],
    ),
    "a day of the year": (
        "YEAR,DOY,u,v\n" + rows(f"{d.year},{d.day_of_year}" for d in DAYS),
        {"start": "2019-04"},
        V[22:],
    ),
    "foreign parts": (
        "Jahr;Monat;u;v\n" + rows((f"{m.year};{m.month}" for m in MONTHS), sep=";"),
        {"start": 2006},
        V[24:],
    ),
    "parts without names": (rows((f"{m.year} {m.month}" for m in MONTHS), sep=" "), {}, V),
    "rain in mm": ("year,mm,v\n" + rows(YEARS, np.c_[SHUFFLE % 12 + 1, V[:, 1]]), {}, np.c_[SHUFFLE % 12 + 1, V[:, 1]]),
    "a year written once": (
        "year,month,u,v\n" + rows(f"{m.year if m.month == 1 else ''},{m.month}" for m in MONTHS),
        {"start": 2005},
        V[12:],
    ),
    "hours as HHMM": ("date,hour,u,v\n" + rows(f"{h.date()},{h.hour}30" for h in HOURS), {"start": "2020-07"}, V[17:]),
    "seasons of two years": ("season,u,v\n" + rows(f"{y}-{(y + 1) % 100:02}" for y in YEARS), {"start": 2000}, V[19:]),
    "summer time": ("when,u,v\n" + rows(DAYS.tz_localize("Europe/Rome")), {"end": "2019-03"}, V[:22]),
    "a header in a comment": ("# A station\n# when u v\n" + rows(YEARS, sep=" "), {"columns": "v"}, V[:, 1:]),
    "a span and a code around the table": (
        "1981 2016\n" + rows(YEARS, np.c_[V, V], " ") + "-999\nMade up\n",
        {},
        np.c_[V, V],
    ),
    "wavelengths over named rows": (
        "lot,1100,1000,950\n" + rows((f"s{t}x" for t in range(N)), np.c_[V, V[:, 0]]),
        {},
        np.c_[V, V[:, 0]],
    ),
    "names over two rows": (
        "Price,Low,,High,\nTicker,A,B,A,B\nDate,,,,\n" + rows(DAYS.date, np.c_[-V, V]),
        {"columns": "A High,B High"},
        V,
    ),
    "units and codes": (dated(header="date,u,v\n,(m),(kg)\nfactors,1,0\ntransform,5,2"), {}, V),
    "signs for units": (dated(header="date,u,v\n,$,-"), {}, V),
    "thousands points beside quoted decimal commas": (
        dated([[f'"{u}"'.replace(".", ","), f"{1 + SHUFFLE[t]}.100"] for t, u in enumerate(V[:, 0])]),
        {},
        np.c_[V[:, 0], 1100 + 1000 * SHUFFLE],
    ),
    "maturities are no amounts": ("1Y,10Y\n" + "".join(f"{u},{v}\n" for u, v in V), {}, V),
    "totals and averages": (dated() + "Total,1,2\nAverage,3,4\n", {}, V),
    "subtotals": (f"date,u,v\n{rows(DAYS.date[:22])}March total,1,2\n{rows(DAYS.date[22:], V[22:])}", {}, V),
    "a sum under a count": ("n,u,v\n" + rows(range(N)) + rows([""], [V.sum(axis=0).round(2)]), {}, V),
    "a mean with no label": ("u,v\n" + "".join(f"{u},{v}\n" for u, v in [*V, V.mean(axis=0).round(6)]), {}, V),
    "pages": (f"Report\ndate,u,v\n{rows(DAYS.date[:9])}\nReport\ndate,u,v\n{rows(DAYS.date[9:], V[9:])}", {}, V),
    **{
        f"the mark {mark}": (holed(mark), {"drop_missing": True}, WHOLE)
        for mark in (":", ": z", "****", "\u2014", "n.a.")
    },
    "a code in another spelling": (holed("-9999.0"), {"missing": -9999, "drop_missing": True}, WHOLE),
    "euros": (dressed(lambda u: f"{u} €"), {}, V),
    "dollars in brackets": (dressed(lambda u: f"(${-u})" if u < 0 else f"${u}"), {}, V),
    "a currency code and thousands": (dressed(lambda u: f"CHF {1e4 * u:,.1f}"), {}, V * [1e4, 1]),
    "a unit with a power": (dressed(lambda u: f"{u} kg/m3"), {}, V),
    "percent with decimal commas": (
        "date;u;v\n" + rows(DAYS.date, [[f"{x} %".replace(".", ",") for x in row] for row in V], ";"),
        {},
        V,
    ),
    "tiny numbers": (dated([[f"{u * 1e-18:.24f}", v] for u, v in V]), {}, V * [1e-18, 1]),
    "ages in words": ("year,age,n\n" + "".join(f"{y},{g},{x}\n" for y, g, x in LONG), {"by": "age"}, V),
    "a long table with merged years": (
        workbook([["year", "age", "n"], *([y if g == "Under 5" else None, g, x] for y, g, x in LONG)]),
        {"by": "age"},
        V,
    ),
    "a stamp of the last update": (
        "updated,TIME_PERIOD,age,n\n" + "".join(f"2024-03-01,{y},{g},{x}\n" for y, g, x in LONG[::-1]),
        {"by": "age"},
        V,
    ),
    "# in a workbook": (
        workbook([["lot", "u", "v"], *([f"#{chr(65 + t % 9)}x", *row] for t, row in enumerate(V.tolist()))]),
        {},
        V,
    ),
}


@pytest.mark.parametrize("name", READ)
def test_it_is_read_rightly_and_in_silence(name):
    content, options, expected = READ[name]
    data = read(content, **options)
    np.testing.assert_allclose(values(data), expected, rtol=1e-9)


EDGES = sorted({(t, *sorted(RNG.choice(5, 2, replace=False))) for t in range(1, 11) for _ in range(4)})
GRAPHS = np.zeros((10, 5, 5))
for _t, _i, _j in EDGES:
    GRAPHS[_t - 1, _i, _j] = GRAPHS[_t - 1, _j, _i] = 1


@pytest.mark.parametrize(
    ("header", "line"),
    [
        (
            "day,from,to",
            lambda t, i, j: f"{t},{['7', '07', '7.0', '7.1', '7.10'][i]},{['7', '07', '7.0', '7.1', '7.10'][j]}",
        ),
        ("day,from,to", lambda t, i, j: f"{t},{i // 2}-{i % 2},{j // 2}-{j % 2}"),
        ("day,from,to", lambda t, i, j: f"{t},{i}A,{'root' if j == 4 else f'{j}A'}"),
        ("day,from,to", lambda t, i, j: f"{t},New\xa0{i},New {j}"),
        ("day, from, to", lambda t, i, j: f"2020-01-{t:02}, {i} b, {j} b"),
        ("day,n,a,b", lambda t, i, j: f"{t},1,{i},{j}"),
        ("# a b c", lambda t, i, j: f"{i} {j} {1_200_000_000 + 3600 * t}"),
        ("", lambda t, i, j: f"{i} {j} {1_200_000_000 + 3600 * t}"),
    ],
)
def test_edge_lists(header, line):
    content = "\n".join([header, *(line(*edge) for edge in EDGES)])
    series = read(content, kind="network", time="c" if "#" in header else None).series
    assert objspace.distances(series, "network:laplacian") == pytest.approx(
        objspace.distances(GRAPHS, "network:laplacian")
    )


def test_a_name_in_two_encodings_is_one_node():
    content = ("day,from,to\n" + "".join(f"{t},é{i},é{j}\n" for t, i, j in EDGES)).encode()
    assert read(content.replace("é".encode(), b"\xe9", 1), kind="network").series[1].shape == (5, 5)


def test_a_time_that_is_dropped_is_not_filled_as_empty():
    content = "day,from,to,w\n" + "".join(f"{t},a{i},a{j},{'' if t == 3 else 1}\n" for t, i, j in EDGES if t != 6)
    series = read(content, kind="network", drop_missing=True, fill_zeros=True).series
    assert (list(series.index), series[6].sum()) == ([1, 2, 4, 5, 6, 7, 8, 9, 10], 0)


MATRICES = objspace.simulate.caw(12, 0)
STACKED = pd.concat(
    [pd.DataFrame(m, ["x", "y"], ["x", "y"]) for m in MATRICES], keys=MONTHS[:12], names=["month", "of"]
)


@pytest.mark.parametrize("spelling", ["{}.{}", "cov_{}_{}", "cov({},{})", "{} - {}", None])
def test_matrices_by_their_names_or_stacked(spelling):
    frame = STACKED.iloc[RNG.permutation(24)]
    if spelling:
        entries = {spelling.format("xy"[i], "xy"[j]): MATRICES[:, i, j] for i, j in ((0, 1), (0, 0), (1, 1))}
        frame = pd.DataFrame(entries | {"days": SHUFFLE[:12]}, MONTHS[:12])
        assert "--space spd:log-euclidean" in str(read(frame.to_csv()))
    np.testing.assert_allclose(values(read(frame.to_csv(), kind="matrix")), MATRICES.reshape(12, 4))


LIFE = "Year Age dx\n" + "".join(
    f"{y} {a} {V[t, a]}\n" for t, y in enumerate([*range(1950, 1954), "1954-", "1954+", 1955]) for a in (0, 1)
)
TIMES = RNG.choice(np.arange(150, 4000), N, replace=False)
ASKED = {
    "years across": (
        "land,code," + ",".join(f"{y} [YR{y}]" for y in YEARS) + "\n" + rows(["A,aa", "B,bb"], V.T),
        {},
        0,
        V,
    ),
    "dates across": (
        ",id,Lat," + ",".join(DAYS.strftime("%m/%d/%y")) + "\n" + rows(["0,a,1.5", "1,b,7.1"], V.T),
        {},
        0,
        V,
    ),
    "Unix times across": ("name," + ",".join(map(str, DAYS.as_unit("s").asi8)) + "\n" + rows("ab", V.T), {}, 0, V),
    "two long rows among titles and notes": (
        "Prices\n" + rows(["name", "a", "b"], [YEARS, *V.T], ";").replace(".", ",") + "Source: us\nProvisional\n",
        {},
        0,
        V,
    ),
    "a second table": (dated() + "\nBy year\nyear,u,v\n" + rows(YEARS, -V), {}, 1, -V),
    "a wider second table": (dated() + "year,u,v,w\n" + rows(YEARS, np.c_[V, V[:, 0]]), {}, 0, V),
    "the same header under a new title": (dated() + "Equal weights\n" + dated(-V), {}, 1, -V),
    "how long it took": ("time,u,v\n" + rows(TIMES), {}, 1, np.c_[TIMES, V]),
    "station numbers": ("10382,10147\n" + "".join(f"{u},{v}\n" for u, v in V), {}, 0, V),
    "an error mark": (holed("#REF!"), {}, 0, WHOLE),
    "a mark with a space": (holed("no data"), {}, 0, WHOLE),
    "bounds, not values": (dated([[u, f"<{abs(v)}", v] for u, v in V], "date,u,b,v"), {}, 0, V),
    "a condition on an empty cell": (holed(""), {"where": "u>-99"}, 0, WHOLE),
    "a name twice": (dated(np.c_[V, V[:, 1]], "date,u,v,v"), {}, 0, V),
    "a name twice, both wanted": (dated(header="date,u,u"), {}, 1, V),
    "two series": (
        "date,site,u,v\n" + rows(f"{d},it's a" for d in DAYS.date) + rows((f"{d},b" for d in DAYS.date), -V),
        {},
        0,
        V,
    ),
    "a year in two territories": (LIFE, {}, 0, V[[0, 1, 2, 3, 5, 6]]),
    "a total among the ages": (
        "year,age,n\n" + "".join(f"{y},0,{u}\n{y},1,{v}\n{y},Total,9\n" for y, (u, v) in zip(YEARS, V, strict=True)),
        {"by": "age"},
        0,
        V,
    ),
    "which columns are the ends": (
        "day,x,a,b\n" + "".join(f"{t},{50 + i},{i},{j}\n" for t, i, j in EDGES),
        {"kind": "network"},
        0,
        (GRAPHS * (50 + np.minimum.outer(range(5), range(5)))).reshape(10, -1),
    ),
}
VALUE = r"(?:'[^']*'|\"'\")+|(?!to |for |leaves |keeps |or |if |--)[^\s;]*[^\s;,]"
ADVICE = re.compile(rf"(?:--[a-z-]+(?:=\S+| (?:{VALUE}))?|'--missing=[^']*')(?: --drop-missing)?")


@pytest.mark.parametrize("name", ASKED)
def test_following_the_advice_gives_the_right_values(name):
    content, options, choice, expected = ASKED[name]
    with pytest.raises(InvalidSeriesError) as asked:
        read(content, **options)
    words = shlex.split(ADVICE.findall(str(asked.value))[choice])
    given = {key: value for key, value in reading.among(command.make_context("test", words).params).items() if value}
    if "where" in given and "where" in options:
        given["where"] = [*given["where"], options["where"]]
    np.testing.assert_allclose(values(read(content, **options | given)), expected)


def test_a_formula_without_a_value_is_named_unless_it_is_a_total():
    cells = [["date", "u", "v"], *([d, *row] for d, row in zip(DAYS.date, V.tolist(), strict=True))]
    np.testing.assert_allclose(values(read(workbook([*cells, ["Total", "=SUM(B2:B9)", "=SUM(C2:C9)"]]))), V)
    cells[5][2] = "=B6*2"
    with pytest.raises(InvalidSeriesError, match="row 6, column 'v': this formula has no saved value"):
        read(workbook(cells), drop_missing=True)


def test_a_structured_array_is_ordered_by_its_times():
    np.savez(out := BytesIO(), time=SHUFFLE, rows=np.rec.fromarrays(V[SHUFFLE].T, names="u,v"))
    np.testing.assert_allclose(values(read(out.getvalue())), V)


def test_every_row_and_column_is_accounted_for():
    body = rows(
        (f"{t},{d},north" for t, d in enumerate(pd.bdate_range("2021", periods=N).date)),
        [[f"${u}", v, v] for u, v in V],
    )
    text = str(read(f"A title\nid,date,site,u,v,w\n,,,usd,m,m\n{body}Total,,,1,2,3\nSource: us\n", exclude="w"))
    for part in (
        "left out: id (only counts the time), site (text), w (as asked).",
        "1 above the table, 1 of units or codes under its header, 1 below it",
        "Read u as numbers, without their $.",
        "totals or averages: row(s) 40.",
    ):
        assert part in text
    assert "irregular" not in text


def test_a_column_that_counts_can_be_asked_for_by_name():
    assert list(read(dated(np.c_[V[:, 0], range(N)])).series.columns) == ["u"]
    assert list(read(dated(np.c_[V[:, 0], range(N)]), columns="u,v").series.columns) == ["u", "v"]


def test_categories_from_a_file(cli, tmp_path):
    states = RNG.choice(["none", "NA", "01", "1"], N)
    (tmp_path / "f.csv").write_text("date,state\n" + rows(DAYS.date, states[:, None]))
    result = objspace.load_result(cli("test", tmp_path / "f.csv", "--space", "category:discrete", "--json")[1])
    assert result.statistic == pytest.approx(objspace.test(states, "category:discrete").statistic)


def test_reading_in_threads_leaves_the_warning_filters_alone():
    before, book = list(warnings.filters), workbook([["u", "v"], *V.tolist()])
    threads = [
        threading.Thread(target=lambda c=c: [read(c) for _ in range(10)]) for c in (book, book, dated(), dated())
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert warnings.filters == before


def test_a_file_that_cannot_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr("objspace.runtime.memory.available", lambda: 10**9)
    with pytest.raises(MemoryError, match="Reading 240 MB needs 1.9 GB"):
        source.require_room(240 * 10**6)


@pytest.mark.parametrize("options", [{}, {"drop_missing": True}])
def test_a_column_that_is_blank_in_every_row_is_left_out_and_named(options):
    data = read(dated([[u, "", v] for u, v in V], "date,u,remark,v"), **options)
    np.testing.assert_allclose(data.series, V)
    assert "Columns left out: remark" in str(data)
