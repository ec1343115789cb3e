"""The command line. Nothing heavy is imported until a command runs, so that --help is quick."""

import atexit
import gc
import os
import sys
import warnings
from io import StringIO
from typing import NoReturn

import click

from objspace.cli.commands import commands
from objspace.cli.terminal import say
from objspace.errors import TooLargeError

__all__ = ["main"]

ERROR, INTERRUPTED = 2, 130
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run a command. An error is one plain message and exit status 2."""
    if arguments is None:  # the process is ours
        _collect_seldom()
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}", error=True)
        try:
            status = commands.main(arguments, "objspace", standalone_mode=False) or 0
        except click.ClickException as error:
            error.show(shown := StringIO())
            say(shown.getvalue().rstrip(), error=True)
            status = ERROR
        except (click.Abort, KeyboardInterrupt) as stop:
            if not isinstance(stop.__cause__, EOFError):  # click takes the end of any file for the user's wish to stop
                say("interrupted", error=True)
                os._exit(INTERRUPTED)  # threads in compiled code would hold up a normal exit
            say(f"error: {_plain(stop.__cause__)}", error=True)
            status = ERROR
        except Exception as error:
            say(f"error: {_plain(error)}", error=True)
            status = ERROR
    sys.exit(status)


def _collect_seldom() -> None:
    """Imports make many objects that all stay alive. Searching them for garbage takes much of a small test's time."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or they are all searched again, several times, on the way out


def _plain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError) and not isinstance(error, TooLargeError):
        return "there is not enough memory for this job; use a shorter series, or a larger machine"
    expected = isinstance(error, ValueError | ImportError | MemoryError | OSError | Warning)
    return "; ".join([str(error) if expected else f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())])
