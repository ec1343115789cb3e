"""Users' text that is shown must stay text."""

import os
import re
import shlex
import sys
from collections.abc import Sequence

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_MIDNIGHT = re.compile(r" 00:00:00(?:[-+]\d\d:\d\d)?\Z")


def harmless(text: object) -> str:
    """With the characters that steer a terminal, or reverse what follows, spelled out."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], str(text))


def typed(*words: object) -> str:
    """Flags and their values as they must be typed in this system's shell."""
    quoted = _quoted_for_windows if sys.platform == "win32" else shlex.quote
    return " ".join(quoted(str(word)) for word in words)


def _quoted_for_windows(word: str) -> str:
    """Double quotes serve both cmd and PowerShell, except for what either expands in them. Only cmd sets PROMPT."""
    if re.fullmatch(r"[\w./\\:=+-]+", word):
        return word
    if re.search('[%$`"\u201c-\u201e]', word) and "PROMPT" not in os.environ:
        return "'" + re.sub("['\u2018-\u201b]", r"\g<0>\g<0>", word) + "'"
    doubled = re.sub(r'(\\*)("|$)', r"\1\1\2\2", word)  # backslashes before a quote would escape it
    return '"' + doubled.replace("%", '"^%"') + '"'


def a_shape(shape: Sequence[int]) -> str:
    """With its article: a 3 x 3, but an 8 x 8."""
    article = "an" if shape[0] in (11, 18) or str(shape[0]).startswith("8") else "a"
    return f"{article} {' x '.join(map(str, shape))}"


def label_text(label: object) -> str:
    """A time as people write it: a date without its midnight."""
    return _MIDNIGHT.sub("", str(label))


def one_line(text: object) -> str:
    return " ".join(str(text).splitlines())


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def literal(text: object) -> str:
    """A user's label, which matplotlib must not read as mathematics."""
    return harmless(text).replace("$", r"\$")


def shortened(text: object, longest: int = 40) -> str:
    """The same on one line, without the middle of a long one."""
    line = " ".join(str(text).split())
    return literal(line if len(line) <= longest else f"{line[: longest // 2]}…{line[1 - longest // 2 :]}")


def function_name(function: object) -> str:
    """That of a user's function, of the one in a `functools.partial`, or else of its class."""
    return str(getattr(getattr(function, "func", function), "__name__", type(function).__name__))
