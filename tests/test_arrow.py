"""The UDFs' conversions give what pyarrow's own do."""

from datetime import date
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from cancer_survival.udfs.arrow import from_numpy, from_texts, to_numpy

COLUMNS = [
    pa.array([3, 1, 2, None, -5], pa.int32()),
    pa.array([3, 1, 200, None, 5], pa.uint8()),
    pa.array([3, 1, 2**60, None, 5], pa.int64()),
    pa.array([0.5, np.inf, np.nan, None, 5]),
    pa.array([True, False, True, None, False]),
    pa.array(["a", "", "né", None, "a"]),
    pa.array(["a", "", "né", None, "a"], pa.large_string()),
    pa.array([None] * 5, pa.string()),
    pa.array([date(2001, 2, 3)] * 3 + [None] * 2),
]


@pytest.mark.parametrize("part", [slice(None), slice(1, 3), slice(2, 5), slice(2, 2)], ids=str)
@pytest.mark.parametrize("column", COLUMNS, ids=lambda column: str(column.type))
def test_to_numpy(column, part):
    np.testing.assert_array_equal(to_numpy(column[part]), column[part].to_numpy(zero_copy_only=False), strict=True)


def test_an_enum_arrives_as_text_and_a_decimal_as_a_number():
    codes = pa.DictionaryArray.from_arrays(pa.array([0, 1, None, 0], pa.uint8()), ["dead", "alive"])
    assert to_numpy(codes[1:]).tolist() == ["alive", None, "dead"]
    np.testing.assert_array_equal(to_numpy(pa.array([Decimal(7), None])), [7.0, np.nan], strict=True)


def test_lists_arrive_as_arrays():
    lists = to_numpy(pa.array([[9.0], [1.0, 2.0], None, [], [3.0, 4.0]])[1:])
    assert [each if each is None else each.tolist() for each in lists] == [[1, 2], None, [], [3, 4]]


@pytest.mark.parametrize("length", [0, 1, 9])
def test_to_arrow(length):
    numbers = np.arange(2.0 * length)[::2]
    assert from_numpy(numbers, numbers == 4).equals(pa.array(numbers, mask=numbers == 4))
    texts = (["né", None, ""] * 3)[:length]
    assert from_texts(texts).equals(pa.array(texts, pa.large_string()))
