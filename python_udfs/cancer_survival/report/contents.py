"""All that the staff page knows: an index that it reads at once, and packed parts that it unpacks on demand."""

import json
from collections import defaultdict
from datetime import date

import pyarrow as pa
from duckdb import DuckDBPyConnection

from cancer_survival.config.analyses import LATE_ENTRY_APPROACHES, reported_months
from cancer_survival.config.series import joined_approaches
from cancer_survival.report import packing, prose, times
from cancer_survival.report.methods import methods_paragraphs
from cancer_survival.report.public import shared_contents
from cancer_survival.report.release import Analysis, Release, Row, rows
from cancer_survival.report.tables import BY_STRATUM, QUERIES, STRATA_A_PART, register_strata
from cancer_survival.report.words import WORDS
from cancer_survival.statistics.levels import natural_key


def contents(published: DuckDBPyConnection, release: Release | None) -> Row:
    (refresh,) = rows(published, "from survival_refresh")
    settings = json.loads(refresh.pop("settings"))
    analyses = _analyses(published, settings, release)
    register_strata(published, analyses)
    _register_times(published, analyses)
    shown = {analysis["name"] for analysis in analyses}
    return {
        "refresh": refresh,
        "is_demo": refresh["is_demo"],
        "rounding": settings["publishing"]["minimum_count"],
        **shared_contents(release),
        "analyses": analyses,
        "comparisons": settings["comparisons"],
        "regressions": settings["regressions"],
        "warnings": [row["message"] for row in rows(published, "from survival_warnings")]
        + [
            f'The analysis "{each["name"]}" has no patients.'
            for each in settings["analyses"]
            if each["name"] not in shown
        ],
        "revisions": _revision_counts(published),
        "words": WORDS,
        "strata_a_part": STRATA_A_PART,
        "parts": _parts(published),
    }


def _parts(published: DuckDBPyConnection) -> Row:
    """A copy from an earlier release lacks the tables that were added since."""
    tables = {row["name"] for row in rows(published, "show tables")}
    lacking = {name for name, table in BY_STRATUM.items() if f"survival_{table.source}" not in tables}
    wanted = {name: query for name, query in QUERIES.items() if name not in lacking}
    return {name: dict(packing.parts(published.sql(query).to_arrow_table())) for name, query in wanted.items()}


def _by_analysis(published: DuckDBPyConnection, query: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows(published, query):
        groups[row.pop("analysis")].append(row)
    return groups


def _analyses(published: DuckDBPyConnection, settings: Row, release: Release | None) -> list[Row]:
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
    reported = {
        each["name"]: [round(months, 6) for months in reported_months(breaks[each["name"]], each.get("at_years"))]
        for each in configured
    }
    thinned = times.thin(list(reported.values()), [len(strata[name]) * len(kinds[name]) for name in breaks])

    public = {analysis.name: analysis for analysis in release.analyses} if release else {}
    analyses = []
    for analysis, kept in zip(configured, thinned, strict=True):
        name = analysis["name"]
        variables = analysis["by"] + ["period"] * bool(analysis["periods"])
        variables += ["approach"] * (len(analysis["approach"]) > 1)
        headlines = times.headline_months(reported[name], settings["publishing"]["headline_years"])
        methods = {kind["method"] for kind in kinds[name]}
        analyses.append(
            {
                **analysis,
                **_description(analysis, public.get(name), methods),
                "variables": variables,
                "series": _series(analysis, strata[name], breaks[name][-1], settings["closing_date"]),
                "strata": _strata(strata[name], variables),
                "kinds": kinds[name],
                "months": sorted({*kept, *headlines}),
                "headline_months": headlines,
                "is_thinned": len(kept) < len(reported[name]),
                "methods_text": methods_paragraphs(settings, analysis, methods, breaks[name]),
            }
        )
    return analyses


def _description(analysis: Row, public: Analysis | None, methods: set[str]) -> Row:
    """A copy from before there were public tables has no titles, headlines or years of diagnosis."""
    default = next(method for method in WORDS["methods"] if method in methods)
    dates = analysis["diagnosed"]
    years = public.years if public else dates and (int(dates[0][:4]), int(dates[1][:4]))
    is_selected = analysis["is_filtered"] or analysis["ages"] or dates
    return {
        "title": public.title if public else analysis.get("title") or prose.capital(analysis["name"].replace("_", " ")),
        "everyone": (analysis.get("title") or "Selected patients") if is_selected else "All patients",
        "whose": prose.whose(years, analysis["ages"], analysis["is_filtered"]),
        "level": analysis["confidence_level"],
        "kind": {
            "method": public.method if public else default,
            "standardisation": public.standardisation if public else "direct",
        },
    }


def _series(analysis: Row, strata: list[Row], horizon_months: float, closing_date: str) -> dict[str, str] | None:
    if not analysis["periods"] or len(analysis["approach"]) < 2:
        return None
    periods = {stratum["period"] for stratum in strata}
    return joined_approaches(periods, analysis["approach"], horizon_months, date.fromisoformat(closing_date))


def _patients(row: Row) -> Row:
    """Those diagnosed. Null means withheld, so a stratum whose copy does not tell has no entry."""
    for column in ("cases_diagnosed", "diagnosed"):  # the first, if a grouping variable has taken the second's name
        if column in row and not isinstance(row[column], str):
            return {"patients": row[column]}
    return {} if row["approach"] in LATE_ENTRY_APPROACHES and row["cases"] is not None else {"patients": row["cases"]}


def _strata(published: list[Row], variables: list[str]) -> list[Row]:
    strata = [
        {
            "label": row["stratum"],
            "levels": [row[name] for name in variables],
            "cases": row["cases"],
            **_patients(row),
            "has_other_ages": row["cases_outside_standard"] != 0 and row["cases"] is not None,
        }
        for row in published
    ]
    return sorted(strata, key=lambda stratum: [natural_key(level) for level in stratum["levels"]])


def _register_times(published: DuckDBPyConnection, analyses: list[Row]) -> None:
    """The table `report_times`, which the queries of tables.py join."""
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
    return rows(published, query)[0]
