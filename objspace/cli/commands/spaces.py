"""`objspace spaces`"""

import click

import objspace
from objspace.cli import flags
from objspace.cli.terminal import say, say_json

NEGATIVE_TYPE = "Where the negative type is strong, the test can find any dependence between pairs; elsewhere, not all."


@click.command(params=[flags.json])
def spaces(as_json: bool) -> None:
    """List the spaces for each kind of data, with their options."""
    from objspace.results.summary import aligned

    found = objspace.list_spaces()
    if as_json:
        say_json(found)
        return
    rows = [(info.name, info.negative_type, info.package, ", ".join(info.options)) for info in found]
    header, *lines = aligned([("space", "negative type", "package", "options"), *rows], "<<<<")
    say(f"  {header}")
    for purpose in dict.fromkeys(info.used_for for info in found):
        say(f"\n{purpose}")
        say("\n".join(f"  {line}" for info, line in zip(found, lines, strict=True) if info.used_for == purpose))
    say(f"\n{NEGATIVE_TYPE}")
