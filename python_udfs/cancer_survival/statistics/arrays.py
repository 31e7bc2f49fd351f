"""Array types, and the arithmetic that every estimator shares. NaN stands for "no value"."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cancer_survival.config.base import DAYS_A_MONTH as DAYS_A_MONTH
from cancer_survival.config.base import DAYS_A_YEAR as DAYS_A_YEAR

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Table = Mapping[str, NDArray[Any]]
"""Columns of equal length, by name."""

Rows = Mapping[str, Any]
"""A table under construction. Its columns broadcast together, and it has a row for each element."""


def divide(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = np.nan) -> Floats:
    """The quotient where the denominator is positive, and `otherwise` elsewhere."""
    result = np.full(np.broadcast(numerator, denominator).shape, otherwise, dtype=float)
    np.divide(numerator, denominator, out=result, where=np.greater(denominator, 0))
    return result


def flatten(columns: Rows, where: ArrayLike = True) -> Rows:
    """The wanted rows, along one axis. A column of one value stays one value."""
    varying = {name: _as_array(values) for name, values in columns.items() if np.ndim(values)}
    *arrays, wanted = np.broadcast_arrays(*varying.values(), where)
    rows = slice(None) if wanted.all() else np.flatnonzero(wanted)
    return {**columns, **{name: array.ravel()[rows] for name, array in zip(varying, arrays, strict=True)}}


def at_times(columns: Rows, is_wanted: Bools | bool) -> dict[str, Any]:
    """The wanted places on the last axis of each column that has that axis."""
    if np.all(is_wanted):
        return dict(columns)
    has_axis = {name for name, each in columns.items() if np.shape(each)[-1:] == np.shape(is_wanted)}
    return {name: each[..., is_wanted] if name in has_axis else each for name, each in columns.items()}


def _as_array(values: Any) -> NDArray[Any]:
    array = np.asarray(values)
    return array.astype(object) if array.dtype.kind == "U" else array  # text is cheaper to repeat by reference
