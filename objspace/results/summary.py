"""What a result says, as data. The terminal, the notebook and the report all render it."""

import textwrap
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import attrs

from objspace._utils.text import harmless

WIDTH = 100


@attrs.frozen
class NextStep:
    """What to run next on the same series and space: a function of objspace, which is also a command.

    It may keep the result's own model, or take a new one with the arguments `terms`, which `flags` spell for the
    command line. `series` names one of many, whose models may be in a dict `by_name`.
    """

    purpose: str
    function: str
    same_model: bool = False
    terms: Mapping[str, Any] = attrs.field(factory=dict)
    covariates: bool = False  # whether the new model keeps those that were given
    flags: Sequence[str] = ()
    series: str | int | None = None
    by_name: bool = False
    landmarks: int | None = None
    min_lag: int = 1

    @property
    def call(self) -> str:
        arguments = ["series" if self.series is None else f"series[{self.series!r}]", "space"]
        if self.same_model:
            model = f"model[{self.series!r}]" if self.by_name else "model"
            arguments.append(f"given={model}" if self.function == "diagnose" else f"model={model}")
        if (
            terms := [f"{name}={value!r}" for name, value in self.terms.items()]
            + ["covariates=covariates"] * self.covariates
        ):
            arguments.append(f"model=objspace.Model({', '.join(terms)})")
        if self.min_lag > 1:
            arguments.append(f"min_lag={self.min_lag}")
        if self.landmarks:
            arguments.append(f"landmarks={self.landmarks}")
        return f"objspace.{self.function}({', '.join(arguments)})"


@attrs.frozen
class Summary:
    """A verdict, sentences that explain it, named facts, reasons for care, and a table under its header.

    The table's first and last columns hold words, and the others figures. `sources` credit the methods.
    """

    verdict: str
    findings: Sequence[str]
    facts: Mapping[str, str]
    notes: Sequence[str]
    table: Sequence[Sequence[str]] = ()
    next_step: NextStep | None = None
    sources: Sequence[str] = ()

    def text(self) -> str:
        width, step = max(map(len, self.facts)), self.next_step
        sides = "<" + ">" * (len(self.table[0]) - 2) + "<" if self.table else ""
        blocks = [
            [self.verdict, *(textwrap.fill(finding, WIDTH, break_on_hyphens=False) for finding in self.findings)],
            [
                f"  {name:<{width}}  {value}".replace("\n", "\n" + " " * (width + 4))
                for name, value in self.facts.items()
            ],
            [f"  {line}" for line in aligned(self.table, sides)],
            [textwrap.fill(f"Note: {note}", WIDTH, break_on_hyphens=False) for note in self.notes],
            [] if step is None else [f"Next, {step.purpose}:", f"  {step.call}"],
        ]
        return harmless("\n\n".join("\n".join(lines) for lines in blocks if lines))

    def html(self) -> str:
        """A fragment of a page, in which all text is escaped."""
        return render(__package__, "summary.html", summary=self)


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """A table as lines. `sides` puts each column's cells on its left ("<") or its right (">")."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, forms)).rstrip() for row in rows]


def in_words(items: Sequence[object]) -> str:
    """1, 7, 14 as "1, 7 and 14"."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def render(package: str, template: str, **values: object) -> str:
    import jinja2

    source = (files(package) / template).read_text("utf-8")
    return harmless(jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source).render(**values))
