"""What a result says, as data. The terminal, the notebook and the report all render it."""

import textwrap
from collections.abc import Mapping, Sequence
from importlib.resources import files

import attrs

WIDTH = 100


@attrs.frozen
class Summary:
    """A verdict, sentences that explain it, named facts, reasons for care, and a table under its header."""

    verdict: str
    findings: Sequence[str]
    facts: Mapping[str, str]
    notes: Sequence[str]
    table: Sequence[Sequence[str]] = ()

    def text(self) -> str:
        width = max(map(len, self.facts))
        blocks = [
            [self.verdict, *(textwrap.fill(finding, WIDTH) for finding in self.findings)],
            [f"  {name:<{width}}  {value}" for name, value in self.facts.items()],
            [textwrap.fill(f"Note: {note}", WIDTH, break_on_hyphens=False) for note in self.notes],
            [f"  {line}" for line in aligned(self.table, ">")],
        ]
        return "\n\n".join("\n".join(lines) for lines in blocks if lines)

    def html(self) -> str:
        """A fragment of a page, in which all text is escaped."""
        return render(__package__, "summary.html", summary=self)


def aligned(rows: Sequence[Sequence[str]], side: str) -> list[str]:
    """A table as lines, with its cells on the left ("<") or the right (">") of their columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(f"{cell:{side}{width}}" for cell, width in zip(row, widths, strict=True)) for row in rows)
    return [line.rstrip() for line in lines]


def render(package: str, template: str, **values: object) -> str:
    import jinja2

    source = (files(package) / template).read_text("utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source).render(**values)
