"""The queries of the tables that say whose survival the headlines are, and how good the data are."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import pyarrow as pa
from duckdb import CatalogException

from cancer_survival import __version__
from cancer_survival.config.formats import PUBLISHED_FORMAT
from cancer_survival.publishing.public import words
from cancer_survival.publishing.public.release import Release, Years
from cancer_survival.publishing.public.site_codes import icd_codes
from cancer_survival.quoting import literal

BY_SITE = "diagnosis_period = 'all' and region = 'all'"
# The types of the columns that can be null in every row.
TYPES = dict.fromkeys(("first_year", "last_year", "youngest_age", "oldest_age"), pa.int32())
TYPES |= dict.fromkeys(("standard", "registry_name"), pa.string())


def analyses(release: Release) -> str:
    rows = []
    for position, analysis in enumerate(release.analyses, start=1):
        method, standardisation = release.headline(analysis)
        years = Years.spanning(release.years[analysis.name].values())
        youngest, oldest = analysis.ages or (None, None)
        rows.append(
            {
                "analysis": analysis.name,
                "position": position,
                "title": words.title(analysis),
                "variables": json.dumps([release.variables[name] for name in analysis.by], ensure_ascii=False),
                "approach": ", ".join(map(words.of_code, analysis.approach)),
                "is_series": bool(analysis.periods) or len(analysis.approach) > 1,
                "first_year": years.first,
                "last_year": years.last,
                "youngest_age": youngest,
                "oldest_age": oldest,
                "is_filtered": bool(analysis.where),
                "measure": words.measure(method, standardisation),
                "method": method,
                "standardisation": standardisation,
                "standard": analysis.standard,
                "horizon_years": analysis.horizon_months / 12,
                "confidence_level": analysis.confidence_level,
            }
        )
    return _as_query(release, rows)


def release(release: Release) -> str:
    years = Years.spanning(span for spans in release.years.values() for span in spans.values())
    row = {
        "registry_name": release.warehouse.publishing.registry_name,
        "closing_date": datetime.fromisoformat(release.warehouse.settings["closing_date"]).date(),
        "first_year": years.first,
        "last_year": years.last,
        "published_on": datetime.now(UTC).date(),
        "is_demo": release.is_demo,
        "package_version": __version__,
        "format_version": PUBLISHED_FORMAT,
    }
    return _as_query(release, [row | release.limits.model_dump()])


def sites(release: Release) -> str:
    warehouse = release.warehouse
    models, labels = warehouse.models, _site_labels(release)
    rules = models[warehouse.settings["site_groups"]]
    codes = {}
    with suppress(CatalogException):  # an ephemeral model has no table
        codes = icd_codes(warehouse.rows(f"from {rules}"))
    # Where the registry gives its own group, the rules do not say what is in it.
    is_own = any(column.name == "written:site_group" for column in warehouse.columns(models["stg_survival__incidence"]))
    found = [list(labels), list(labels.values()), [None if is_own else codes.get(site) for site in labels]]
    columns = ", ".join(f"unnest(?::varchar[]) as {name}" for name in ("site_group", "label", "icd_codes"))
    return f"from {warehouse.temporary('sites', f'select {columns}', *found)}"


def quality(release: Release) -> str:
    """A site is judged by its included cases, as its stratum is: a rounded count would narrow that down."""
    warehouse, minimum = release.warehouse, release.limits.minimum_cases
    labels = {"all": words.ALL} | _site_labels(release)
    columns = "unnest(?::varchar[]) as site_group, unnest(?::varchar[]) as label"
    named = warehouse.temporary("site_labels", f"select {columns}", list(labels), list(labels.values()))
    counts = {name: name for name in ("records", "included")} | {"lost": "included * share_lost"}
    counts |= {name: f"records * share_{name}" for name in ("microscopically_verified", "death_certificate_only")}
    untold = {name: [literal(site) for site, each in release.untold.by_site if each == name] for name in counts}
    is_untold = {
        name: f"list_contains([{', '.join(sites)}]::varchar[], named.site_group)" for name, sites in untold.items()
    }
    cells = [
        f"if(is_large and not {is_untold[name]}, round({counts[name]})::bigint, null) as {name}" for name in counts
    ]
    return f"""
        select
            label as site_group, {", ".join(cells)},
            case
                when not is_large then 'Withheld: fewer than {minimum} patients'
                when {" or ".join(is_untold.values())} then 'Partly withheld, as it would give away a small count'
            end as note
        from (select *, included >= {minimum} as is_large from {warehouse.models["survival_data_quality"]})
        join {named} as named using (site_group)
        where {BY_SITE}
        order by named.rowid
    """


def _site_labels(release: Release) -> dict[str, str]:
    fewest = 0 if release.limits.name_withheld else release.limits.minimum_cases
    query = f"""
        select site_group from {release.warehouse.models["survival_data_quality"]}
        where {BY_SITE} and site_group != 'all' and included >= {fewest} order by site_group
    """
    return words.of_levels("site_group", (row["site_group"] for row in release.warehouse.rows(query)))


def _as_query(release: Release, rows: list[dict[str, Any]]) -> str:
    columns = {name: pa.array([row[name] for row in rows], TYPES.get(name)) for name in rows[0]}
    return f"from {release.warehouse.stored('about', pa.table(columns))}"
