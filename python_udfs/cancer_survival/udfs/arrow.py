"""Columns between Arrow and numpy, through their buffers.

pyarrow's own `array`, `scalar` and `to_numpy` import pandas, which takes longer than a small registry's statistics.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


def to_numpy(values: pa.Array) -> NDArray[Any]:
    """A null number becomes NaN, and any other null None."""
    kind = values.type
    if pa.types.is_decimal(kind):  # DuckDB's sums of integers
        return to_numpy(values.cast(pa.float64()))
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        return np.where(_is_null(values), np.nan, _stored(values)) if values.null_count else _stored(values)
    if pa.types.is_boolean(kind):
        flags = _stored(values.cast(pa.uint8())).view(bool)
        return _with_none(flags.astype(object), values) if values.null_count else flags
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_dictionary(kind):
        coded = values.dictionary_encode()
        words = np.array([*coded.dictionary.to_pylist(), None], dtype=object)
        return words[np.where(_is_null(coded), -1, _stored(coded.indices).astype(np.intp))]
    if is_list(values):
        items = to_numpy(values.flatten())
        return _with_none(np.fromiter((items[span] for span in spans(values)), object, len(values)), values)
    return np.asarray(values.to_numpy(zero_copy_only=False))


def is_list(values: pa.Array) -> bool:
    return bool(pa.types.is_list(values.type) or pa.types.is_large_list(values.type))


def spans(lists: pa.Array) -> list[slice]:
    """Where each list lies in `lists.flatten()`."""
    lengths = np.nan_to_num(to_numpy(lists.value_lengths())).astype(int)
    return [slice(end - length, end) for end, length in zip(np.cumsum(lengths).tolist(), lengths.tolist(), strict=True)]


def from_numpy(values: NDArray[Any], is_null: NDArray[np.bool_] | None = None) -> pa.Array:
    """Numbers, which Arrow then shares."""
    buffers = [_validity(is_null), pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def from_texts(texts: Sequence[str | None]) -> pa.Array:
    encoded = [b"" if text is None else text.encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    is_null = np.array([text is None for text in texts], dtype=bool)
    buffers = [_validity(is_null), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(texts), buffers)


def _stored(numbers: pa.Array) -> NDArray[Any]:
    """The numbers as they lie in memory, with anything in the place of a null."""
    letter = "f" if pa.types.is_floating(numbers.type) else "i" if pa.types.is_signed_integer(numbers.type) else "u"
    dtype = np.dtype(f"{letter}{numbers.type.byte_width}")
    if not len(numbers):
        return np.empty(0, dtype)
    stored = np.frombuffer(numbers.buffers()[1], dtype, len(numbers), numbers.offset * dtype.itemsize)
    stored.flags.writeable = False
    return stored


def _is_null(values: pa.Array) -> NDArray[np.bool_]:
    return _stored(values.is_null().cast(pa.uint8())).view(bool)


def _with_none(objects: NDArray[np.object_], values: pa.Array) -> NDArray[np.object_]:
    objects[_is_null(values)] = None
    return objects


def _validity(is_null: NDArray[np.bool_] | None) -> pa.Buffer | None:
    return None if is_null is None else pa.py_buffer(np.packbits(~is_null, bitorder="little"))
