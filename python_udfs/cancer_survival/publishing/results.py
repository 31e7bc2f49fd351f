"""Fills the copy with the result tables, and with those that only readers need."""

from collections.abc import Iterator
from dataclasses import replace

from cancer_survival.errors import Refusal
from cancer_survival.publishing import national, record_counts
from cancer_survival.publishing.copy import Copy
from cancer_survival.publishing.rules import PUBLISHED, Rule
from cancer_survival.publishing.safe_breaks import COUNTS
from cancer_survival.publishing.suppression import rounded
from cancer_survival.publishing.warehouse import Warehouse
from cancer_survival.quoting import identifier

IDENTIFIERS = ("patient_id", "tumour_id", "record_id")
FEWEST_VALUES_OF_AN_IDENTIFIER = 20


def add_results(copy: Copy) -> None:
    """All but the tables of record_counts.py, and the warnings."""
    warehouse = copy.warehouse
    _refuse_identifiers(warehouse)
    rules = PUBLISHED | {"survival_strata": _for_strata(PUBLISHED["survival_strata"], warehouse)}
    for name, rule in rules.items():
        if name not in (*record_counts.TABLES, *national.TABLES):
            copy.add_suppressed(name, warehouse.models[name], rule)
    for add in (national.add_national, _add_summary, _add_groups, _add_yearly_life_table, _add_numbers_at_risk):
        add(copy)


def _for_strata(rule: Rule, warehouse: Warehouse) -> Rule:
    """The rule of survival_strata, some of whose columns depend on the settings."""
    diagnosed = warehouse.diagnosed
    return replace(rule, other_keys=tuple(warehouse.grouping_variables), hidden={diagnosed: f"cases - {diagnosed}"})


def _refuse_identifiers(warehouse: Warehouse) -> None:
    """A suppressed row keeps its label, so a label must not name a patient."""
    fix = "Remove it, or build with `dbt build`, which publishes nothing."
    for setting, column in warehouse.settings["columns_used"]:
        if column in IDENTIFIERS:
            raise Refusal(f'{setting}: the published labels would show each "{column}". {fix}')
    for setting, column, sizes, name in _cases_by_level(warehouse):
        by_level = f"select max(cases) as cases from ({sizes}) group by level"
        (found,) = warehouse.rows(f"select count(*) as levels, sum(cases) as cases from ({by_level})", name)
        if found["levels"] >= FEWEST_VALUES_OF_AN_IDENTIFIER and 2 * found["levels"] > found["cases"]:
            raise Refusal(
                f'{setting}.{name}.by: "{column}" has a value of its own for most cases, '
                f"so the published labels would identify patients. {fix}"
            )


def _cases_by_level(warehouse: Warehouse) -> Iterator[tuple[str, str, str, str]]:
    """For each column of a `by`: its setting, itself, a query for its levels' cases, and the name that this takes."""
    for analysis in warehouse.settings["analyses"]:
        for column in analysis["by"]:
            query = f"""
                select {identifier(column)} as level, sum(cases) as cases
                from {warehouse.models["survival_strata"]} where analysis = ? group by level, approach, period
            """
            yield "survival_analyses", column, query, analysis["name"]
    for entry in warehouse.settings["prevalence"]:
        for place, column in enumerate(entry["by"], start=1):
            query = f"""
                select json_extract_string(levels, '$.*')[{place}] as level, coalesce(sum(diagnosed), 0) as cases
                from {warehouse.models["survival_prevalence"]} where prevalence = ? group by level, years
            """
            yield "survival_prevalence", column, query, entry["name"]


def _add_summary(copy: Copy) -> None:
    estimates, strata = copy.table("survival_estimates"), copy.table("survival_strata")
    taken = {column.name for column in copy.warehouse.columns(estimates)}
    columns = copy.warehouse.grouping_columns(taken)
    columns |= {name: name for name in ("approach", "period", "cases", copy.warehouse.diagnosed)}
    variables = [f"strata.{identifier(name)} as {identifier(column)}" for name, column in columns.items()]

    def query(rows: str) -> str:
        return f"""
            select analysis, stratum, {", ".join(variables)}, source.* exclude (analysis, stratum)
            from {estimates} as source join {strata} as strata using (analysis, stratum)
            where {rows}
            order by source.rowid
        """

    copy.add_in_slices("survival_summary", query, [estimates, strata])


def _add_groups(copy: Copy) -> None:
    strata = copy.table("survival_strata")
    empty = f"select analysis, stratum, 0 as position, '' as variable, '' as level from {strata} limit 0"
    copy.add("survival_groups", empty, sources=[strata])
    for analysis in copy.warehouse.settings["analyses"]:
        for position, variable in enumerate(analysis["by"], start=1):
            rows = f"select analysis, stratum, ?, ?, {identifier(variable)} from {strata} where analysis = ?"
            values = [position, variable, analysis["name"]]
            copy.warehouse.connection.execute(f"insert into {copy.table('survival_groups')} {rows}", values)


def _add_yearly_life_table(copy: Copy) -> None:
    life_table = copy.warehouse.models["survival_life_table"]
    sums = [f"sum({name})::bigint as {name}" for name in COUNTS]
    sums += [f"sum({name}) as {name}" for name in ("person_years", "expected_deaths")]
    sums += [
        f"arg_max_null(expected_{name}, end_years) as expected_{name}" for name in ("ederer1", "ederer2", "hakulinen")
    ]
    query = f"""
        with spans as (
            select
                life.*,
                life.rowid as row_position,
                count(*) filter (breaks.safe_for_deaths and breaks.months % 12 = 0)
                    over (partition by life.analysis, life.stratum order by start_years) as span
            from {life_table} as life
            join {copy.safe_breaks} as breaks
                on breaks.analysis = life.analysis
                and breaks.stratum = life.stratum
                and breaks.months = round(12 * start_years, 6)
        )
        select
            analysis, stratum, min(start_years) as start_years, max(end_years) as end_years,
            arg_min(at_risk, start_years) as at_risk, {", ".join(sums)}
        from spans
        group by analysis, stratum, span
        order by min(row_position)
    """
    years = copy.warehouse.temporary("yearly_life_table", query)
    copy.add_suppressed("survival_yearly_life_table", years, PUBLISHED["survival_life_table"], [life_table])


def _add_numbers_at_risk(copy: Copy) -> None:
    """Exact numbers would give the deaths and losses between them. Rounded ones can always be shown."""
    life_table, limits = copy.warehouse.models["survival_life_table"], copy.warehouse.publishing
    multiple = max(limits.minimum_count, 1)
    query = f"""
        with numbers as (
            select analysis, stratum, start_years as years, at_risk from {life_table} where start_years = 0
            union all
            select analysis, stratum, end_years, at_risk + entered - deaths - lost - withdrawn from {life_table}
        ),
        judged as (
            select numbers.*, case
                when has_few_cases then 'few cases'
                when at_risk between 1 and {limits.minimum_at_risk - 1} or has_few_at_risk then 'few at risk'
            end as note
            from numbers join {copy.safe_breaks} as breaks using (analysis, stratum)
            where months = round(12 * years, 6) and (months % 12 = 0 or is_horizon)
        )
        select
            analysis, stratum, years,
            if(note is null, {rounded("at_risk", multiple)}, null) as at_risk_rounded,
            note is not null as suppressed, note as suppression_note
        from judged
        order by analysis, stratum, years
    """
    copy.add("survival_numbers_at_risk", query, sources=[life_table])
