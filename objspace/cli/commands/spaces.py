"""`objspace spaces`"""

import click

import objspace
from objspace.cli import flags
from objspace.cli.terminal import say, say_json


@click.command()
@flags.json
def spaces(as_json: bool) -> None:
    """List the spaces, with type, package and options."""
    from objspace.results.summary import aligned

    found = objspace.list_spaces()
    if as_json:
        say_json(found)
    else:
        rows = [(info.name, info.negative_type, info.package, ", ".join(info.options)) for info in found]
        say("\n".join(aligned([("space", "negative type", "package", "options"), *rows], "<")))
