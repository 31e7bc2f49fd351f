"""The queries of the public indices, trends and prevalence. The first two have their analysis's headline method."""

import json
from collections import Counter, defaultdict
from typing import Any

import pyarrow as pa

from cancer_survival.config.national import Prevalence
from cancer_survival.publishing.national import KIND, index_parts, series_points
from cancer_survival.publishing.public import words
from cancer_survival.publishing.public.headlines import headline_months
from cancer_survival.publishing.public.release import Release
from cancer_survival.publishing.warehouse import Relation
from cancer_survival.quoting import literal

Row = dict[str, Any]

SCHEMA = pa.schema(
    dict.fromkeys(("analysis", "index_name", "prevalence", "title", "stratum", "label", "levels"), pa.string())
    | dict.fromkeys(("measure", "note"), pa.string())
    | dict.fromkeys(("years", "estimate", "lower", "upper"), pa.float64())
    | dict.fromkeys(("first_year", "last_year"), pa.int32())
    | {"date": pa.date32()}
)
FIGURES = ("estimate", "lower", "upper")
POINT_DECIMALS = 2
TELLING_WEIGHT = 0.01  # rounding to three decimals leaves a lighter part of an index unknown by five points or more


def indices(release: Release) -> str:
    warehouse = release.warehouse
    rows = warehouse.rows(f"from {release.once(_judged_indices)}") if warehouse.settings["indices"] else []
    return f"from {_in_words(release, rows)}"


def trends(release: Release) -> str:
    """A trend is shown only if the figure of each of its periods is."""
    warehouse, limits, rows = release.warehouse, release.limits, []
    if warehouse.settings["series"]:
        estimates = f"""(
            select *, cases < {limits.minimum_cases} as is_small, null::varchar as why_none
            from {warehouse.models["survival_estimates"]}
            join (select analysis, stratum, cases from {warehouse.models["survival_strata"]}) using (analysis, stratum)
            semi join {release.once(_headline_kinds)} using (analysis, {KIND})
        )"""
        points = series_points(warehouse, estimates, release.once(_judged_indices))
        rows = warehouse.rows(f"""
            with judged as (
                select
                    analysis, of_index, stratum, {KIND}, bool_and(is_small) as is_small,
                    bool_or(is_small or why_none is not null)
                    or bool_or(estimate is not null and at_risk < {limits.minimum_at_risk}) as is_withheld
                from ({points})
                group by all
            )
            select
                * exclude ("lower", "upper"),
                round(100 * change_per_year, {POINT_DECIMALS}) as estimate,
                round(100 * "lower", {POINT_DECIMALS}) as "lower", round(100 * "upper", {POINT_DECIMALS}) as "upper",
                if(is_withheld, 'Withheld: a period has too few patients', null) as why_none
            from (
                select rowid as position, coalesce(index_name, '') as of_index, *
                from {warehouse.models["survival_trends"]}
            ) as found
            join judged using (analysis, of_index, stratum, {KIND})
            order by position
        """)
    return f"select *, estimate as points_per_year from {_in_words(release, rows)}"


def prevalence(release: Release) -> str:
    warehouse, limits = release.warehouse, release.limits
    query = f"""
        select
            *,
            max(diagnosed) over (partition by prevalence, stratum) < {limits.minimum_cases} as is_small,
            case
                when estimate is null then null
                when diagnosed < {limits.minimum_cases} then {literal(words.few_cases(limits))}
                when alive < {limits.minimum_at_risk}
                then 'Withheld: fewer than {limits.minimum_at_risk} known to be alive'
            end as why_none
        from {warehouse.models["survival_prevalence"]} order by rowid
    """
    found = _in_words(release, warehouse.rows(query) if warehouse.settings["prevalence"] else [])
    counts = ", ".join(f'round("{name}")::bigint as "{name}"' for name in FIGURES)
    return f"select * replace ({counts}) from {found}"


def _headline_kinds(release: Release) -> Relation:
    """A temporary table of each analysis's headline method and standardisation, at each headline year."""
    rows = [
        (analysis.name, *release.headline(analysis), months / 12)
        for analysis in release.analyses
        for wanted in [headline_months(analysis, release.warehouse.publishing.headline_years)]
        for months in analysis.breaks[1:]
        if round(months, 6) in wanted
    ]
    types = dict.fromkeys(("analysis", "method", "standardisation"), pa.string()) | {"years": pa.float64()}
    table = pa.Table.from_pylist([dict(zip(types, row, strict=True)) for row in rows], pa.schema(types))
    return release.warehouse.stored("headline_kinds", table)


def _judged_indices(release: Release) -> Relation:
    """An index, less the parts that are public, would tell the one part that is withheld."""
    warehouse, limits = release.warehouse, release.limits
    telling = f"select index_name, stratum, {KIND}, true as is_telling from {warehouse.models['survival_indices']}"
    if warehouse.settings["indices"]:
        telling = f"""
            select
                index_name, parts.stratum, {KIND},
                count(*) filter (cases < {warehouse.publishing.minimum_cases}) = 1
                or (count(*) = 1 and max(weight) >= {TELLING_WEIGHT}) as is_telling
            from ({index_parts(warehouse)}) as parts
            join {warehouse.models["survival_estimates"]} as own on parts.analysis = own.analysis and part = own.stratum
            where cases < {limits.minimum_cases} or at_risk < {limits.minimum_at_risk}
            group by all
        """
    query = f"""
        select
            found.*,
            cases < {limits.minimum_cases} as is_small,
            case
                when cases = 0 then null
                when is_small then {literal(words.few_cases(limits))}
                when estimate is null then null
                when at_risk < {limits.minimum_at_risk} then {literal(words.few_at_risk(limits))}
                when is_telling then 'Withheld: it would give away the figure of a small group'
            end as why_none
        from {warehouse.models["survival_indices"]} as found
        semi join {release.once(_headline_kinds)} using (analysis, {KIND})
        left join ({telling}) using (index_name, stratum, {KIND})
        order by found.rowid
    """
    return warehouse.temporary("judged_indices", query)


def _in_words(release: Release, rows: list[Row]) -> Relation:
    """A temporary table of the rows with their titles, labels and notes, and without the figures that are withheld."""
    rows = [row for row in rows if release.limits.name_withheld or not row["is_small"]]
    titles, labels = _titles(release), _labels(rows)
    for row in rows:
        owner = _owner(row)
        row |= {"title": titles[owner], "label": labels[owner, row["stratum"]]}
        row["note"] = row["why_none"] or words.of_note(row["reliability_note"])
        if "method" in row:
            row["measure"] = words.measure(row["method"], row["standardisation"])
        if row["why_none"]:
            row |= dict.fromkeys(FIGURES)
    return release.warehouse.stored("national_figures", pa.Table.from_pylist(rows, SCHEMA))


def _owner(row: Row) -> tuple[str, str]:
    return next((column, row[column]) for column in ("prevalence", "index_name", "analysis") if row.get(column))


def _titles(release: Release) -> dict[tuple[str, str], str]:
    settings, analyses = release.warehouse.settings, {each.name: each for each in release.analyses}
    titles = {("analysis", name): words.title(each) for name, each in analyses.items()}
    for index in settings["indices"]:
        default = words.index_title(index["over"], analyses[index["analysis"]])
        titles["index_name", index["name"]] = index["title"] or default
    for entry in map(Prevalence.model_validate, settings["prevalence"]):
        titles["prevalence", entry.name] = words.prevalence_title(entry)
    return titles


def _labels(rows: list[Row]) -> dict[tuple[tuple[str, str], str], str]:
    strata = {(_owner(row), row["stratum"]): json.loads(row["levels"]) for row in rows}
    written = defaultdict(set)
    for levels in strata.values():
        for variable, level in levels.items():
            written[variable].add(level)
    tidy = {variable: words.of_levels(variable, levels) for variable, levels in written.items()}
    labels = {}
    for key, levels in strata.items():
        period, approach = levels.pop("period", None), levels.pop("approach", None)
        series = filter(None, [period, approach and words.of_approach(approach)])
        labels[key] = (
            words.of_stratum({name: tidy[name][each] for name, each in levels.items()}, [*series]) or words.ALL
        )
    uses = Counter((owner, label) for (owner, _), label in labels.items())
    return {key: label if uses[key[0], label] == 1 else key[1] for key, label in labels.items()}
