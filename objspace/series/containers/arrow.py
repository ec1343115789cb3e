"""Arrow's rarer types as its common ones, which narwhals knows and whose rows can be reordered."""

import importlib
import math
import re
import sys
from typing import Any

UNNAMED_INDEX = re.compile(r"__index_level_\d+__")  # pandas' name for it, which polars keeps


def with_plain_types(table: Any) -> Any:
    for place, column in enumerate(table.columns):
        if (plain := plain_column(column)) is not column:
            table = table.set_column(place, table.column_names[place], plain)
    return table


def plain_column(column: Any) -> Any:
    """Of a chunked array."""
    arrow, kind = sys.modules["pyarrow"], column.type
    if tensor_shape(kind) is not None:
        return arrow.chunked_array([_as_lists(column.combine_chunks())])
    if arrow.types.is_date64(kind):
        return column.cast(arrow.timestamp("ms"))
    if arrow.types.is_run_end_encoded(kind):
        return plain_column(importlib.import_module("pyarrow.compute").run_end_decode(column))
    if arrow.types.is_list_view(kind) or arrow.types.is_large_list_view(kind):
        return arrow.chunked_array([column.to_pylist()], arrow.large_list(kind.value_type))
    values = kind.value_type if arrow.types.is_dictionary(kind) else kind
    if arrow.types.is_string_view(values) or arrow.types.is_binary_view(values):
        plain = arrow.large_string() if arrow.types.is_string_view(values) else arrow.large_binary()
        return arrow.chunked_array([column.to_pylist()], plain)
    return column


def tensor_shape(kind: Any) -> list[int] | None:
    """That of each cell, in the order of the axes that the type declares."""
    if getattr(kind, "extension_name", None) != "arrow.fixed_shape_tensor":
        return None
    return [kind.shape[axis] for axis in kind.permutation or range(len(kind.shape))]


def _as_lists(tensors: Any) -> Any:
    arrow, kind, storage = sys.modules["pyarrow"], tensors.type, tensors.storage
    size = math.prod(kind.shape)
    stored = storage.values.slice(storage.offset * size, len(storage) * size).to_numpy(zero_copy_only=False)
    axes = [1 + axis for axis in kind.permutation or range(len(kind.shape))]
    cells = stored.reshape(len(storage), *kind.shape).transpose(0, *axes)
    lists = arrow.array(cells.ravel())
    for length in cells.shape[:1:-1]:
        lists = arrow.FixedSizeListArray.from_arrays(lists, length)
    return arrow.FixedSizeListArray.from_arrays(lists, cells.shape[1], mask=storage.is_null())


def stored_index(table: Any, names: list[str]) -> list[str]:
    """Those of its columns that were the index of a pandas frame."""
    metadata = getattr(table.schema, "pandas_metadata", None) or {}
    return [name for name in names if name in metadata.get("index_columns", ()) or UNNAMED_INDEX.fullmatch(name)]
