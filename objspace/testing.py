"""Checks that a space keeps its contract, for its author's tests.

A space that does not claim the triangle inequality sets `triangle_inequality = False`, and one whose coordinates keep
only part of an object sets `round_trip = False`. One whose distance is approximate gives its relative `tolerance`.
"""

import copy
import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import joblib
import numpy as np

from objspace import kit
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError, muted
from objspace.series.containers import container_of
from objspace.series.conversion import as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.embedded import ByEmbedding
from objspace.space.matrix.sources import APPROXIMATE, ask, checked_rows
from objspace.space.measuring.features import own_features
from objspace.space.measuring.negative_type import witness_in
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

__all__ = ["check_space", "parametrize_with_checks"]

TOLERANCE = 1e-6  # of the largest distance: a root turns rounding of 1e-16 into 1e-8
ROUND_TRIP_TOLERANCE = 1e-4  # a log or an exp map may be found by iteration


def check_space(space: SpaceLike, samples: Any) -> None:
    """Run every check. The AssertionError names the first property that fails.

    Parameters
    ----------
    space
        A name, or an `ObjectSpace`.
    samples
        A series of ten to thirty varied observations.

    Examples
    --------
    >>> from objspace.testing import check_space
    >>> check_space("vector:euclidean", [[0, 1], [2, 5], [3, 3], [-1, 4]])
    """
    samples = container_of(samples).given
    for name in CHECKS:
        _run(name, space, samples)


def parametrize_with_checks(cases: Iterable[tuple[SpaceLike, Any]]) -> Any:
    """Make one pytest case of each check on each space.

    Parameters
    ----------
    cases
        Pairs of a space and its samples, as for `check_space`.

    Returns
    -------
    decorator
        For a test that takes the argument `check`, and calls it.

    Examples
    --------
    >>> from objspace.testing import parametrize_with_checks
    >>> @parametrize_with_checks([("vector:euclidean", [0, 1, 5, 7])])
    ... def test_contract(check):
    ...     check()
    """
    import pytest

    parameters = [
        pytest.param(partial(_run, name, space, samples), id=f"{resolve(space).name}-{name.replace(' ', '_')}")
        for space, samples in ((space, container_of(samples).given) for space, samples in cases)
        for name in CHECKS
    ]
    return pytest.mark.parametrize("check", parameters)


class _Broken(Exception):
    """A check's finding, before the space and the property are named."""


def _run(name: str, space: SpaceLike, samples: Any) -> None:
    try:
        configured = resolve(space)
    except TypeError as error:
        raise AssertionError(f"protocol: {error}") from error
    with _naming(configured, name):
        CHECKS[name](configured, copy.deepcopy(samples))


@contextmanager
def _naming(space: ConfiguredSpace, name: str) -> Iterator[None]:
    try:
        yield
    except _Broken as finding:
        raise AssertionError(f"{space.title} breaks {name}: {finding}") from None
    except Exception as error:
        if "read-only" in str(error):  # it wrote to an array from kit.as_array
            raise AssertionError(f"{space.title} breaks unchanged input: {error}") from error
        raise AssertionError(f"{space.title} raised in the check of {name}: {error!r}") from error


def _pair_by_pair(space: ConfiguredSpace, samples: Any) -> Floats:
    objects = space.validate(samples)
    if len(objects) < 3:
        raise ValueError("the checks need three or more samples")
    if isinstance(space.base, ByEmbedding) and not hasattr(space.base.base, "distance"):
        return space.pairwise(objects)  # its rows may depend on all the objects
    positions = range(len(objects))
    return np.array([[space.distance(objects[i], objects[j]) for j in positions] for i in positions])


def _refuse(bad: Any, matrix: Floats, cause: Callable[[int, int], str]) -> None:
    """Name the first distance at which `bad` holds."""
    if bad.any():
        i, j = np.argwhere(bad)[0]
        raise _Broken(f"d({i}, {j}) is {matrix[i, j]:.9g}, {cause(i, j)}")


def _tolerance(space: ConfiguredSpace) -> float:
    """Two distances may each be off by the space's own."""
    return TOLERANCE + 2 * float(getattr(space.base, "tolerance", 0))


def _require_equal(space: ConfiguredSpace, found: Floats, expected: Floats, what: str) -> None:
    errors = np.abs(found - expected)
    is_slight = errors.max() < APPROXIMATE * expected.max()
    advice = "; if the distance is approximate, give the space its relative tolerance" * bool(is_slight)
    close = errors <= _tolerance(space) * expected.max()
    _refuse(~close, expected, lambda i, j: f"but {what} is {found[i, j]:.9g}{advice}")


def _unchanged_input(space: ConfiguredSpace, samples: Any) -> None:
    before = _fingerprint(container_of(samples).values)
    _pair_by_pair(space, samples)
    try:
        space.pairwise(space.validate(samples))
    except ValueError as error:  # any other fault has its own check
        if "read-only" in str(error):
            raise
    if _fingerprint(container_of(samples).values) != before:
        raise _Broken("the samples were changed in place")


def _fingerprint(samples: Any) -> object:
    """A hash of the data, without what graphs and scikit-fda objects cache on themselves."""
    if isinstance(samples, list | tuple) or getattr(samples, "dtype", None) == np.dtype(object):
        return [_fingerprint(item) for item in samples]
    if hasattr(samples, "edges") and hasattr(samples, "adj"):
        return repr((samples.nodes(data=True), samples.edges(data=True)))
    return joblib.hash(getattr(samples, "data_matrix", getattr(samples, "coefficients", samples)))


def _finiteness(space: ConfiguredSpace, samples: Any) -> None:
    matrix = _pair_by_pair(space, samples)
    _refuse(~np.isfinite(matrix), matrix, lambda i, j: "which is not finite")


def _non_negativity(space: ConfiguredSpace, samples: Any) -> None:
    matrix = _pair_by_pair(space, samples)
    _refuse(matrix < 0, matrix, lambda i, j: "which is negative")


def _zero_diagonal(space: ConfiguredSpace, samples: Any) -> None:
    matrix = _pair_by_pair(space, samples)
    nonzero = np.abs(matrix.diagonal()) > TOLERANCE**space.power * matrix.max()
    _refuse(np.diag(nonzero), matrix, lambda i, j: "which is not zero")


def _symmetry(space: ConfiguredSpace, samples: Any) -> None:
    matrix = _pair_by_pair(space, samples)
    _require_equal(space, matrix.T, matrix, "it is not symmetric: the reverse")


def _triangle_inequality(space: ConfiguredSpace, samples: Any) -> None:
    if not getattr(space.base, "triangle_inequality", True):
        return
    matrix = _pair_by_pair(space, samples)
    for via in range(len(matrix)):
        detours = matrix[:, via, None] + matrix[via]
        shorter = matrix > detours + _tolerance(space) * matrix.max()
        if shorter.any():
            i, j = np.argwhere(shorter)[0]
            raise _Broken(
                f"d({i}, {j}) is {matrix[i, j]:.9g}, but the way through {via} is {detours[i, j]:.9g}; "
                "if that is intended, set triangle_inequality = False"
            )


def _fast_path(space: ConfiguredSpace, samples: Any) -> None:
    expected, objects = _pair_by_pair(space, samples), space.validate(samples)
    base: Any = space.base
    paths: dict[str, Callable[[], Any]] = {
        "embed": lambda: _euclidean(base.embed(objects)),
        "cross": lambda: base.cross(objects[:], objects[:]),
        "pairwise": lambda: base.pairwise(objects),
    }
    for name, path in paths.items():
        if hasattr(base, name) and (found := path()) is not None:
            _require_equal(space, np.sign(found) * np.abs(found) ** space.power, expected, f"by {name} it")
    _require_equal(space, space.pairwise(objects), expected, "block by block it")


def _euclidean(rows: Any) -> Floats | None:
    if rows is None:
        return None
    flat = np.asarray(rows, dtype=float).reshape(len(rows), -1)
    return np.array([np.linalg.norm(flat - row, axis=1) for row in flat])


def _another_order(n: int) -> Ints:
    return np.roll(np.arange(n)[::-1], 1 + n // 3)


def _reordered(space: ConfiguredSpace, samples: Any, order: Ints) -> Any:
    if space.reads == "distances":
        return np.asarray(samples)[np.ix_(order, order)]
    with suppress(TypeError):
        return container_of(samples).take(order)
    items = kit.observations(samples)
    return [items[place] for place in order]


def _order_invariance(space: ConfiguredSpace, samples: Any) -> None:
    expected = _pair_by_pair(space, samples)
    order = _another_order(len(expected))
    moved = _reordered(space, samples, order)
    back = np.ix_(*[np.argsort(order)] * 2)
    _require_equal(space, _pair_by_pair(space, moved)[back], expected, "with the samples in another order it")
    _require_equal(space, space.pairwise(space.validate(moved))[back], expected, "with the samples in another order it")


def _negative_type(space: ConfiguredSpace, samples: Any) -> None:
    stated = getattr(space.base, "negative_type", None)
    if stated is not None and (stated == "strong") != bool(space.base.strong_negative_type):
        raise _Broken("strong_negative_type and negative_type disagree")
    claim, matrix = space.negative_type_of(space.validate(samples)), _pair_by_pair(space, samples)
    witness = witness_in(matrix) if claim in ("strong", "negative") else None
    slack = (_tolerance(space) - TOLERANCE) * matrix.max() * np.sqrt(len(matrix))
    if witness and witness.quadratic_form > slack:
        raise _Broken(f"c'Dc is {witness.quadratic_form:.3g} > 0 for the weights {witness.weights.round(3)}")
    distinct = ~np.tril(matrix <= 1e-4 * matrix.max(), -1).any(axis=1)
    if claim == "strong" and not slack and distinct.sum() > 2:
        # For a strong type, only the constant vector is in the null space of the centred matrix.
        centring = np.eye(distinct.sum()) - 1 / distinct.sum()
        values = np.linalg.eigvalsh(centring @ matrix[np.ix_(distinct, distinct)] @ centring)
        if values[-2] > -1e-11 * matrix.max():
            raise _Broken("it claims to be strong, but c'Dc is 0 for some weights on distinct samples")


def _pickling(space: ConfiguredSpace, samples: Any) -> None:
    expected = _pair_by_pair(space, samples)
    try:
        twin, objects = pickle.loads(pickle.dumps((space, space.validate(samples))))
    except Exception as error:
        raise _Broken(f"the space and its objects must pickle to reach other processes: {error}") from error
    _require_equal(space, twin.pairwise(objects), expected, "after a pickle round trip it")


def _rows(space: ConfiguredSpace, objects: Any) -> Floats | None:
    """A copy of those that `from_coordinates` goes back from."""
    for member in ("embed", "coordinates", "linear_coordinates"):
        if (given := ask(space, member, objects)) is not None:
            return checked_rows(space, member, given, len(objects)).copy()
    return None


def _coordinates(space: ConfiguredSpace, samples: Any) -> None:
    objects = space.validate(samples)
    order = _another_order(len(objects))
    moved = space.validate(_reordered(space, samples, order))
    for member in ("coordinates", "linear_coordinates"):
        own, other = ask(space, member, objects), ask(space, member, moved)
        if own is None and other is None:
            continue
        if own is None or other is None:
            raise _Broken(f"{member} declines the samples in one order, and not in another")
        expected: Any = _euclidean(checked_rows(space, member, own, len(objects))[order])
        found: Any = _euclidean(checked_rows(space, member, other, len(objects)))
        if np.abs(found - expected).max() > (ROUND_TRIP_TOLERANCE + _tolerance(space)) * expected.max():
            raise _Broken(f"{member} change when the samples are put in another order, so a model would see dependence")


def _inverse_map(space: ConfiguredSpace, samples: Any, points: Callable[[Floats], Floats]) -> Any:
    """What `from_coordinates` gives for points(the samples' rows), or None if there is no inverse map."""
    base: Any = space.base
    objects = space.validate(samples)
    if not hasattr(base, "from_coordinates") or (own := _rows(space, objects)) is None:
        return None
    rows, before = points(own.copy()), _fingerprint(container_of(samples).values)
    try:
        with muted():
            found = base.from_coordinates(rows, objects, samples)
    except NotImplementedError:
        return None
    after: Any = _rows(space, objects)
    if _fingerprint(container_of(samples).values) != before or np.abs(after - own).max() > TOLERANCE * np.ptp(own):
        raise _Broken("from_coordinates changed the samples or their objects in place")
    if found is None:
        return None
    if (back := container_of(found)).n != len(rows):
        raise _Broken(f"from_coordinates gave {back.n} objects for {len(rows)} rows")
    return back.given


def _as_a_user_gets_it(space: ConfiguredSpace, samples: Any, back: Any, what: str) -> Any:
    """One object for each sample, in the samples' container, and seen to be valid."""
    series, count = as_series(samples, reorder=False), container_of(back).n
    try:
        back = series.put_back(back, np.arange(count)) if series.timeline.n == count else back
        with muted():
            space.validate(back)
    except ValueError as error:
        raise _Broken(f"what from_coordinates gives for {what} is not valid: {error}") from error
    return back


def _any_number_of_rows(space: ConfiguredSpace, samples: Any) -> None:
    _inverse_map(space, samples, lambda rows: rows[:1])
    _inverse_map(space, samples, lambda rows: np.vstack([rows, rows[:2]]))


def _round_trip(space: ConfiguredSpace, samples: Any) -> None:
    if (back := _inverse_map(space, samples, lambda rows: rows)) is None:
        return
    back = _as_a_user_gets_it(space, samples, back, "the samples' own rows")
    if not getattr(space.base, "round_trip", True):
        return
    with muted():
        old, new = space.validate(samples), space.validate(back)
        # As one series, if the space takes that: apart, a space that standardises would hide a wrong unit.
        with suppress(ValueError):
            both = list(space.validate([*kit.observations(samples), *kit.observations(back)]))
            if len(both) == 2 * len(old):
                old, new = both[: len(old)], both[len(old) :]
    positions = range(len(old))
    largest = max(space.distance(old[i], old[j]) for i in positions for j in range(i))
    for i in positions:
        if not (gap := space.distance(old[i], new[i])) <= ROUND_TRIP_TOLERANCE**space.power * largest:
            raise _Broken(
                f"sample {i} comes back from its own row at a distance of {gap:.9g} from itself; "
                "if the coordinates keep only part of it, set round_trip = False"
            )


def _valid_predictions(space: ConfiguredSpace, samples: Any) -> None:
    predictions: dict[str, Callable[[Floats], Floats]] = {
        "rows between the samples'": lambda rows: (rows + np.roll(rows, 1, axis=0)) / 2,
        "rows beyond the samples'": lambda rows: rows + 2 * (rows - np.roll(rows, 1, axis=0)),
    }
    for what, points in predictions.items():
        if (back := _inverse_map(space, samples, points)) is not None:
            _as_a_user_gets_it(space, samples, back, what)


def _features(space: ConfiguredSpace, samples: Any) -> None:
    objects = space.validate(samples)
    before, order = _fingerprint(container_of(samples).values), _another_order(len(objects))
    try:
        if (own := own_features(space, objects, samples)) is None:
            return
        moved = _reordered(space, samples, order)
        other = own_features(space, space.validate(moved), moved)
    except InvalidSeriesError as error:
        raise _Broken(str(error)) from error
    if _fingerprint(container_of(samples).values) != before:
        raise _Broken("they changed the samples in place")
    if other is None or len(other.labels) != len(own.labels):
        raise _Broken("with the samples in another order, there are other features")
    # A label may name a pair in the order in which the series first has its two parts.
    spare = [column for label, column in zip(other.labels, other.values.T, strict=True) if label not in own.labels]
    for label, column, found in zip(own.labels, own.values[order].T, other.at(own.labels).T, strict=True):
        slack = ROUND_TRIP_TOLERANCE * np.ptp(column) + TOLERANCE * np.abs(own.values).max()
        if not any(np.abs(each - column).max() <= slack for each in ([found] if label in other.labels else spare)):
            raise _Broken(f"{label!r} changes when the samples are put in another order, so it would look dependent")


CHECKS: dict[str, Callable[[ConfiguredSpace, Any], None]] = {
    "unchanged input": _unchanged_input,
    "finiteness": _finiteness,
    "non-negativity": _non_negativity,
    "zero diagonal": _zero_diagonal,
    "symmetry": _symmetry,
    "the triangle inequality": _triangle_inequality,
    "the fast path": _fast_path,
    "order invariance": _order_invariance,
    "its claimed negative type": _negative_type,
    "pickling": _pickling,
    "its coordinates": _coordinates,
    "the inverse map": _any_number_of_rows,
    "the round trip": _round_trip,
    "valid predictions": _valid_predictions,
    "its features": _features,
}
