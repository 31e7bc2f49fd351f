"""The queries of survival_headlines and survival_headline_curves."""

import pyarrow as pa

from cancer_survival.config.analyses import Analysis
from cancer_survival.errors import Refusal
from cancer_survival.publishing.public import words
from cancer_survival.publishing.public.release import Release
from cancer_survival.publishing.warehouse import Relation
from cancer_survival.quoting import identifier, literal

MONTHS_BETWEEN_POINTS = 3
NO_INTERVAL = "No confidence interval can be given"


def headlines(release: Release) -> str:
    """A withheld figure keeps its row, with the reason."""
    listed = "true" if release.limits.name_withheld else "patients is not null"
    return _with_variables(release, f"from {release.once(_figures)} where is_headline and {listed}")


def curves(release: Release) -> str:
    """The strata of an analysis share their times, as a dashboard breaks a line at a time that only others have.

    So a time between headlines is taken only if the staff copy shows it for every stratum that has a figure then.
    """
    query = f"""
        with points as (
            from {release.once(_figures)} where estimate is not null
            qualify is_headline or not bool_or(suppressed) over (partition by analysis, years)
        )
        from points
        union all
        select distinct on (position)
            * replace (0 as years, 1 as estimate, 1 as "lower", 1 as "upper", null as note)
        from points
    """
    return _with_variables(release, query)


def _with_variables(release: Release, query: str) -> str:
    figures = 'analysis, title, stratum, label, approach, period, measure, years, estimate, "lower", "upper", patients'
    variables = [f"levels[{n}] as {identifier(name)}" for n, name in enumerate(release.variables.values(), start=1)]
    return f"select {', '.join([figures, 'note', *variables])} from ({query}) as found order by found.position, years"


def _figures(release: Release) -> Relation:
    """A temporary table of each stratum's headline estimate at each time that might be shown."""
    warehouse, limits, staff = release.warehouse, release.limits, release.copy.table("survival_estimates")
    keys = "analysis, stratum, method, standardisation"
    query = f"""
        -- Left to itself, the planner joins all the estimates to all the staff's first, in gigabytes.
        with found as materialized (
            from {warehouse.models["survival_estimates"]} semi join {release.strata} using ({keys})
        ),
        shown as materialized (select {keys}, years, suppressed from {staff} semi join {release.strata} using ({keys})),
        judged as (
            select
                strata.*, strata.rowid as position, found.years, is_headline, suppressed,
                found.estimate, found."lower", found."upper", notes.note as caution,
                cases >= {limits.minimum_cases} as is_large,
                case
                    when not is_large then {literal(words.few_cases(limits))}
                    when found.estimate is null then coalesce(caution, 'No estimate')
                    when found.at_risk < {limits.minimum_at_risk} then {literal(words.few_at_risk(limits))}
                end as why_none,
                coalesce(found."lower" < found."upper", false) as has_interval
            from {release.strata} as strata
            join found using ({keys})
            join shown using ({keys}, years)
            join {_times(release)} as times
                on times.analysis = strata.analysis and times.months = round(12 * found.years, 6)
            left join {_notes(release)} as notes using (reliability_note)
        )
        select
            * replace (
                if(why_none is null, estimate, null) as estimate,
                if(why_none is null and has_interval, "lower", null) as "lower",
                if(why_none is null and has_interval, "upper", null) as "upper"
            ),
            if(is_large, diagnosed, null) as patients,
            coalesce(why_none, if(has_interval, caution, {literal(NO_INTERVAL)})) as note
        from judged
    """
    _refuse_missing_methods(release)
    return warehouse.temporary("headline_figures", query)


def headline_months(analysis: Analysis, headline_years: list[float] | None) -> set[float]:
    """The reported times that are headline years. By default these are the whole years, or else the last."""
    breaks = [round(months, 6) for months in analysis.reported_months]
    if headline_years is not None:
        return {round(12 * years, 6) for years in headline_years}.intersection(breaks)
    return {months for months in breaks if months % 12 == 0} or {breaks[-1]}


def _times(release: Release) -> Relation:
    rows = []
    for analysis in release.analyses:
        wanted = headline_months(analysis, release.warehouse.publishing.headline_years)
        between = {months for months in analysis.reported_months if wanted and months % MONTHS_BETWEEN_POINTS == 0}
        rows += [
            {"analysis": analysis.name, "months": each, "is_headline": each in wanted} for each in wanted | between
        ]
    schema = pa.schema({"analysis": pa.string(), "months": pa.float64(), "is_headline": pa.bool_()})
    return release.warehouse.stored("headline_times", pa.Table.from_pylist(rows, schema))


def _notes(release: Release) -> Relation:
    query = f"select distinct reliability_note as note from {release.warehouse.models['survival_estimates']}"
    notes = [row["note"] for row in release.warehouse.rows(query) if row["note"]]
    columns = "unnest(?::varchar[]) as reliability_note, unnest(?::varchar[]) as note"
    return release.warehouse.temporary("public_notes", f"select {columns}", notes, list(map(words.of_note, notes)))


def _refuse_missing_methods(release: Release) -> None:
    """Whether there are causes of death, or losses to adjust for, is known only once the data are read."""
    query = f"""
        select distinct analysis, method, standardisation from {release.strata}
        anti join {release.warehouse.models["survival_estimates"]} using (analysis, method, standardisation)
        order by all
    """
    for row in release.warehouse.rows(query):
        raise Refusal(
            "survival_analyses.{analysis}.headline: the analysis has no estimates by {method} with the standardisation "
            "{standardisation}. Choose another; survival_omissions in the warehouse says what is lacking.".format(**row)
        )
