"""What a command prints."""

import json
import re
import sys
from typing import Any

import click

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str, *, error: bool = False) -> None:
    """Print text. A file's names must not steer the terminal, nor fail on its encoding."""
    encoding = (sys.stderr if error else sys.stdout).encoding or "utf-8"
    harmless = _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)
    click.echo(harmless.encode(encoding, "backslashreplace").decode(encoding), err=error)


def say_json(value: Any) -> None:
    from objspace._utils.strict_json import plain

    say(json.dumps(plain(value), allow_nan=False))
