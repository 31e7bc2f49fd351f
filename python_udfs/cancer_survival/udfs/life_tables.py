"""The UDF that turns a staged life table into rates."""

from collections.abc import Iterator

from cancer_survival.config.life_table import LifeTable
from cancer_survival.errors import Refusal
from cancer_survival.life_tables.grid import population_rates
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.udfs.adapter import table_udf


@table_udf(
    population_id="integer",
    sex="varchar",
    keys="varchar",
    from_year="integer",
    to_year="integer",
    age="integer",
    rate="double",
    period_first_year="integer",
    period_last_year="integer",
    refusal="varchar",
)
def survival_population_rates(staged: Table, settings: str | None, closing_year: int) -> Iterator[Rows]:
    """`settings` and `keys` are JSON. A refusal comes back as a row, because DuckDB would add a traceback."""
    if settings is None:
        return
    columns = {name: [text or "" for text in column] for name, column in staged.items()}
    try:
        yield from list(population_rates(columns, LifeTable.model_validate_json(settings), closing_year))
    except Refusal as refusal:
        yield {"refusal": str(refusal)}
