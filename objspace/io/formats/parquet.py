"""Parquet files, through pyarrow."""

from typing import Any

import numpy as np
import pandas as pd

from objspace._utils.quiet import quiet
from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError
from objspace.io.formats import source
from objspace.io.formats.typed import Column, typed_table
from objspace.io.options import Options
from objspace.io.table import Table
from objspace.series.containers.arrow import plain_column, tensor_shape

BATCH_ROWS = 8192


def read_parquet(content: bytes, options: Options, notes: list[str]) -> tuple[Table, Options]:
    frame = _frame(content)
    index = _stored_index(frame.index)
    # One that was kept as a column too is the same thing twice.
    twice = [name for name, cells in index if name in list(frame.columns) and frame[name].tolist() == cells.tolist()]
    columns = [(_name(label), cells) for label, cells in frame.items() if label not in twice]
    return typed_table([*index, *columns], options, notes, levels=len(index))


def _frame(content: bytes) -> pd.DataFrame:
    arrow, parquet = (source.library(name, "Parquet", "pyarrow") for name in ("pyarrow", "pyarrow.parquet"))
    try:
        file = parquet.ParquetFile(arrow.BufferReader(content))
        _check_declared_size(file.metadata)
        if _overflows_nanoseconds(parquet, arrow.BufferReader(content)):
            file = parquet.ParquetFile(arrow.BufferReader(content), coerce_int96_timestamp_unit="us")
        batches, size = [], 0
        for batch in file.iter_batches(BATCH_ROWS):  # text that repeats is stored once, so its size shows only now
            batches.append(batch)
            source.check_size(size := size + batch.nbytes)
        source.require_room(size)
        with quiet():  # of how it calls pandas
            return _with_matrices(arrow.Table.from_batches(batches, file.schema_arrow)).to_pandas(date_as_object=False)
    except (InvalidSeriesError, MemoryError):
        raise
    except Exception as error:  # pyarrow's own, and whatever pandas raises over its notes in the file
        raise InvalidSeriesError(f"the Parquet file is damaged, or cannot be read: {error}") from None


def _overflows_nanoseconds(parquet: Any, reader: Any) -> bool:
    """pyarrow reads the INT96 timestamps of Spark and Impala as nanoseconds, which wrap round outside 1677 to 2262."""
    file = parquet.ParquetFile(reader, coerce_int96_timestamp_unit="ms")
    names = [each.name for each in file.schema if each.physical_type == "INT96" and each.path == each.name]
    columns = file.read(names).columns if names else []
    return any((np.abs(each.drop_null().cast("int64").to_numpy()) >= 2**63 // 10**6).any() for each in columns)


def _with_matrices(table: Any) -> Any:
    """pandas would flatten a column of tensors. Only those that are square matrices have a layout of their own."""
    for place, column in enumerate(table.columns):
        if (shape := tensor_shape(column.type)) and shape == [shape[0]] * 2:
            table = table.set_column(place, table.column_names[place], plain_column(column))
    return table


def _check_declared_size(metadata: Any) -> None:
    groups = [metadata.row_group(place) for place in range(metadata.num_row_groups)]
    source.check_size(sum(group.total_byte_size for group in groups))
    source.check_cells(sum(group.column(place).num_values for group in groups for place in range(group.num_columns)))


def _stored_index(index: pd.Index) -> list[Column]:
    """The levels of the index that pandas saved, unless it only numbers the rows."""
    if index.names == [None] and index.equals(pd.RangeIndex(len(index))):
        return []
    return [(_name(name), index.get_level_values(level)) for level, name in enumerate(index.names)]


def _name(label: object) -> str:
    if isinstance(label, tuple):
        return " ".join(map(_name, label))
    return "" if label is None else label_text(label)
