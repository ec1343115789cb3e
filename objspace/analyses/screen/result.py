"""The result of `objspace.screen`."""

import os
import re
from collections import Counter
from typing import Any

import attrs

from objspace._utils.files import write_atomically
from objspace._utils.text import harmless, one_line
from objspace._utils.types import Axes, DataFrame
from objspace._version import __version__
from objspace.engine.multiplicity import ADJUSTMENTS
from objspace.engine.statistics.own import statistic_named
from objspace.model.record import share_text
from objspace.plot.pvalues import PValues
from objspace.plot.style import drawn
from objspace.results.base import Picture, Result, records_field
from objspace.results.summary import NextStep, Summary
from objspace.series.containers.frames import table_of

MOST_PICTURED = 40
OF_A_DIAGNOSIS = ["description", "verdict", "explained", "predicted", "closest"]
STRENGTH = "The strength is the largest auto-distance correlation, from 0 to 1."
# What a spreadsheet would run as a formula, or turn into a date or into another number.
_NOT_TEXT = re.compile(r"\s*[=+\-@]|[\t\r]|(?!(?:0|[1-9]\d{0,14})\Z)\s*\.?\d[\d\s.,:/eE%-]*\Z")


@attrs.frozen
class Screened:
    """One series. `strength` is its largest auto-distance correlation, at `lag`. With an `error`, it has no figures.

    The fields from `description` on are those of its `Diagnosis`, if one was asked for.
    """

    name: str | int
    n: int | None = None
    strength: float | None = None
    lag: int | None = None
    pvalue: float | None = None
    adjusted_pvalue: float | None = None
    n_resamples: int | None = None
    model: str | None = None
    error: str | None = None
    description: str | None = None
    verdict: str | None = None
    explained: float | None = None
    predicted: float | None = None
    closest: str | None = None


@attrs.frozen(kw_only=True, repr=False)
class ScreenResult(Result):
    """A test of each of many series, with p-values that are adjusted for each other.

    `with_terms` names those whose model was an `objspace.Model`, on top of which a diagnosis can search.
    """

    kind = "screen"

    spaces: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    statistic_name: str
    method: str
    adjust: str
    n_resamples: int
    min_lag: int = 1
    max_lag: int | None
    landmarks: int | None = None
    with_terms: tuple[str | int, ...] = attrs.field(default=(), converter=tuple[str | int, ...])
    has_models_by_name: bool = False
    level: float
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    rows: tuple[Screened, ...] = records_field(Screened)

    def to_frame(self) -> DataFrame:
        """One row a series, by name, in the order given."""
        frame = table_of(map(attrs.astuple, self.rows), list(attrs.fields_dict(Screened)), "name")
        frame = frame.astype({"n": "Int64", "lag": "Int64", "n_resamples": "Int64"})
        unused = ["model"] * bool(frame["model"].isna().all()) + OF_A_DIAGNOSIS * (not self._is_diagnosed())
        return frame.drop(columns=unused)

    def _is_diagnosed(self) -> bool:
        return any(row.verdict for row in self.rows)

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The frame as CSV, also written to `path` if one is given.

        An apostrophe goes before any text that a spreadsheet would take for a formula, a date or another number.
        """
        frame = self.to_frame().reset_index()
        for column in {"name", "model", "error", "description"} & set(frame.columns):
            frame[column] = [_as_text(cell) if isinstance(cell, str) else cell for cell in frame[column]]
        text = str(frame.to_csv(index=False, float_format="%.6g", lineterminator="\n"))
        if path is not None:
            write_atomically(path, text.encode("utf-8", "replace"))
        return text

    def _ranked(self) -> list[Any]:
        """The series that were tested, with the strongest evidence first."""
        tested: list[Any] = [row for row in self.rows if row.error is None]
        return sorted(tested, key=lambda row: (row.pvalue, -row.strength))

    def _summary(self, level: float) -> Summary:
        tested, adjustment = self._ranked(), ADJUSTMENTS[self.adjust]
        found, models = sum(row.adjusted_pvalue <= level for row in tested), {row.model for row in tested} - {None}
        what = "Dependence is left after the model" if models else "Serial dependence found"
        what += f" from lag {self.min_lag} on" * (self.min_lag > 1)
        headline = f"{what} in {found:,} of {len(tested):,} series, at the {100 * level:g}% level after adjustment."
        findings = [f"{adjustment.promise} A series that is not marked is not proved independent."]
        findings += _descriptions(tested) if self._is_diagnosed() else [STRENGTH]
        if len(tested) < len(self.rows):
            findings.append(f"{len(self.rows) - len(tested):,} more could not be tested; the table ends with why.")
        statistic = statistic_named(self.statistic_name)
        facts = {
            "space": ", ".join(self.spaces),
            **({"model": "; ".join(sorted(models))} if models else {}),
            **({"landmarks": f"{self.landmarks:,} random observations of each series"} if self.landmarks else {}),
            "statistic": statistic.title,
            "null": f"up to {self.n_resamples:,} resamples a series, seed {self.seed}",
        }
        table = _described_table(tested, level) if self._is_diagnosed() else _tested_table(tested, level)
        blank = [""] * (len(table[0]) - 2)
        table += [[one_line(row.name), *blank, one_line(row.error)] for row in self.rows if row.error is not None]
        sources = [statistic.source, adjustment.source, "Stopping early: Besag and Clifford (1991)."]
        return Summary(headline, findings, facts, self.notes, table, self._next_step(tested[0].name), sources)

    def _next_step(self, name: str | int) -> NextStep:
        return NextStep(
            "to see the first of them in full" if self._is_diagnosed() else "to describe the first of them",
            "diagnose",
            same_model=name in self.with_terms,
            series=name,
            by_name=self.has_models_by_name,
            landmarks=self.landmarks,
        )

    def _pictures(self, level: float) -> list[Picture]:
        tested = self._ranked()
        shown = tested[:MOST_PICTURED]
        title = "P-values" if len(shown) == len(tested) else f"The {len(shown)} smallest of {len(tested):,} p-values"
        names, alone, adjusted = zip(*((row.name, row.pvalue, row.adjusted_pvalue) for row in shown), strict=True)
        return [PValues(title, names, alone, adjusted, level)]

    def _space(self) -> str:
        return ", ".join(space.partition(" (")[0] for space in self.spaces)

    def _title(self) -> str:
        return f"Tests of {len(self.rows):,} series in {self._space()}"

    def plot(self, ax: Axes | None = None) -> Axes:
        """The smallest p-values by name, alone and adjusted."""
        return drawn(self._pictures(self.level)[0], ax, self._space())

    def __repr__(self) -> str:
        return f"ScreenResult(series={len(self.rows)}, adjust={self.adjust!r})"


def _as_text(cell: str) -> str:
    return harmless(f"'{cell}" if _NOT_TEXT.match(cell) else cell)


def _tested_table(rows: list[Any], level: float) -> list[list[str]]:
    table = [["name", "n", "strength", "at lag", "p", "adjusted p", ""]]
    for row in rows:
        pvalues = [f"{row.pvalue:.3g}", f"{row.adjusted_pvalue:.3g}", "*" if row.adjusted_pvalue <= level else ""]
        table.append([one_line(row.name), f"{row.n:,}", f"{max(0, row.strength):.3f}", str(row.lag), *pvalues])
    return table


def _described_table(rows: list[Any], level: float) -> list[list[str]]:
    table = [["name", "n", "adjusted p", "", "predicted", "verdict", "description"]]
    for row in rows:
        test = [f"{row.n:,}", f"{row.adjusted_pvalue:.3g}", "*" if row.adjusted_pvalue <= level else ""]
        predicted = "" if row.predicted is None else share_text(row.predicted)
        table.append([one_line(row.name), *test, predicted, row.verdict, one_line(row.description)])
    return table


def _descriptions(rows: list[Any]) -> list[str]:
    counts = Counter(row.verdict for row in rows)
    return [
        f"The closest description fits {counts['fits']:,} of them, removes most of the dependence of "
        f"{counts['mostly']:,} ('mostly'), and misses {counts['misses']:,}.",
        "Each description has its own test, which sees more kinds of dependence and is not adjusted. So a series that "
        "is not marked may have one too, and now and then by chance.",
    ]
