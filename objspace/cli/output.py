"""What a command does with its result: the summary, and the files that it writes."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

import objspace
from objspace._utils.files import write_atomically
from objspace._utils.quiet import quiet
from objspace.cli import flags, spelling
from objspace.cli.inputs import Job
from objspace.cli.terminal import say, say_json
from objspace.runtime.blas import serial_blas
from objspace.series.conversion import as_series

PICTURE_FORMATS = (".png", ".svg", ".pdf")
MOST_PICTURED = 400  # observations in the report's picture of the distances


def check_paths(given: dict[str, Any], source: str = "file") -> None:
    """Refuse, before any work, an output that cannot be written or that would replace the input."""
    taken = {} if given[source] is None else {identity_of(given[source]): "the input"}
    for flag in ("plot", "report", "csv", "pvalues"):
        name = given.get(flag)
        if name is None or (flag, name) == ("csv", "-"):
            continue
        if identity_of(name) in taken:
            raise ValueError(f"--{flag} {name} would overwrite {taken[identity_of(name)]}")
        taken[identity_of(name)] = f"the output of --{flag}"
        folder = Path(name).resolve().parent
        if not folder.is_dir() or not os.access(folder, os.W_OK):
            raise ValueError(f"--{flag} {name}: the folder {folder} does not exist or cannot be written")
        if flag == "plot" and Path(name).suffix.lower() not in PICTURE_FORMATS:
            raise ValueError(f"--plot {name}: the name must end in {', '.join(PICTURE_FORMATS)}")


def identity_of(name: str) -> object:
    """The same for two names of one file, through links or redirected input too."""
    with suppress(OSError):
        status = os.fstat(0) if name == "-" else Path(name).stat()
        if status.st_ino:  # some network drives give every file 0
            return status.st_dev, status.st_ino
    return Path(name).resolve()


@serial_blas()  # or the pictures would use every core, whatever --workers says
def show(result: Any, job: Job, given: dict[str, Any]) -> None:
    table = None if given.get("csv") is None else result.to_csv(None if given["csv"] == "-" else given["csv"])
    if given["as_json"]:
        say_json(result)
    elif given.get("csv") == "-":
        say(str(table).rstrip("\n"))
    else:
        summary = result._summary(result._level(given.get("level")))
        say(summary.text())
        if summary.next_step is not None:
            say(f"or:\n  {spelling.next_command(summary.next_step, result._pictured_space(), given, job.ragged)}")
    if given["plot"]:
        save_plot(lambda: objspace.plot.overview(result), given["plot"])
    if given["report"]:
        about = [*job.about, f"Command: {spelling.this_command(given)}"]
        matrix = {} if result._is_of_a_pair or flags.for_many(given) or given.get("others") else _pictured(result, job)
        objspace.write_report(result, given["report"], title=f"{job.name}: {result._question}", about=about, **matrix)


def _pictured(result: Any, job: Job) -> dict[str, Any]:
    """The distances between evenly spaced observations: a picture has no room for more."""
    space, container = job.spaces[result._pictured_space()], as_series(job.series).container
    shown = np.arange(0, container.n, step := math.ceil(container.n / MOST_PICTURED))
    with quiet():  # the test has given them
        if result._is_linear_in_n() and space.reads != "distances":
            objects = space.validate(container.take(shown))
        else:
            objects = space.validate(job.series)[::step]
    return {
        "distances": space.pairwise(objects),
        "times": shown if container.labels is None else container.labels[shown],
    }


def save_plot(draw: Callable[[], Any], path: str) -> None:
    """Save the figure or axes that `draw` returns, without a screen."""
    import matplotlib

    matplotlib.use("agg")
    picture = BytesIO()
    draw().figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=110)
    write_atomically(path, picture.getvalue())
