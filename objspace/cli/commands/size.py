"""`objspace size`"""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import click

import objspace
from objspace.cli import flags
from objspace.cli.flags import flag

if TYPE_CHECKING:
    from objspace.cli.inputs import Job

own = flags.Group(
    click.Argument(["others"], nargs=-1),
    flag("--chains each", "COLUMN", "Which of a sampler's chains each row is from. A column called chain is found."),
    flag("--burn-in", "COUNT", "Leave out this many first draws of each chain.", type=click.IntRange(0)),
    flag("--confidence", "CHANCE", "That of the interval. Default: 0.9.", type=click.FloatRange(0, 1, True, True)),
    flag("--seed rng", "NUMBER", "It picks the pairs that are measured. Default: 0.", type=click.IntRange(0)),
    flags.workers,
)


@flags.preparing
@flags.reading
@flags.output
@flags.model
@own
@flags.series
@click.command(cls=flags.Command)
def size(**given: Any) -> None:
    """Say how many independent observations FILE is worth.

    It also gives the spacing at which two are nearly independent, and whether a sampler's chains agree. Several files
    are the chains.
    """
    from objspace.cli import output

    files = [given["file"], *given["others"]]
    if len({output.identity_of(file) for file in files if file}) < len(given["others"]) + bool(given["file"]):
        raise click.UsageError("a file is given twice; each must be another chain")
    for file in files:
        output.check_paths(given | {"file": file})
    jobs = [_read(given | {"file": file}, named=len(files) > 1) for file in files]
    job, given = jobs[0][0], given | {"each": jobs[0][1]}
    chains: dict[str, Any] = {}
    for name, (each, column) in zip(_names(files), jobs, strict=True):
        within = {"": each.series} if column is None else each.series
        chains |= {f"{name} {chain}".strip(): _all_read(chain, series) for chain, series in within.items()}
    arguments = {"series": job.series, "model": job.model}
    if given["each"] is not None or given["others"]:
        arguments = {"chains": chains, "model": job.model if given["each"] is None else next(iter(job.model.values()))}
    options = flags.arguments(given, "confidence", "burn_in")
    result = objspace.effective_size(space=job.spaces[0], **arguments, **options)
    name, about = ", ".join(each.name for each, _ in jobs), [line for each, _ in jobs for line in each.about]
    output.show(result, attrs.evolve(job, name=name, about=about), given)


def _read(given: dict[str, Any], named: bool) -> tuple["Job", str | None]:
    """One file, and the column that names its chains, if it has one."""
    from objspace.cli import inputs
    from objspace.errors import blaming
    from objspace.io.draws import SeveralChainsError

    with blaming(given["file"]) if named else nullcontext():
        try:
            return inputs.load_in_one_space(given), given["each"]
        except SeveralChainsError as error:
            if given["file"] == "-":
                raise click.UsageError(f"give --chains {error.column}, since standard input is read once") from None
            return inputs.load_in_one_space(given | {"each": error.column}), error.column


def _names(files: list[str]) -> list[str]:
    """As short as tells them apart."""
    if len(files) == 1:
        return [""]
    stems = [Path(file).stem for file in files]
    return stems if len(set(stems)) == len(files) else files


def _all_read(name: str, chain: Any) -> Any:
    if isinstance(chain, Exception):
        raise ValueError(f"chain {name}: {chain}")
    return chain
