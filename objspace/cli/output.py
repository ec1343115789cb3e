"""What a command does with its result: the summary, and the files that it writes."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

import objspace
from objspace._utils.files import write_atomically
from objspace.cli.inputs import Job
from objspace.cli.terminal import say, say_json

PICTURE_FORMATS = (".png", ".svg", ".pdf")
MOST_PICTURED = 400  # observations in the report's picture of the distances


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


def show(result: Any, job: Job, level: float, as_json: bool, plot: str | None, report: str | None) -> None:
    if as_json:
        say_json(result)
    else:
        say(result.summary(level))
    if plot:
        save_plot(result.plot, plot)
    if report:
        title = f"Serial independence of {job.name}"
        objspace.write_report(result, report, title=title, about=job.about, level=level, **_pictured(result, job))


def _pictured(result: Any, job: Job) -> dict[str, Any]:
    """The distances between evenly spaced observations: a picture has no room for more."""
    space = job.spaces[result._pictured_space()]
    objects, step = space.validate(job.series), math.ceil(result.n / MOST_PICTURED)
    times = job.series.index if hasattr(job.series, "iloc") else range(result.n)
    return {"distances": space.pairwise(objects[::step]), "times": times[::step]}


def save_plot(draw: Callable[[], Any], path: str) -> None:
    """Save the figure or axes that `draw` returns, without a screen."""
    import matplotlib

    matplotlib.use("agg")
    picture = BytesIO()
    draw().figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=110)
    write_atomically(path, picture.getvalue())
