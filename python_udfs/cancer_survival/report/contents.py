"""All that the page knows: an index that it reads at once, and packed parts that it unpacks on demand."""

import json
from collections import defaultdict
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from cancer_survival.report import packing, times
from cancer_survival.report.methods import methods_paragraphs
from cancer_survival.report.tables import QUERIES, STRATA_A_PART
from cancer_survival.report.words import WORDS
from cancer_survival.statistics.levels import natural_key

Row = dict[str, Any]


def contents(published: DuckDBPyConnection) -> Row:
    (refresh,) = _rows(published, "from survival_refresh")
    settings = json.loads(refresh.pop("settings"))
    analyses = _analyses(published, settings)
    _register_strata_and_times(published, analyses)
    shown = {analysis["name"] for analysis in analyses}
    return {
        "refresh": refresh,
        "publishing": settings["publishing"],
        "analyses": analyses,
        "comparisons": settings["comparisons"],
        "regressions": settings["regressions"],
        "warnings": [row["message"] for row in _rows(published, "from survival_warnings")]
        + [
            f'The analysis "{each["name"]}" has no patients.'
            for each in settings["analyses"]
            if each["name"] not in shown
        ],
        "revisions": _revision_counts(published),
        "words": WORDS,
        "strata_a_part": STRATA_A_PART,
        "parts": {name: dict(packing.parts(published.sql(query).to_arrow_table())) for name, query in QUERIES.items()},
    }


def _rows(published: DuckDBPyConnection, query: str) -> list[Row]:
    return list(published.sql(query).to_arrow_table().to_pylist())


def _by_analysis(published: DuckDBPyConnection, query: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in _rows(published, query):
        groups[row.pop("analysis")].append(row)
    return groups


def _analyses(published: DuckDBPyConnection, settings: Row) -> list[Row]:
    """The analyses that have patients, each with its strata and the times that the page keeps."""
    strata = _by_analysis(published, "from survival_strata where cases is distinct from 0")
    ends = _by_analysis(
        published, "select distinct analysis, round(12 * end_years, 6) as months from survival_life_table order by all"
    )
    kinds = _by_analysis(
        published,
        """
        select analysis, method, standardisation, count(estimate) as estimates
        from survival_estimates group by all order by all
        """,
    )
    configured = [analysis for analysis in settings["analyses"] if analysis["name"] in strata]
    breaks = {analysis["name"]: [row["months"] for row in ends[analysis["name"]]] for analysis in configured}
    thinned = times.thin(list(breaks.values()), [len(strata[name]) * len(kinds[name]) for name in breaks])

    analyses = []
    for analysis, kept in zip(configured, thinned, strict=True):
        name = analysis["name"]
        variables = analysis["by"] + ["period"] * bool(analysis["periods"])
        variables += ["approach"] * (len(analysis["approach"]) > 1)
        headlines = times.headline_months(breaks[name], settings["publishing"]["headline_years"])
        methods = {kind["method"] for kind in kinds[name]}
        analyses.append(
            {
                **analysis,
                "variables": variables,
                "strata": _strata(strata[name], variables),
                "kinds": kinds[name],
                "months": sorted({*kept, *headlines}),
                "headline_months": headlines,
                "is_thinned": len(kept) < len(breaks[name]),
                "methods_text": methods_paragraphs(settings, analysis, methods, breaks[name]),
            }
        )
    return analyses


def _strata(rows: list[Row], variables: list[str]) -> list[Row]:
    strata = [
        {
            "label": row["stratum"],
            "levels": [row[name] for name in variables],
            "cases": row["cases"],
            "has_other_ages": row["cases_outside_standard"] != 0 and row["cases"] is not None,
        }
        for row in rows
    ]
    return sorted(strata, key=lambda stratum: [natural_key(level) for level in stratum["levels"]])


def _register_strata_and_times(published: DuckDBPyConnection, analyses: list[Row]) -> None:
    """The two tables that the queries of tables.py join. Strata are numbered as data.js numbers them."""
    strata = [
        {"analysis_id": number, "analysis": each["name"], "stratum": stratum["label"], "is_thinned": each["is_thinned"]}
        for number, each in enumerate(analyses)
        for stratum in each["strata"]
    ]
    schema = {"analysis_id": "int32", "analysis": "string", "stratum": "string", "is_thinned": "bool"}
    numbered = pa.Table.from_pylist(strata, pa.schema(schema))
    published.register("report_strata", numbered.append_column("stratum_id", pa.arange(0, len(strata))))
    kept = [
        {
            "analysis_id": number,
            "months": months,
            "is_headline": months in each["headline_months"],
            "is_horizon": months == each["months"][-1],
        }
        for number, each in enumerate(analyses)
        for months in each["months"]
    ]
    schema = {"analysis_id": "int32", "months": "double", "is_headline": "bool", "is_horizon": "bool"}
    published.register("report_times", pa.Table.from_pylist(kept, pa.schema(schema)))


def _revision_counts(published: DuckDBPyConnection) -> Row:
    query = """
        select
            count(*) filter (revision = 'moved') as moved, count(*) filter (revision = 'added') as added,
            count(*) filter (revision = 'removed') as removed, count(*) filter (is_jump) as jumps
        from survival_revisions
    """
    return _rows(published, query)[0]
