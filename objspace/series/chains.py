"""Several chains of a sampler, as one series in which they follow each other."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import Any

import attrs
import numpy as np

from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError, blaming, warned
from objspace.series import samplers
from objspace.series.containers import container_of, joined
from objspace.series.containers.base import library_of
from objspace.series.containers.draw_tables import chains_among_rows, parameters_of, table_of_parameters
from objspace.series.containers.draws import chains_along, has_groups, posterior_of
from objspace.series.containers.tables import Table
from objspace.series.conversion import Series, as_series
from objspace.series.samplers import FEWEST_DRAWS
from objspace.series.time.timeline import Timeline

FOLLOWING = 0.1  # the least correlation of each "chain" with the next that shows them to be steps
SWAP = "If the draws come first, as in the arrays of emcee and CmdStanPy, swap the axes: chains=array.swapaxes(0, 1)"
_NAMES_A_CHAIN = re.compile(r"(?:chain|walker|run|seed|rep\w*)?[\W_]*\d+", re.IGNORECASE)

Named = list[tuple[Any, Any]]


@attrs.frozen(eq=False)
class Chains:
    """A lone series has no `names` and no `lengths`. The first `burn_in` draws of each chain were left out."""

    series: Series
    names: tuple[str, ...] = ()
    lengths: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    burn_in: int = 0

    def text(self, position: int) -> str:
        if not self.names:
            return self.series.timeline.text(position)
        chain = int(np.searchsorted(np.cumsum(self.lengths), position, side="right"))
        return f"chain {self.names[chain]}, draw {self.burn_in + position - sum(self.lengths[:chain])}"

    @contextmanager
    def naming(self) -> Iterator[None]:
        """Give the chain and the draw in an `InvalidSeriesError`."""
        try:
            yield
        except InvalidSeriesError as error:
            if self.names and error.position is not None:
                error.label = self.text(error.position)
            raise


def chains_of(series: Any, chains: Any, burn_in: int = 0) -> Chains:
    """From whichever of the two was given."""
    if (series is None) == (chains is None):
        raise TypeError("give either a series or chains=, and the space as space=")
    given, notes = series if chains is None else chains, list[str]()
    if has_groups(given) and "sample_stats" in given:
        notes += warned(samplers.divergences_in(given["sample_stats"]))
    given = _without_statistics(posterior_of(given), notes)
    named = chains_among_rows(given) if hasattr(given, "iloc") else chains_along(given)
    if named is None and isinstance(given, Mapping) and library_of(given) != "xarray":
        named = _chains_of_parameters(given, notes)
    if named is None:
        named = [("", given)] if chains is None else _listed(given)
    parts = {}
    for name, chain in named:
        with blaming(f"chain {label_text(name)}") if len(named) > 1 else nullcontext():
            parts[label_text(name)] = _settled(_one_chain(chain, notes), burn_in)
    notes = list(dict.fromkeys(notes))
    if len(parts) == 1:
        return Chains(next(iter(parts.values())), notes=tuple(notes), burn_in=burn_in)
    parts = {name: part.loaded() for name, part in parts.items()}
    notes += [f"Chain {name}: {note}" for name, part in parts.items() for note in part.timeline.notes]
    notes += warned([f"Chain {name}: {warning}." for name, part in parts.items() for warning in part.timeline.warnings])
    whole = container_of(_joined(parts))
    lengths = tuple(part.timeline.n for part in parts.values())
    notes += warned(_if_some_are_absent(parts.values()))
    return Chains(Series(whole, Timeline(whole.n)), tuple(parts), lengths, tuple(notes), burn_in)


def _without_statistics(given: Any, notes: list[str]) -> Any:
    """A table of polars or Arrow becomes a frame, if it is a sampler's."""
    if library_of(given) in ("polars", "pyarrow") and isinstance(table := container_of(given), Table):
        names = [*table.keys, *(() if table.columns is None else table.columns)]
        given = table.data if samplers.chain_among(names) or samplers.statistics_among(names) else table.given
    if not hasattr(given, "iloc"):
        return given
    given, statistics = parameters_of(given)
    if names := list(dict.fromkeys(str(name).partition("[")[0] for name in statistics.columns)):
        notes.append(f"Left out, since they are no parameters: {', '.join(names)}.")
    notes += warned(samplers.divergences_in(statistics))
    return given


def _chains_of_parameters(given: Mapping[Any, Any], notes: list[str]) -> Named | None:
    """A dict of arrays by chain and then by draw, as NumPyro gives it, if it can be nothing else."""
    shapes: list[tuple[int, ...]] = [getattr(each, "shape", ()) for each in given.values() if not hasattr(each, "iloc")]
    if len(shapes) < len(given) or all(_NAMES_A_CHAIN.fullmatch(str(name)) for name in given):
        return None
    if len({shape[:2] for shape in shapes}) > 1 or len(shapes[0]) < 2 or shapes[0][1] < FEWEST_DRAWS:
        return None
    (count, length), arrays = shapes[0][:2], {name: np.asarray(values) for name, values in given.items()}
    if count < FEWEST_DRAWS or len(set(shapes)) > 1:
        return [(chain, {name: values[chain] for name, values in arrays.items()}) for chain in range(count)]
    if length > count:
        doubt = (
            f"Each array of the dict was read as {count:,} draws of {length:,} values. If each is a parameter's, by "
            "chain and then by draw, give chains=numpy.stack(list(that.values()), axis=2)."
        )
        notes += warned([doubt])
    return None


def _listed(chains: Any) -> Named:
    if isinstance(chains, str) or not isinstance(chains, Iterable) or hasattr(chains, "columns"):
        raise TypeError(
            "chains must be a list or a dict of series, an array with one in each row, or a table with a column 'chain'"
        )
    named = list(chains.items() if isinstance(chains, Mapping) else enumerate(chains))
    if not named or len({label_text(name) for name, _ in named}) < len(named):
        raise ValueError("chains must hold one or more, with distinct names")
    if isinstance(chains, np.ndarray) and _has_draws_first(chains):
        raise InvalidSeriesError(
            f"this array would be {len(named):,} chains of {chains.shape[1]:,} draws, but each follows on from the one "
            f"before. {SWAP}"
        )
    return named


def _has_draws_first(chains: Any) -> bool:
    """Whether the rows of an array of numbers depend on each other, by more than all of them share."""
    if chains.dtype.kind != "f" or chains.ndim < 2:
        return False
    if len(chains) <= max(chains.shape[1], FEWEST_DRAWS):
        return False
    sides = np.sign(np.nan_to_num(chains[:1000] - np.median(chains[:1000], axis=0)))
    correlation = (sides[1:] * sides[:-1]).sum() / max(1, np.abs(sides).sum())
    return bool(correlation > max(FOLLOWING, 5 / np.sqrt(len(sides))))


def _one_chain(chain: Any, notes: list[str]) -> Series:
    if isinstance(chain, Mapping) and library_of(chain) != "xarray" and not has_groups(chain):
        chain = table_of_parameters(chain)
    chain = _without_statistics(posterior_of(chain), notes)
    own = chains_among_rows(chain) if hasattr(chain, "iloc") else chains_along(chain)
    return as_series(own[0][1] if own is not None and len(own) == 1 else chain)


def _settled(series: Series, burn_in: int) -> Series:
    if not burn_in:
        return series
    if burn_in >= (n := series.timeline.n):
        raise InvalidSeriesError(f"a burn-in of {burn_in:,} leaves none of the {n:,} draws")
    return as_series(series.container.in_order(np.arange(burn_in, n)).given)


def _if_some_are_absent(parts: Iterable[Series]) -> list[str]:
    """Even thinning leaves a chain, but a random choice of its draws does not."""
    numbered = [part.timeline.labels for part in parts if part.timeline.is_numbered]
    steps = [np.diff(labels) for labels in numbered if samplers.draws_among([labels.name]) and len(labels) > 1]
    if not any((each != np.median(each)).mean() > 0.1 for each in steps):
        return []
    return ["Some of the draws are absent, as in a random subset. Lags and the spacing count only those that are here."]


def _joined(parts: dict[str, Series]) -> Any:
    for name, part in parts.items():
        if not part.timeline.n:
            raise InvalidSeriesError(f"chain {name} holds no draws; for one chain, give it as the series")
    (first, usual), *others = ((name, part.container.columns) for name, part in parts.items())
    for name, columns in others:
        if usual is not None and columns is not None and set(columns) != set(usual):
            raise InvalidSeriesError(f"chain {name} has other columns than chain {first}")
    pieces = [part.container.between(0, part.timeline.n) for part in parts.values()]
    if len({type(piece) for piece in pieces}) > 1:
        pieces = [list(container_of(piece).values) for piece in pieces]
    shapes = {name: np.shape(piece)[1:] for name, piece in zip(parts, pieces, strict=True) if hasattr(piece, "dtype")}
    if len(set(shapes.values())) > 1:  # as samples may; the space says if they must not
        pieces = [list(piece) for piece in pieces]
    return joined(*pieces)
