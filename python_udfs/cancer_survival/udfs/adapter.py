"""Turns plain Python functions into DuckDB UDFs. A UDF has the name of its function."""

import json
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from inspect import signature
from math import prod
from threading import Lock
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import yaml
from dbt.clients.yaml_helper import SafeLoader
from duckdb import DuckDBPyConnection
from duckdb.func import FunctionNullHandling, PythonUDFType
from numpy.typing import NDArray

from cancer_survival.errors import Refusal
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.udfs.arrow import from_numpy, from_texts, is_list, spans, to_numpy

DECLARED: dict[str, Callable[[DuckDBPyConnection], object]] = {}
ONE_AT_A_TIME = Lock()  # dbt may build several models at once, and their macros share the open input files

ARROW_TYPES = {
    "boolean": pa.bool_(),
    "integer": pa.int32(),
    "bigint": pa.int64(),
    "double": pa.float64(),
}

Shape = tuple[int, ...]
TableFunction = TypeVar("TableFunction", bound=Callable[..., Iterable[Rows]])
MacroFunction = TypeVar("MacroFunction", bound=Callable[..., Any])


def macro_udf(function: MacroFunction) -> MacroFunction:
    """Declare a function that the `call_python` macro calls with keyword arguments.

    A parameter named `warehouse` gets a cursor of its own.
    A refusal travels back as a value, because DuckDB would wrap an exception in a traceback.
    """

    def call(connection: DuckDBPyConnection, arguments: str) -> str:
        keywords = yaml.load(arguments, SafeLoader) if arguments.startswith("---") else json.loads(arguments)
        try:
            with ONE_AT_A_TIME, ExitStack() as stack:
                if "warehouse" in signature(function).parameters:
                    keywords["warehouse"] = stack.enter_context(connection.cursor())
                return json.dumps({"value": function(**keywords)}, default=str)
        except Refusal as refusal:
            return json.dumps({"refusal": str(refusal)})

    DECLARED[function.__name__] = lambda connection: connection.create_function(
        function.__name__, lambda arguments: call(connection, arguments), ["varchar"], "varchar", side_effects=True
    )
    return function


def table_udf(**columns: str) -> Callable[[TableFunction], TableFunction]:
    """Declare a function from one stratum's tables to a list of rows with these columns and SQL types.

    An argument that is a list of structs arrives as a `Table`, in no particular order, with NaN for a null number
    and None for null text; a null list of structs is an empty table. Any other argument arrives as a Python value.
    The function yields any number of `Rows`. A column that it leaves out is null, and so is NaN or infinity.
    """
    row_type = ", ".join(f'"{name}" {sql_type}' for name, sql_type in columns.items())

    def declare(function: TableFunction) -> TableFunction:
        def call(*arguments: pa.ChunkedArray) -> pa.Array:
            strata = zip(*(_to_python(argument.combine_chunks()) for argument in arguments), strict=True)
            return _to_arrow([list(function(*stratum)) for stratum in strata], columns)

        DECLARED[function.__name__] = lambda connection: connection.create_function(
            function.__name__,
            call,
            None,
            f"struct({row_type})[]",
            type=PythonUDFType.ARROW,
            null_handling=FunctionNullHandling.SPECIAL,
            side_effects=True,  # or the planner may call it again for each column taken from its result
        )
        return function

    return declare


def _to_python(argument: pa.Array) -> list[Table] | list[Any]:
    if not (is_list(argument) and pa.types.is_struct(argument.type.value_type)):
        return list(argument.to_pylist())
    rows = argument.flatten()
    fields = {field.name: to_numpy(values) for field, values in zip(rows.type, rows.flatten(), strict=True)}
    return [{name: values[span] for name, values in fields.items()} for span in spans(argument)]


def _to_arrow(strata: list[list[Rows]], columns: dict[str, str]) -> pa.Array:
    shapes = [[np.broadcast_shapes(*map(np.shape, rows.values())) for rows in stratum] for stratum in strata]
    parts = [part for pair in zip(strata, shapes, strict=True) for part in zip(*pair, strict=True)]
    fields = [_column(parts, name, sql_type) for name, sql_type in columns.items()]
    offsets = from_numpy(np.cumsum([0, *(sum(map(prod, each)) for each in shapes)], dtype=np.int64))
    return pa.LargeListArray.from_arrays(offsets, pa.StructArray.from_arrays(fields, names=list(columns)))


def _column(parts: list[tuple[Rows, Shape]], name: str, sql_type: str) -> pa.Array:
    if sql_type not in ARROW_TYPES:
        return _text_column(parts, name)
    given = [(np.asarray(rows.get(name, np.nan)), shape) for rows, shape in parts]
    if all(values.dtype.kind == "i" for values, _ in given):
        return from_numpy(_joined(given, np.int64)).cast(ARROW_TYPES[sql_type])
    values = _joined(given, np.float64)
    return from_numpy(values, ~np.isfinite(values)).cast(ARROW_TYPES[sql_type])


def _text_column(parts: list[tuple[Rows, Shape]], name: str) -> pa.Array:
    """Text is given its codes before it is repeated, and once for each run."""
    words: dict[str | None, int] = {None: 0}

    def coded(given: Any) -> int | NDArray[np.int32]:
        if given is None or isinstance(given, str):
            return words.setdefault(given, len(words))
        texts = np.asarray(given, dtype=object).reshape(-1)
        starts = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))[: len(texts)]
        codes = np.array([words.setdefault(text, len(words)) for text in texts[starts]], dtype=np.int32)
        return codes.repeat(np.diff(starts, append=len(texts))).reshape(np.shape(given))

    codes = _joined([(coded(rows.get(name)), shape) for rows, shape in parts], np.int32)
    return pa.DictionaryArray.from_arrays(from_numpy(codes, codes == 0), from_texts([each or "" for each in words]))


def _joined(parts: list[tuple[Any, Shape]], dtype: type[np.generic]) -> NDArray[Any]:
    """The values, each broadcast to its shape, end to end."""
    joined = np.empty(sum(prod(shape) for _, shape in parts), dtype)
    start = 0
    for values, shape in parts:
        joined[start : start + prod(shape)].reshape(shape)[...] = values
        start += prod(shape)
    return joined
