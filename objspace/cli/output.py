"""What a command prints and writes."""

import json
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import objspace
from objspace._files import write_atomically
from objspace._json import plain

if TYPE_CHECKING:
    from objspace.cli.inputs import Job

PICTURE_FORMATS = (".png", ".svg", ".pdf")
MOST_PICTURED = 400  # observations in the report's picture of the distances
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str, *, error: bool = False) -> None:
    """Print text. A file's names must not steer the terminal, nor fail on its encoding."""
    encoding = (sys.stderr if error else sys.stdout).encoding or "utf-8"
    harmless = _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)
    click.echo(harmless.encode(encoding, "backslashreplace").decode(encoding), err=error)


def say_json(value: Any) -> None:
    say(json.dumps(plain(value), allow_nan=False))


def say_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def check_paths(source: str | None, **outputs: str | None) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace the input."""
    taken = {} if source is None else {_identity(source): "the input"}
    for flag, name in outputs.items():
        if name is None:
            continue
        if _identity(name) in taken:
            raise ValueError(f"--{flag} {name} would overwrite {taken[_identity(name)]}")
        taken[_identity(name)] = f"the output of --{flag}"
        folder = Path(name).resolve().parent
        if not folder.is_dir() or not os.access(folder, os.W_OK):
            raise ValueError(f"--{flag} {name}: the folder {folder} does not exist or cannot be written")
        if flag == "plot" and Path(name).suffix.lower() not in PICTURE_FORMATS:
            raise ValueError(f"--plot {name}: the name must end in {', '.join(PICTURE_FORMATS)}")


def _identity(name: str) -> object:
    """The same for two names of one file, through links or redirected input too."""
    with suppress(OSError):
        status = os.fstat(0) if name == "-" else Path(name).stat()
        return status.st_dev, status.st_ino
    return Path(name).resolve()


def show(result: Any, job: "Job", level: float, as_json: bool, plot: str | None, report: str | None) -> None:
    if as_json:
        say_json(result)
    else:
        say(result.summary(level))
    if plot:
        save_plot(result, plot)
    if report:
        title = f"Serial independence of {job.name}"
        objspace.write_report(result, report, title=title, about=job.about, level=level, **_pictured(result, job))


def _pictured(result: Any, job: "Job") -> dict[str, Any]:
    """The distances between evenly spaced observations: a picture has no room for more."""
    space = job.spaces[result.results.index(result.strongest) if len(job.spaces) > 1 else 0]
    objects, step = space.validate(job.series), -(-result.n // MOST_PICTURED)
    times = job.series.index if hasattr(job.series, "iloc") else range(result.n)
    return {"distances": space.pairwise(objects[::step]), "times": times[::step]}


def save_plot(result: Any, path: str) -> None:
    """Draw a result, or a power study's table, without a screen."""
    import matplotlib

    matplotlib.use("agg")
    drawn: Any = objspace.plot.power(result) if hasattr(result, "iloc") else result.plot()
    picture = BytesIO()
    drawn.figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=110)
    write_atomically(path, picture.getvalue())
