"""The linear effect of other series."""

import re
from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np

from objspace import kit
from objspace._utils.text import label_text
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, blaming
from objspace.model.columns import COLLINEAR, left_by, unit_column
from objspace.model.terms.base import Term, counted, signed_size
from objspace.series.containers import container_of
from objspace.series.conversion import as_series
from objspace.series.time.matching import rows_for
from objspace.series.time.timeline import Timeline
from objspace.space.builtin.categories import Categories

_MEASURED = re.compile(r"\s*[-+]?\d*[.,]\d+\s*")  # a number with decimals, which is no name of a category


def own_copy(covariates: Any) -> Any:
    """A copy, with the labels of pandas input. The values are checked against the series, when that is known."""
    if covariates is None:
        return None
    if (container := container_of(covariates)).labels is not None:
        return container.between(0, container.n).set_axis(container.labels).copy()
    try:
        values = np.array(covariates, subok=True)
    except ValueError:
        raise ValueError("covariates must have the same number of values at each time") from None
    if values.ndim not in (1, 2) or not values.size:
        raise ValueError(f"covariates must have the shape (n,) or (n, q), not {covariates!r:.60}")
    values.flags.writeable = False
    return values


def contents(covariates: Any) -> object:
    if covariates is None:
        return None
    return np.shape(covariates), repr(np.asarray(covariates).tolist())


@attrs.frozen(eq=False)
class Covariates(Term):
    """`variables` has each by its name, or its number: one column of numbers, or one for each category but the first.

    `meanings` says what each of all those columns stands for.
    """

    variables: dict[str, Floats]
    meanings: list[str]
    unclear: list[str]

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        if arguments["covariates"] is None:
            return []
        given = as_series(arguments["covariates"])
        rows, warnings = rows_for(timeline, given.timeline, "covariates")
        columns, meanings = {}, []
        for name, values, is_category in given.source.variables():
            if name in columns:
                raise ValueError(f"two covariates are called {name!r}")
            with timeline.naming(), blaming(f"covariate {name!r}"):
                columns[name], categories = _regressors(values[rows], is_category)
            meanings += [f"{name} = {each}, against {categories[0]}" for each in categories[1:]]
            meanings += [] if categories else [f"one unit of {'covariate ' * name.isdecimal()}{name}"]
        return [cls(columns, meanings, warnings)]

    @property
    def words(self) -> str:
        return counted(len(self.variables), "covariate")

    @property
    def count(self) -> int:
        return sum(columns.shape[1] for columns in self.variables.values())

    def in_plain_words(self) -> list[str]:
        return [f"an effect of {name}" for name in self.variables]

    def record(self) -> dict[str, Any]:
        return {"covariates": self.variables}

    def warnings(self) -> list[str]:
        return self.unclear

    def columns(self) -> Floats:
        return np.hstack(list(self.variables.values()))

    def lagged_columns(self) -> list[Floats]:
        """The model then holds whether they act on the level or on the innovations."""
        return list(self.variables.values())

    def contrasts(self) -> dict[str, Floats]:
        return dict(zip((f"effect of {meaning}" for meaning in self.meanings), np.eye(self.count), strict=True))

    def coefficients(self, effect: Floats) -> dict[str, float]:
        columns = self.columns()
        slopes = np.linalg.lstsq(np.column_stack(list(map(unit_column, columns.T))), effect)[0]
        units = [np.ptp(unit_column(column)) / (np.ptp(column) or 1) for column in columns.T]
        named = zip(self.meanings, units, slopes, strict=True)
        return {f"effect of {meaning}": float(unit) * signed_size(slope) for meaning, unit, slope in named}

    def added_to(self, basis: Floats) -> Floats:
        for name, columns in self.variables.items():
            before = basis.shape[1]
            for values in columns.T:
                column = left_by(basis, left_by(basis, unit_column(values)))  # twice, to remove what rounding left
                if np.linalg.norm(column) >= COLLINEAR:
                    basis = np.column_stack([basis, column / np.linalg.norm(column)])
            if basis.shape[1] == before:
                others = "the model's other terms" if np.diff(columns.T).any() else "the mean, since it is constant"
                raise ValueError(f"covariate {name!r} is collinear with {others}, so it adds nothing: leave it out")
        return basis


def _regressors(values: Any, is_category: bool) -> tuple[Floats, list[str]]:
    """With the names of the categories, if the values are such."""
    words = {value for value in values.tolist() if isinstance(value, str)} if values.dtype.kind in "OUT" else set()
    if not words and not is_category:
        return kit.as_array(values).reshape(len(values), 1), []
    if not is_category and any(_MEASURED.fullmatch(str(value)) for value in set(values.tolist())):
        stray = next((word for word in words if not _MEASURED.fullmatch(word)), min(words))
        raise InvalidSeriesError(
            f"{stray[:40]!r} is text among numbers; make them all numbers, or make it a categorical column",
            values.tolist().index(stray),
        )
    codes = Categories().validate(values)
    if 2 * codes.max() > len(codes):
        raise InvalidSeriesError(f"there are {codes.max() + 1:,} categories: too many for {len(codes):,} observations")
    return np.eye(codes.max() + 1)[codes, 1:], [
        label_text(values[row]) for row in np.unique(codes, return_index=True)[1]
    ]
