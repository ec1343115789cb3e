"""What a space is."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias, runtime_checkable

NEGATIVE_TYPES = ("strong", "negative", "no", "unknown")
READS = ("rows", "matrix", "network", "categories", "records", "distances")
REQUIRED_MEMBERS = ("name", "strong_negative_type", "validate", "distance")
OPTIONAL_MEMBERS = (
    *("embed", "cross", "pairwise", "for_stretches"),
    *("coordinates", "linear_coordinates", "from_coordinates", "features", "draw"),
    *("negative_type", "negative_type_of", "reads", "read", "used_for"),
    *("triangle_inequality", "round_trip", "tolerance"),
)


@runtime_checkable
class ObjectSpace(Protocol):
    """A set of objects with a distance. These four members are all that it needs, with no base class.

    One that has `embed` may leave out any of the four.

    It may add fast paths. The first that is present, and does not return None, is taken:

    - `embed(objects)`: an (n, d) array whose rows' Euclidean distances are the metric.
    - `cross(first, second)`: the distances from each object of one slice of the series to each of another.
      It is called block by block, from several threads or machines.
    - `pairwise(objects)`: the whole (n, n) matrix.

    A model is fitted to the rows of `embed`, or else of `coordinates(objects)`, such as the log map at the mean of a
    curved space. Their Euclidean distances should be close to the metric, and must not depend on the order.

    `from_coordinates(rows, objects, series)` is the inverse map, by which a model's predictions become objects. `rows`
    is an (m, d) array in the coordinates that `embed(objects)`, or else `coordinates(objects)`, gives. `series` is
    what `validate` made the objects of, perhaps in another order. It returns a list or array of m observations in the
    form and units of `series`, each the nearest valid one to its row, and the core adds the container and the labels.
    If these data have no inverse map, it returns None, or raises NotImplementedError with the reason.

    A space with neither `embed` nor `coordinates` has its distances scaled. If they are Euclidean, it can still go
    back: `linear_coordinates(objects)` gives rows that are linear in the scaled ones, and `rows` are then like those.

    `features(objects, series)` gives what `locate` and the focused statistic look at one by one: a dict of labels to
    columns with a number for each object, or a DataFrame. `objects` is what `validate` made of `series`, in the same
    order, and no value may depend on that order. `kit.part_labels` has the user's own labels. Without it, or if it
    returns None, the features are the cells of numeric objects, and otherwise the leading coordinates.

    `draw(objects, ax, series, times, marked)` draws some objects in time order on matplotlib's axes. It may leave out
    any of the last three. `times` has a text for each object, and `marked` the labels of the features to point out.
    Given two objects, such as those before and after a break, it should show how they differ.

    With landmarks, `validate` is given one chunk of the series at a time. If that changes its distances, it is given
    the whole series after all. A space that needs only a few figures of the whole, such as each column's spread, can
    avoid that with `for_stretches(over)`. `over(function)` returns a list of function(chunk), and the answer is a
    copy of the space with those figures fixed.

    It may also state a finer `negative_type` ("strong", "negative", "no" or "unknown"), and, where that
    depends on the data, `negative_type_of(objects)`. `reads` says how a file is read for it: as "rows" (the
    default), a "matrix", a "network" or "categories" for each time, "records" whose columns may
    hold text, or one matrix of "distances". `read(path)` reads its own kind of file for the command line instead, and
    gives the series, or None to decline. `used_for` says in a few words what data it is for.
    """

    @property
    def name(self) -> str: ...

    @property
    def strong_negative_type(self) -> bool:
        """Whether zero distance covariance implies independence in this space."""

    def validate(self, series: Any) -> Any:
        """The series as a sequence or array of canonical objects, or `InvalidSeriesError`."""

    def distance(self, a: Any, b: Any) -> float:
        """The distance between two canonical objects."""


def missing_library(title: str, error: ImportError) -> ImportError:
    return ImportError(f"{title} needs a library that cannot be imported: {error}", name=error.name)


SpaceFactory: TypeAlias = Callable[..., ObjectSpace]
SpaceLike: TypeAlias = str | ObjectSpace | Callable[[Any, Any], float]
