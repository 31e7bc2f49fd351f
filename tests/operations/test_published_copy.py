"""What the published copy holds, and what it must not."""

import hashlib
import json
import re

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml
from openpyxl import load_workbook

from cancer_survival import __version__
from cancer_survival.operations.outcomes import Outcome, Stopped
from cancer_survival.publishing import excel
from cancer_survival.publishing.rules import NOT_COUNTS, PUBLISHED, REWORDED, WITHHELD
from cancer_survival.publishing.warehouse import Relation, Warehouse
from support.pipeline import PROJECT
from support.publishing import AWKWARD_LABEL

KEYS = ["analysis", "stratum", "method", "standardisation", "years"]
ORDINARY = "analysis = 'clinics' and stratum = 'clinic=ordinary'"


def test_every_result_table_is_published_or_withheld_on_purpose():
    results = sorted(path.stem for path in (PROJECT / "models").rglob("survival_*.sql"))
    assert results == sorted([*PUBLISHED, REWORDED, *WITHHELD])


def test_the_exposure_depends_on_the_published_tables():
    (exposure,) = yaml.safe_load((PROJECT / "models/results/exposures.yml").read_text())["exposures"]
    assert sorted(exposure["depends_on"]) == sorted(f"ref('{name}')" for name in [*PUBLISHED, REWORDED])


def test_no_identifier_path_or_withheld_table_is_published(refreshed):
    tables = set(refreshed.public("show tables")["name"])
    assert tables == {path.stem for path in (refreshed.published / "parquet").iterdir()}
    assert all(name.startswith("survival_") for name in tables)
    assert tables.isdisjoint([*WITHHELD, "survival_history_estimates", "survival_history_refreshes"])
    for table in tables:
        text = refreshed.public(f"from {table}").select_dtypes(exclude="number").drop_duplicates().to_csv()
        assert not re.search(r"[PXN]\d{8}|\.csv|data/", text), table


def test_no_count_is_small(refreshed):
    counts = refreshed.public("from survival_columns where data_type like '%INT%'")
    numbering = {"age", "position", "youngest_age", "refresh_id", "previous_refresh_id", "format_version", *NOT_COUNTS}
    counts = counts[~counts["column_name"].isin(numbering)]
    assert len(counts) > 20
    for table, columns in counts.groupby("table_name")["column_name"]:
        values = refreshed.public(f"from {table}")[list(columns)].astype(float)
        assert not ((values > 0) & (values < 5)).any(axis=None), table


def test_a_small_stratum_shows_its_label_and_nothing_else(refreshed):
    tables = refreshed.public("select table_name from survival_columns where column_name = 'suppressed'")["table_name"]
    with_strata = refreshed.public("select table_name from survival_columns where column_name = 'stratum'")
    seen = set()
    for table in set(tables) & set(with_strata["table_name"]):
        rows = refreshed.public(f"from {table} where stratum = 'clinic=tiny'")
        numbers = [name for name in rows.select_dtypes("number") if not name.endswith("years") and name != "quantile"]
        assert rows["suppressed"].all(), table
        assert rows[numbers].isna().all(axis=None), table
        seen |= {table} if len(rows) else set()
    assert seen >= {"survival_strata", "survival_estimates", "survival_summary", "survival_quantiles"}


def test_estimates_are_the_warehouses_or_else_null_and_marked(refreshed):
    public, private = (
        read(f"from survival_estimates order by {', '.join(KEYS)}") for read in (refreshed.public, refreshed.private)
    )
    figures = [*KEYS, "estimate", "standard_error", "lower", "upper", "reliability_note"]
    shown = ~public["suppressed"]
    pd.testing.assert_frame_equal(public.loc[shown, figures], private.loc[shown, figures])
    assert public.loc[~shown, figures[5:]].isna().all(axis=None)
    assert set(public.loc[~shown, "suppression_note"]) == {"few cases", "few at risk", "few deaths or survivors"}
    assert (public["at_risk"].isna() & shown).equals(public["suppression_note"] == "hidden: at_risk")


def test_an_ordinary_stratum_stays_useful(refreshed):
    curve = refreshed.public(f"from survival_estimates where {ORDINARY} and method = 'pohar_perme' and not suppressed")
    assert {1, 2, 3, 5} <= set(curve["years"])
    assert 12 < len(curve) < 60
    years = refreshed.public(f"from survival_yearly_life_table where {ORDINARY}")
    months = refreshed.private(f"from survival_life_table where {ORDINARY}")
    assert len(years) >= 4
    for row in years.itertuples():
        within = months[(months["start_years"] >= row.start_years) & (months["end_years"] <= row.end_years)]
        assert row.deaths == within["deaths"].sum()
        assert row.person_years == pytest.approx(within["person_years"].sum())
    exact = months[months["start_years"] % 1 == 0].sort_values("start_years")["at_risk"]
    rounded = refreshed.public(f"from survival_numbers_at_risk where {ORDINARY} order by years")["at_risk_rounded"]
    assert list(rounded[:5]) == [5 * round(number / 5) for number in exact]


def deaths_between_published_estimates(project, except_years):
    """From the patient records: how many died between each two times at which a curve is shown."""
    shown = project.public(
        "from survival_summary where analysis = 'clinics' and method = 'kaplan_meier' and not suppressed"
    )
    died = project.private("""
        select clinic, exit_date - diagnosis_date as days from audit_survival__records
        where exclusion_reason = 'included' and exit_status = 'died' and patient_id != 'P00000999'
    """)
    for clinic, years in shown[~shown["years"].isin(except_years)].groupby("clinic")["years"]:
        days = died.loc[died["clinic"] == clinic, "days"].to_numpy()
        yield from np.diff([(days < round(365.25 * time, 6)).sum() for time in [0, *sorted(years)]])


def test_the_steps_of_a_curve_hold_no_small_number_of_deaths(refreshed):
    steps = list(deaths_between_published_estimates(refreshed, except_years=[1, 5]))
    assert len(steps) > 50
    assert not [deaths for deaths in steps if 0 < deaths < 5]


def test_numbers_at_risk_give_no_small_count_by_subtraction(refreshed):
    shown = refreshed.public("""
        select stratum, start_years, at_risk from survival_life_table where analysis = 'clinics' and at_risk is not null
        union select stratum, start_years, at_risk from survival_yearly_life_table
        where analysis = 'clinics' and at_risk is not null
    """)
    exact = refreshed.private("from survival_life_table where analysis = 'clinics' order by start_years")
    assert len(shown) > 20
    for stratum, starts in shown.groupby("stratum")["start_years"]:
        rows = exact[exact["stratum"] == stratum]
        for counts in (rows["deaths"], rows["lost"] + rows["withdrawn"]):
            between = np.diff([counts[rows["start_years"] < start].sum() for start in sorted(starts)])
            assert not ((between > 0) & (between < 5)).any()


def test_a_median_is_not_one_patients_survival_time(refreshed):
    sql = f"select years from survival_quantiles where {ORDINARY} and method = 'kaplan_meier' and quantile = 0.25"
    (public,), (private,) = refreshed.public(sql)["years"], refreshed.private(sql)["years"]
    assert public == pytest.approx(round(12 * private) / 12)
    assert public != private


def test_a_smooth_model_says_nothing_of_a_small_group(refreshed):
    figures = {
        "model_curves": "estimate",
        "model_hazards": "excess_rate",
        "model_differences": "difference",
        "life_expectancy": "years_lost",
        "avoidable_deaths": "avoidable_deaths",
    }
    for table, figure in figures.items():
        sql = f"select * from survival_{table} where regression = 'smooth' and {figure} is not null"
        private, public = (
            rows.filter(["covariates", "level"]).iloc[:, 0] for rows in (refreshed.private(sql), refreshed.public(sql))
        )
        assert private.str.contains("tiny").any(), table
        assert not public.str.contains("tiny").any(), table
        assert public.str.contains(AWKWARD_LABEL, regex=False).any(), table
    ages = refreshed.public("from survival_model_effects where term = 'exact_age'")
    assert len(ages) == ages["ratio"].count() > 5


@pytest.mark.parametrize("table", ["survival_life_expectancy", "survival_avoidable_deaths"])
def test_a_small_level_does_not_follow_from_the_mean_of_all(refreshed, table):
    rows = refreshed.public(f"from {table} where regression = 'smooth'").set_index("covariates")
    assert set(rows.index[rows["suppressed"]]) == {"clinic=tiny", "clinic=small"}
    exact = refreshed.private(f"from {table} where regression = 'smooth'").set_index("covariates")["cases"]
    assert (exact["clinic=tiny"], rows["cases"]["all"]) == (3, round(exact["all"], -1))
    assert rows["suppression_note"]["clinic=tiny"] == "few cases"


def test_a_small_group_within_a_large_stratum_is_suppressed(refreshed):
    ratios = refreshed.public("from survival_coefficients where regression = 'cox'").set_index("level")
    assert ratios.loc["tiny", "suppression_note"] == "small group"
    assert ratios.loc[[AWKWARD_LABEL, "per unit"], "ratio"].notna().all()
    curves = refreshed.public("from survival_model_curves where curve = 'observed' and estimate is not null")
    years = curves.groupby("covariates")["years"].agg(set)
    assert "clinic=tiny" not in years
    assert years["clinic=ordinary"] == set(range(1, 11))
    for table in ("differences", "pairwise_tests", "comparison_groups", "loss_adjusted", "loss_by_factor"):
        rows = refreshed.public(f"from survival_{table}")
        names_tiny = rows.filter(["level", "other_level"]).eq("tiny").any(axis=1)
        assert set(rows.loc[names_tiny, "suppressed"]) == {True}, table
        assert not rows.loc[~names_tiny, "suppressed"].all(), table


def test_the_quality_table_hides_small_counts_and_rounds_the_others(refreshed):
    rows = refreshed.public("from survival_data_quality")
    private = refreshed.private("from survival_data_quality")
    for share, total in (("share_lost", "included"), ("share_faulty", "records")):
        count = (private[share] * private[total]).round()
        is_small, is_shown = count.between(1, 4), rows[share].notna() & rows[total].notna()
        assert is_small.any()
        assert rows.loc[is_small, share].isna().all()
        assert rows.loc[is_small & ~rows["suppressed"], "suppression_note"].str.contains(share).all()
        assert is_shown.sum() > 0.75 * (~is_small & ~rows["suppressed"]).sum()
        assert list(rows.loc[is_shown, total]) == list(5 * (private.loc[is_shown, total] / 5).round())
        assert list((rows[share] * rows[total])[is_shown]) == pytest.approx(list(5 * (count[is_shown] / 5).round()))


def test_a_lone_small_part_of_a_total_takes_the_next_smallest_with_it(project):
    project.change("""
        delete from survival_exclusions;
        insert into survival_exclusions
        values ('included', 900, 0.9), ('a', 78, 0.078), ('c', 20, 0.02), ('b', 2, 0.002);
        insert into survival_warnings values ('100 of 1,000 records are left out'), ('77 records are odd')
    """)
    project.publish_database()
    rows = project.public("from survival_exclusions").set_index("reason")
    assert list(rows.index[rows["suppressed"]]) == list(rows.index[rows["share"].isna()]) == ["b", "c"]
    assert {"[hidden] of [hidden] records are left out", "77 records are odd"} <= set(
        project.public("from survival_warnings")["message"]
    )


def test_the_rules_can_be_tightened_and_switched_off(project):
    project.publish_database(headline_years=[], minimum_count=10, minimum_cases=13)
    assert not [deaths for deaths in deaths_between_published_estimates(project, []) if 0 < deaths < 10]
    assert set(project.public("from survival_strata where suppressed")["clinic"]) == {"tiny", "small"}

    project.publish(minimum_cases=0, minimum_count=0, minimum_at_risk=0)
    for table in set(PUBLISHED) - {name for name, rule in PUBLISHED.items() if rule.coarsened}:
        public = project.public(f"select * exclude (suppressed, suppression_note) from {table}")
        pd.testing.assert_frame_equal(public, project.private(f"from {table}"), obj=table)


def test_labels_that_identify_patients_are_refused(project):
    before = project.files()
    project.change("""
        insert into survival_strata by name
        select 'clinics' as analysis, 'clinic=' || range as stratum, range as clinic, 1 as cases from range(6000)
    """)
    with pytest.raises(Stopped, match='"clinic" has a value of its own for most cases') as stopped:
        project.publish()
    assert stopped.value.outcome == Outcome.PUBLISHING_FAILED
    with project.warehouse() as warehouse:
        settings = warehouse.settings | {"columns_used": [["survival_comparisons.x.compare", "patient_id"]]}
        warehouse.connection.execute("update int_survival__settings set settings = ?", [json.dumps(settings)])
    with pytest.raises(Stopped, match='would show each "patient_id"'):
        project.publish()
    assert project.files() == before


def test_the_wide_table_has_the_grouping_variables_as_columns(refreshed):
    wide = refreshed.public("from survival_summary")
    assert len(wide) == len(refreshed.private("from survival_estimates"))
    clinics = wide[wide["analysis"] == "clinics"]
    assert (clinics["stratum"] == "clinic=" + clinics["clinic"]).all()
    assert clinics["site_group"].isna().all()
    groups = refreshed.public("from survival_groups where analysis = 'clinics'")
    assert set(groups["variable"]) == {"clinic"}
    assert set(groups["level"]) == {"tiny", "small", "ordinary", AWKWARD_LABEL}


def test_tables_that_are_stored_in_slices_are_the_same_row_for_row(refreshed, project, monkeypatch):
    monkeypatch.setattr("cancer_survival.publishing.copy.ROWS_A_SLICE", 1000)
    project.publish_database()
    for table in ("survival_estimates", "survival_summary"):
        whole = refreshed.public(f"from {table}")
        assert len(whole) > 2000
        pd.testing.assert_frame_equal(project.public(f"from {table}"), whole, check_exact=True)


def test_every_column_is_described(refreshed):
    columns = refreshed.public("from survival_columns")
    assert len(columns) == len(refreshed.public("from duckdb_columns() where not internal"))
    assert columns[columns[["description", "table_description"]].isna().any(axis=1)].to_dict("records") == []


def test_the_file_has_the_storage_format_of_duckdb_1_0(refreshed):
    header = (refreshed.published / "survival.duckdb").read_bytes()[:20]
    assert (header[8:12], int.from_bytes(header[12:], "little")) == (b"DUCK", 64)
    assert refreshed.public("from duckdb_views() where not internal").empty


def test_the_copy_says_how_it_was_made(refreshed):
    (made,) = refreshed.public("from survival_refresh").itertuples()
    assert (made.refresh_id, made.format_version, made.package_version) == (1, 1, __version__)
    assert made.closing_date == pd.Timestamp("2019-12-31")
    assert not made.is_demo  # the incidence file is no longer the one that init wrote
    analyses = json.loads(made.settings)["analyses"]
    assert [(each["is_filtered"], "where" in each) for each in analyses[:2]] == [(False, False), (True, False)]
    fingerprints = dict(refreshed.public("from survival_fingerprints").to_numpy())
    assert fingerprints == {
        name: "sha256:" + hashlib.sha256((refreshed.folder / f"data/{name}.csv").read_bytes()).hexdigest()
        for name in ("incidence", "deaths", "contacts", "life_table")
    }


def test_the_log_shows_the_steps_and_ends_with_the_published_estimates(refreshed):
    log = (refreshed.folder / "first_refresh.log").read_text()
    assert re.search(r"\d+ of \d+: survival_estimates", log)
    sql = f"from survival_estimates where {ORDINARY} and method = 'pohar_perme' and years = 5"
    (net,) = refreshed.private(sql).itertuples()
    cell = f"{100 * net.estimate:.1f} ({100 * net.lower:.1f}-{100 * net.upper:.1f})"
    assert re.search(rf"clinic=ordinary +300 +5 .*{re.escape(cell)}", log)
    assert re.search(r"clinic=tiny +- +5 +suppressed", log)


def test_in_the_workbook_text_stays_text(project, monkeypatch):
    monkeypatch.setattr(excel, "MAX_ROWS", 400)
    project.publish(excel=True)
    workbook = load_workbook(project.published / "survival.xlsx")
    header, *rows = workbook["strata"].iter_rows()
    columns = [cell.value for cell in header]
    (row,) = [
        dict(zip(columns, row, strict=True)) for row in rows if row[columns.index("clinic")].value == AWKWARD_LABEL
    ]
    assert row["clinic"].data_type == "s"
    assert row["cases"].value == project.private("from survival_strata where clinic = ?", AWKWARD_LABEL)["cases"][0]
    assert "more than a sheet holds" in workbook["estimates"]["A1"].value

    project.publish(excel=False)
    assert not (project.published / "survival.xlsx").exists()


def test_a_table_keeps_its_description_where_no_column_has_one():
    with duckdb.connect() as connection:
        connection.execute("create table a (b int, c int); comment on table a is 'Ours.'; create table d as from a")
        connection.execute("comment on column d.c is 'A count.'")
        found = Warehouse(connection, {}).descriptions
    assert [found[Relation("memory", "main", name)] for name in "ad"] == [("Ours.", {}), (None, {"c": "A count."})]


def test_an_analysis_without_cases_still_says_why_it_is_not_loss_adjusted(refreshed):
    rows = refreshed.private("from survival_omissions where analysis = 'nobody' and method ^@ 'loss_adjusted'")
    assert list(rows["reason"]) == ["there is nothing to adjust by: give loss_adjusted_by"] * 2
