"""In words: what was read from a file, and what was left out."""

from collections.abc import Sequence
from contextlib import suppress

from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError
from objspace.io.layouts import matrices
from objspace.io.layouts.objects import Objects
from objspace.io.roles import Settled
from objspace.io.table import Table, listing
from objspace.io.time.spacing import gap_note

MATRIX_ENTRIES = "These columns are named like the entries of matrices"


def describe(found: Objects, settled: Settled, left_out: str | None = None) -> list[str]:
    """What was read, and what became of each column and row that was not. Many series can share what is `left_out`."""
    times, options = found.series.index, settled.rows.options
    span = f"{times.name!r}, from {label_text(times[0])} to {label_text(times[-1])}"
    lines = [
        f"Read n = {len(times):,} observations, each {found.what}.",
        f"Time column: {span}." if settled.time else "No time column: the rows are taken in the file's order.",
        left_out or columns_left_out(found.used, settled),
    ]
    bounds = [f"{word} {time}" for word, time in (("from", options.start), ("to", options.end)) if time is not None]
    if options.where or bounds:
        lines.append(f"Rows kept: {'; '.join([*options.where, *bounds])}.")
    if settled.time and (gaps := gap_note(times)):
        lines.append(
            f"{gaps} --fill-zeros reads absent times as empty networks." if options.kind == "network" else gaps
        )
    if looks_like_matrices(found, settled):
        lines.append(f"{MATRIX_ENTRIES}; for covariances, give --space spd:log-euclidean.")
    return lines


def columns_left_out(used: Sequence[str], settled: Settled) -> str:
    table, spent = settled.whole, {*used, *settled.time}
    left_out: list[str] = []
    for name in [name for name in table.names if name not in spent]:
        shown = len(left_out) < 12 or name == table.names[-1]
        reason = settled.reasons.get(name) or (_kind_of_labels(table, name) if shown else None) or "not chosen"
        left_out.append(f"{name} ({reason})")
    return f"Columns left out: {listing(left_out, 12) or 'none'}."


def _kind_of_labels(table: Table, name: str) -> str | None:
    return "dates" if table.is_dated(name) else "text" if table.is_labels(name) else None


def looks_like_matrices(found: Objects, settled: Settled) -> bool:
    """Whether rows were read from columns that are named like a matrix's entries."""
    if settled.rows.options.kind != "rows" or found.series.ndim != 2:
        return False
    with suppress(InvalidSeriesError):
        return len(matrices.named_entries(found.used[:10_000])) >= 3
    return False
