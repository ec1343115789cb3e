"""`objspace.Model`: the terms that a user asks for."""

from typing import Any

import attrs
import numpy as np

from objspace._utils.arguments import whole_number
from objspace.model.terms.breaks import checked_breaks, checked_times
from objspace.model.terms.covariates import contents, own_copy
from objspace.model.terms.cycle import Period
from objspace.model.terms.lags import checked_order
from objspace.model.terms.memory import checked_memory
from objspace.model.terms.season import checked_harmonics, checked_period, paired
from objspace.model.terms.trend import checked_trend
from objspace.model.terms.volatility import checked_volatility


def _components(components: Any) -> int | None:
    return None if components is None else whole_number("components", components, least=0)


def _kinks(kinks: Any) -> tuple[Any, ...] | None:
    return checked_times("kinks must be positions or times, such as diagnose finds", kinks)


def _outliers(outliers: Any) -> tuple[Any, ...] | None:
    return checked_times("outliers must be positions or times, such as diagnose finds", outliers)


def _as_listed(given: Any) -> tuple[Any, ...]:
    return given if isinstance(given, tuple) else (given,)


def _as_harmonics(harmonics: Any) -> tuple[Any, ...]:
    """One number stands for the same in each season."""
    listed = _as_listed(harmonics)
    return listed[:1] if len(set(listed)) == 1 else listed


def _as_lags(order: int | tuple[int, ...]) -> int | tuple[int, ...]:
    return len(order) if isinstance(order, tuple) and order[-1] == len(order) else order


@attrs.frozen(repr=False)
class Model:
    """What to take out of a series before asking whether dependence is left. `Model()` takes out nothing.

    The terms add up, and are fitted by least squares in coordinates of the space.

    Parameters
    ----------
    trend
        True for a smooth trend, or its degrees of freedom: 1 is a line, 2 a parabola, and True is 7.
    period
        The length of a season in steps, which may be a fraction. Or "day", "week", "month" or "year" for a dated
        series. A list gives several seasons.
    breaks
        The times at which a new regime starts, or "auto" to find them. A whole number is a position, counted
        from 0, unless the series is labelled by numbers and it lies among those.
    covariates
        Of shape (n,) or (n, q): numbers such as the temperature, categories, words, or True and False. If they and the
        series both have labels, they meet by those.
    order
        The order of an autoregression, or a list of its lags, such as [1, 12, 13].
    components
        How many leading principal components predict all the others. The rest predict only themselves, with one
        coefficient a lag. By default it is n / 20 at the first lag, and that divided by j at the j-th, or for a mean
        of j observations.
    memory
        True for two slow averages of the past as predictors. Or the lengths of windows whose means are: Corsi's HAR
        model is memory=[1, 5, 22].
    volatility
        Whether the size of the errors follows that of the errors before them, as in a GARCH model.
    harmonics
        How many smooth waves make up a season, or a list with a number for each. None keeps one mean for each step,
        and gives a period that is a fraction up to 6 waves.
    kinks
        The times at which the slope of the level changes, given like `breaks`. The level is then a broken line.
    outliers
        The times of observations that each get a term of their own, and so count for nothing.

    Examples
    --------
    >>> import objspace
    >>> series = objspace.simulate.var(200, rng=0, dim=3, rho=0.6)
    >>> objspace.test(series, model=objspace.Model(order=1), rng=0).pvalue > 0.05
    True
    """

    trend: bool | int = attrs.field(default=False, converter=checked_trend, eq=repr)  # since True == 1
    period: Period | tuple[Period, ...] | None = attrs.field(default=None, converter=checked_period, eq=_as_listed)
    breaks: tuple[Any, ...] | str | None = attrs.field(default=None, converter=checked_breaks)
    covariates: Any = attrs.field(default=None, converter=own_copy, eq=contents)
    order: int | tuple[int, ...] = attrs.field(default=0, converter=checked_order, eq=_as_lags)
    components: int | None = attrs.field(default=None, converter=_components)
    memory: bool | tuple[int, ...] = attrs.field(default=False, converter=checked_memory)
    volatility: bool = attrs.field(default=False, converter=checked_volatility)
    harmonics: int | tuple[int | None, ...] | None = attrs.field(
        default=None, converter=checked_harmonics, eq=_as_harmonics
    )
    kinks: tuple[Any, ...] | None = attrs.field(default=None, converter=_kinks)
    outliers: tuple[Any, ...] | None = attrs.field(default=None, converter=_outliers)

    def __attrs_post_init__(self) -> None:
        paired(self.period, self.harmonics)
        if self.components is not None and not (self.order or self.memory):
            raise ValueError("components belongs to an autoregression; give its order too, as in order=1")

    def __repr__(self) -> str:
        shown = []
        for field in attrs.fields(Model):
            value = getattr(self, field.name)
            if value is not None and field.name == "covariates":
                shown.append(f"covariates=<shape {np.shape(value)}>")
            elif value is not None and value != field.default:
                shown.append(f"{field.name}={value!r}")
        return f"Model({', '.join(shown)})"
