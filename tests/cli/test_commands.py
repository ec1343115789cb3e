import json
import os
import pty
import shlex
import signal
import subprocess
import sys
import termios
import threading
import time
from contextlib import suppress
from io import StringIO

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import prepare, simulate

COMMAND = [sys.executable, "-m", "objspace"]


@pytest.fixture
def frame(rng):
    return pd.DataFrame(rng.gamma(5, size=(120, 3)), pd.date_range("2020", periods=120, name="date"), list("abc"))


@pytest.fixture
def file(frame, tmp_path):
    frame.to_csv(path := tmp_path / "data.csv")
    return path


def test_json_is_the_librarys_result_and_alone_on_stdout(cli, file):
    flags = ["--statistic", "ks", "--method", "bootstrap", "--resamples", 49, "--max-lag", 9, "--seed", 3]
    status, out, err = cli("test", file, "--space", "functional:l2", "--option", "grid=0,1,5", "--json", *flags)
    space = objspace.get_space("functional:l2", grid=[0, 1, 5])
    expected = objspace.test(
        objspace.io.read(file).series, space, statistic="ks", method="bootstrap", n_resamples=49, max_lag=9, rng=3
    )
    assert (status, json.loads(out)) == (0, expected.to_dict())
    assert "Time column: 'date'" in err


@pytest.mark.parametrize("name", objspace.datasets.NAMES)
def test_examples(cli, name):
    dataset = objspace.datasets.load(name)
    status, out, _ = cli("test", "--example", name, "--seed", 1)
    assert status == 0
    assert dataset.credit in out
    assert objspace.test(dataset.series, dataset.space, rng=1).summary() in out


def test_preparing_steps(cli, file, frame):
    flags = ["--log-returns", "--covariance", "week", "--shrinkage", 0.1, "--drop-incomplete", "--json"]
    result = objspace.load_result(cli("test", file, "--space", "spd:cholesky", *flags)[1])
    matrices = prepare.covariances(prepare.log_returns(frame), period="week", shrinkage=0.1, drop_incomplete=True)
    assert result.statistic == pytest.approx(objspace.test(matrices, "spd:cholesky").statistic)


@pytest.mark.parametrize(("header", "form"), [([20, 30, 50], "histogram"), ([0, 1, 2], None), (list("abc"), None)])
def test_numeric_headers_are_a_support(cli, file, frame, header, form):
    frame.set_axis(header, axis=1).to_csv(file)
    result = objspace.load_result(cli("test", file, "--space", "distribution:w2", "--json")[1])
    space = objspace.get_space("distribution:w2", **({"form": form, "support": header} if form else {}))
    assert result.statistic == pytest.approx(objspace.test(frame, space).statistic)


@pytest.mark.parametrize(
    "command",
    [
        ["test"],
        ["test", "--space", "vector:manhattan", "--space", "functional:l2", "--statistic", "adaptive"],
        ["adcv"],
        ["diagnose"],
    ],
)
def test_pictures_and_reports_are_written(cli, file, tmp_path, command):
    status, _, _ = cli(*command, file, "--plot", tmp_path / "out.png", "--report", tmp_path / "out.html")
    assert status == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
    assert "Distance between observations" in (tmp_path / "out.html").read_text("utf-8")
    assert {path.name for path in tmp_path.iterdir()} == {"data.csv", "out.png", "out.html"}


def test_the_input_is_never_overwritten(cli, file, tmp_path):
    before = file.read_bytes()
    (tmp_path / "link.html").symlink_to(file)
    os.link(file, tmp_path / "same.png")
    for flag, name in (("--report", file), ("--report", tmp_path / "link.html"), ("--plot", tmp_path / "same.png")):
        status, _, err = cli("test", file, flag, name)
        assert (status, "would overwrite the input" in err) == (2, True)
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--space", "spd:logeuclid"], "Did you mean"),
        (["--space", "spd:cholesky"], "observation 3 (2020-01-04): the matrix is not positive definite"),
        (["--option", "power"], "key=value"),
        (["--option", "pow=1"], "no option 'pow'"),
        (["--max-lag", 500], "at most 116"),
        (["--resamples", 0], "--resamples"),
        (["--resamples", 10**12], "GB of memory"),
        (["--statistic", "adaptive", "--method", "bootstrap"], "permutation only"),
        (["--time", "when"], "no column 'when'"),
        (["--start", "soon"], "no bound of time"),
        (["--plot", "absent/out.png"], "does not exist"),
        (["--plot", "out.doc"], "must end in"),
        (["--example", "emg"], "not both"),
    ],
)
def test_an_error_is_one_plain_message(cli, file, arguments, message):
    status, _, err = cli("test", file, *arguments)
    assert status == 2
    assert message in err
    assert "Traceback" not in err


def test_a_missing_file(cli):
    assert cli("test", "absent.csv") == (2, "", "error: absent.csv: No such file or directory\n")


def test_a_files_text_cannot_steer_the_terminal(cli, file, frame):
    frame.rename(columns={"a": "\x1b]0;x\x07"}).to_csv(file)
    assert r"\x1b]0;x\x07" in cli("test", file)[1]


def test_spaces(cli):
    rows = [line.split() for line in cli("spaces")[1].splitlines()]
    assert ["distribution:w1", "negative", "objspace", "form,", "support,", "power"] in rows
    assert [row["name"] for row in json.loads(cli("spaces", "--json")[1])] == [
        info.name for info in objspace.list_spaces()
    ]


def test_power(cli, tmp_path):
    flags = [
        "-n",
        40,
        "--replications",
        12,
        "--resamples",
        19,
        "--seed",
        1,
        "--workers",
        1,
        "--plot",
        tmp_path / "p.svg",
    ]
    status, out, _ = cli("power", "--model", "tar", "--test", "cvm", "--test", "ljung_box:lags=2", *flags)
    expected = objspace.power_study(simulate.tar, n=40, replications=12, n_resamples=19, rng=1, workers=1)
    table = pd.read_csv(StringIO(out))
    assert (status, list(table["test"])) == (0, ["cvm", "ljung_box:lags=2"])
    assert table["rejection_rate"][0] == pytest.approx(expected["rejection_rate"][0], abs=1e-4)


def test_standard_input(file):
    done = subprocess.run([*COMMAND, "test", "-", "--json"], input=file.read_bytes(), capture_output=True, check=True)
    assert json.loads(done.stdout)["n"] == 120


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "objspace", "--help"], capture_output=True, text=True, check=True
    )
    assert "adcv" in done.stdout
    assert "numpy" not in done.stderr


def test_long_work_shows_progress_and_stops_on_ctrl_c(tmp_path, rng):
    np.save(tmp_path / "long.npy", rng.normal(size=1900))
    arguments = [*COMMAND, "test", tmp_path / "long.npy", "--max-lag", "30", "--resamples", "500000"]
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    # A shell starts background jobs with SIGINT ignored, and the child would inherit that.
    with subprocess.Popen(
        arguments, stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        os.close(terminal)
        try:
            seen = b""
            while b"permutations" not in seen:
                seen += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            process.wait(120)
            with suppress(OSError):  # which is how a terminal ends
                while more := os.read(screen, 4096):
                    seen += more
        finally:
            process.kill()
            os.close(screen)
    assert (process.returncode, b"interrupted" in seen, b"Traceback" in seen) == (130, True, False)


def test_no_bar_goes_into_a_pipe(cli, monkeypatch):
    monkeypatch.setattr("objspace.runtime.parallel.PROGRESS_DELAY", 1e-9)
    monkeypatch.setattr("tqdm.tqdm", None)
    assert cli("test", "--example", "elnino")[0::2] == (0, "")


class Trace:
    name, strong_negative_type, reads = "mine:trace", False, "matrix"

    def validate(self, series):
        return objspace.kit.as_array(series)

    def distance(self, a, b):
        return abs(np.trace(a - b))


@pytest.mark.usefixtures("registry")
@pytest.mark.parametrize("others", [[], ["--space", "vector:euclidean"]])
def test_a_third_party_space_declares_that_it_reads_matrices(cli, file, others, rng):
    objspace.register_space(Trace.name, Trace)
    matrices = simulate.caw(30, rng)
    pd.DataFrame(matrices.reshape(-1, 4)[:, [0, 1, 3]], columns=["A_A", "A_B", "B_B"]).to_csv(file)
    result = objspace.load_result(cli("test", file, *others, "--space", Trace.name, "--json")[1])
    own = result.results[1] if others else result
    assert own.statistic == pytest.approx(objspace.test(np.trace(matrices, axis1=1, axis2=2)).statistic)


def test_the_flags_of_a_model(cli, file, frame):
    flags = [
        "--period",
        "week",
        "--breaks",
        "2020-03",
        "--covariates",
        "c",
        "--order",
        1,
        "--components",
        1,
        "--seed",
        1,
    ]
    model = objspace.Model(trend=2, period="week", breaks=[60], covariates=frame["c"], order=1, components=1)
    for command, call in (("test", objspace.test), ("adcv", objspace.adcv)):
        result = objspace.load_result(cli(command, file, "--trend", 2, *flags, "--json")[1])
        expected = call(frame[["a", "b"]], model=model, rng=1)
        assert (result.adcv, result.model.description) == (pytest.approx(expected.adcv), expected.model.description)
    for arguments in (["--trend", file], [file, "--trend"]):
        assert objspace.load_result(cli("test", *arguments, "--json")[1]).model.trend == 7


@pytest.mark.parametrize(
    ("flags", "terms"),
    [
        ("--order 1,7,8 --volatility", {"order": [1, 7, 8], "volatility": True}),
        ("--order 7,", {"order": [7]}),
        ("--memory 1,5,22", {"memory": [1, 5, 22]}),
        ("--components 1 --memory", {"memory": True, "components": 1}),
        ("--period week --period month", {"period": ["week", "month"]}),
        ("--period week,30.4 --harmonics none,2", {"period": ["week", 30.4], "harmonics": [None, 2]}),
    ],
)
def test_the_flags_of_lags_memory_volatility_and_seasons(flags, terms, cli, file, frame):
    expected = objspace.test(frame, model=objspace.Model(**terms), n_resamples=19, rng=1)
    out = cli("test", *flags.split(), file, "--resamples", 19, "--seed", 1)[1]
    assert expected.summary() in out
    again = objspace.load_result(cli(*out.splitlines()[-1].split()[1:], "--resamples", 999, "--json")[1])
    assert again.model.description == expected.model.description


def test_covariates_of_a_long_table(cli, file, frame):
    long = frame.melt("c", ignore_index=False)
    long.to_csv(file)
    flags = ["--by", "variable", "--value", "value", "--covariates", "c", "--json"]
    expected = objspace.test(frame[["a", "b"]], model=objspace.Model(covariates=frame["c"]))
    assert objspace.load_result(cli("test", file, *flags)[1]).adcv == pytest.approx(expected.adcv)
    long.assign(c=range(240)).to_csv(file)
    assert "one value for each time" in cli("test", file, *flags)[2]


def test_escape_codes_reach_no_usage_error_summary_or_report(cli, file, frame, tmp_path):
    frame.rename(columns={"c": "\x1b[2Jc"}).to_csv(file)
    said = (
        cli("test", file, "\x1b[2J")[2]
        + cli("test", file, "--covariates", "\x1b[2Jc", "--report", tmp_path / "r.html")[1]
    )
    summary = objspace.test(frame["a"], model=objspace.Model(covariates=frame["b"].rename("\x1b[2J"))).summary()
    for text in (said, summary, (tmp_path / "r.html").read_text("utf-8")):
        assert (r"\x1b[2J" in text, "\x1b" in text) == (True, False)


def test_matrix_entries_without_a_space_and_a_study_without_end(cli, file, frame):
    frame.set_axis(["A_A", "A_B", "B_B"], axis=1).to_csv(file)
    assert "try --space spd:log-euclidean" in cli("test", file)[2]
    assert "the most that a study takes" in cli("power", "--model", "iid", "--replications", 10**9)[2]


def test_the_end_of_some_file_is_no_interrupt(cli, monkeypatch):
    def fail(*_, **__):
        raise EOFError("ran out of input")

    monkeypatch.setattr(objspace, "test", fail)
    status, _, err = cli("test", "--example", "elnino")
    assert (status, err.strip()) == (2, "error: EOFError: ran out of input")


def test_the_reports_picture_keeps_to_the_workers(cli, registry, tmp_path, rng):
    threads = set()

    class Watched(type(objspace.get_space("vector:manhattan").base)):
        def cross(self, first, second):
            threads.add(threading.get_ident())
            return super().cross(first, second)

    objspace.register_space("watched", Watched)
    np.save(tmp_path / "x.npy", rng.normal(size=(60, 2)))
    assert (
        cli("test", tmp_path / "x.npy", "--space", "watched", "--workers", 1, "--report", tmp_path / "r.html")[0] == 0
    )
    assert threads == {threading.get_ident()}


def test_reading_keeps_to_the_workers(cli, monkeypatch, tmp_path, rng):
    threads, parse = set(), pd.read_csv

    def watched(*arguments, **settings):
        threads.add(threading.get_ident())
        time.sleep(0.05)
        return parse(*arguments, **settings)

    np.savetxt(tmp_path / "x.csv", rng.normal(size=(60, 2)), delimiter=",")
    monkeypatch.setattr("objspace.io.formats.text.PARALLEL_BYTES", 0)
    monkeypatch.setattr(pd, "read_csv", watched)
    assert (cli("test", tmp_path / "x.csv", "--workers", 1)[0], len(threads)) == (0, 1)


@pytest.mark.parametrize(
    ("spelling", "typed", "position"),
    [
        ("%d/%m/%Y", "03/04/2020", 93),
        ("%m/%d/%Y", "03/04/2020", 63),
        ("%d.%m.%y", "3/4/2020", 93),
        ("%d-%m-%Y", "03-04-20 12:00", 94),
        ("%d/%m/%Y", "04/13/2020", 103),
        ("%d/%m/%Y", "2020-03-04", 63),
    ],
)
def test_breaks_are_spelled_as_the_files_dates_are(cli, file, frame, spelling, typed, position):
    frame.to_csv(file, date_format=spelling)
    _, out, err = cli("test", file, "--breaks", typed, "--json", "--resamples", 99)
    assert objspace.load_result(out).model.breaks == (position,)
    assert "warning" not in err


def test_a_break_stays_ambiguous_beside_dates_that_start_with_the_year(cli, file):
    assert "is ambiguous" in cli("test", file, "--breaks", "03/04/2020", "--resamples", 99)[2]


@pytest.mark.parametrize("flags", [["--trend", "1"], ["--period", "11", "--harmonics", "1"]])
def test_the_next_diagnosis_keeps_the_model(flags, cli):
    _, out, _ = cli("adcv", "--example", "elnino", "--resamples", 19, *flags)
    command = shlex.split(out.strip().splitlines()[-1])
    assert command[:2] + command[-len(flags) :] == ["objspace", "diagnose", *flags]
    status, out, _ = cli(*command[1:], "--resamples", 19, "--seed", 1)
    assert (status, "linear trend" in out or "season of 11" in out) == (0, True)
