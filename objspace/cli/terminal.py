"""What a command prints."""

import json
import sys
from typing import Any

import click

from objspace._utils.text import harmless


def say(text: str, *, error: bool = False) -> None:
    """Print text. A file's names must not steer the terminal, nor fail on its encoding."""
    encoding = (sys.stderr if error else sys.stdout).encoding or "utf-8"
    click.echo(harmless(text).encode(encoding, "backslashreplace").decode(encoding), err=error)


def say_json(value: Any) -> None:
    from objspace._utils.strict_json import plain

    say(json.dumps(plain(value), allow_nan=False))
