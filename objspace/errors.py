"""What objspace raises and warns."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_muted = ContextVar("muted", default=False)
_INSIDE = ("objspace", "functools", "contextlib")  # our modules, and those of our decorators


class InvalidSeriesError(ValueError):
    """The series cannot be tested as it is.

    `cause` says why. `position` is the observation at fault, counted from 0, if there is one; its `label`
    is filled in from the index of pandas input.
    """

    def __init__(self, cause: str, position: int | None = None, label: object = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.position = None if position is None else int(position)
        self.label = label

    def __str__(self) -> str:
        if self.position is None:
            return self.cause
        label = "" if self.label is None else f" ({repr(str(self.label))[1:-1]})"
        return f"observation {self.position}{label}: {self.cause}"


class NotANumberError(InvalidSeriesError):
    """An observation holds text, a date or another object where a number is needed."""

    held: type = object


class TooLargeError(MemoryError):
    """A job was refused before any work, and the message says what to do."""


class UnknownSpaceError(ValueError):
    """No space has this name."""


class DataWarning(UserWarning):
    """The test ran, but the data may not mean what it was taken to mean."""


class NegativeTypeWarning(UserWarning):
    """The space is not known to be of strong negative type, so the test can miss dependence."""


class PluginWarning(UserWarning):
    """A plugin, or one of its spaces, was left out."""


def warn(message: str, category: type[Warning] = DataWarning) -> None:
    """Warn at the line of the user's code that called into objspace or one of its plugins.

    Parameters
    ----------
    message
        What is in doubt, and what to do about it.
    category
        The class of the warning.

    Examples
    --------
    >>> import warnings
    >>> from objspace import kit
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     kit.warn("these look like degrees")
    >>> caught[0].category.__name__
    'DataWarning'
    """
    if _muted.get():
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_INSIDE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warned(notes: list[str], category: type[Warning] = DataWarning) -> list[str]:
    """Notes for a result that are serious enough to warn of too."""
    for note in notes:
        warn(note, category)
    return notes


@contextmanager
def blaming(part: str) -> Iterator[None]:
    """Say which part of the input an `InvalidSeriesError` is in."""
    try:
        yield
    except InvalidSeriesError as error:
        error.cause = f"in {part}, {error.cause}"
        raise


@contextmanager
def muted() -> Iterator[None]:
    """Silence `warn` in this thread alone, which the filters of `warnings` cannot do."""
    token = _muted.set(True)
    try:
        yield
    finally:
        _muted.reset(token)
