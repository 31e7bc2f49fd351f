"""Refreshes in a row: their exit codes, the history, the revisions and the guard."""

import json

import pandas as pd
import pytest

from cancer_survival.errors import Refusal
from cancer_survival.operations.fingerprints import fingerprint
from cancer_survival.operations.history import Record
from cancer_survival.operations.outcomes import Outcome, Stopped
from cancer_survival.operations.revisions import changed_settings

KEYS = ["analysis", "stratum", "method", "standardisation", "years"]
ONE = "stratum = 'clinic=ordinary' and method = 'kaplan_meier' and years = 5"
OTHER, TINY, RECENT = (
    f"{where} and method = 'ederer2' and years = 1"
    for where in ("stratum = 'clinic=ordinary'", "stratum = 'clinic=tiny'", "analysis = 'recent'")
)


def test_a_truncated_deaths_file_is_held_back_until_it_is_accepted(project):
    files, before = project.files(), project.private("from survival_estimates").set_index(KEYS)["estimate"]
    strata_before = project.private("from survival_strata").set_index(KEYS[:2])
    deaths = project.folder / "data/deaths.csv"
    lines = deaths.read_text().splitlines(keepends=True)
    deaths.write_text("".join(lines[: len(lines) // 2]))

    held = project.refresh("--quiet")
    assert (held.returncode, held.stdout) == (4, "")
    assert all(words in held.stderr for words in ("The deaths fell from", "estimates jumped", "--accept-changes"))
    assert project.files() == files
    assert project.private("from survival_revisions")["is_jump"].any()
    with pytest.raises(Stopped):  # the refresh that was held back is no baseline
        project.publish()

    accepted = project.refresh("--accept-changes", "--full-refresh")
    assert accepted.returncode == 0, accepted.stderr
    assert project.outcomes() == ["published", "held_by_guard", "interrupted", "published"]
    (made,) = project.public("from survival_refresh").itertuples()
    assert (made.previous_refresh_id, made.changed_inputs, made.guard_overridden) == (1, "deaths", True)
    assert project.public("from survival_warnings")["message"].str.contains("accepted the change").any()

    revisions = project.public("from survival_revisions where revision = 'moved' and not suppressed").set_index(KEYS)
    after = project.private("from survival_estimates").set_index(KEYS)["estimate"]
    assert len(revisions) > 100
    assert list(revisions["change"]) == pytest.approx(list((after - before)[revisions.index]))
    assert not revisions[["life_table_changed", "settings_changed"]].any(axis=None)
    row = project.public(f"from survival_revisions where {ONE}").iloc[0]
    strata = project.private("from survival_strata").set_index(KEYS[:2])
    change = (strata[["cases", "deaths"]] - strata_before[["cases", "deaths"]]).loc[row["analysis"], row["stratum"]]
    assert [row["cases_change"], row["deaths_change"]] == list(change)


def test_bad_input_leaves_the_last_good_copy(project):
    files = project.files()
    (project.folder / "data/deaths.csv").write_text("patient_id,died\nP00000001,2015-01-01\n")
    done = project.refresh()
    assert done.returncode == 1
    assert "death_date" in done.stderr
    assert not any(noise in done.stderr for noise in ("Traceback", "called by", "P00000001"))
    assert (project.files(), project.outcomes()) == (files, ["published", "build_failed"])


def test_a_failed_data_test_leaves_the_last_good_copy(project):
    files = project.files()
    (project.folder / "tests").mkdir()
    own_test = "select * from {{ ref('int_survival__settings') }} where closing_date < '2020-01-01'"
    (project.folder / "tests/up_to_date.sql").write_text(own_test)
    done = project.refresh()
    assert done.returncode == 3
    assert "up_to_date failed" in done.stderr
    assert (project.files(), project.outcomes()) == (files, ["published", "tests_failed"])


def test_revisions_follow_each_published_refresh_and_only_changes_are_stored(project):
    (first,) = project.private(f"from survival_estimates where {ONE}")["estimate"]
    project.change(f"""
        update survival_estimates set estimate = estimate + 0.06 where {ONE};
        update survival_estimates set estimate = null where {OTHER};
        update survival_estimates set estimate = 0.123 where {TINY}
    """)
    project.publish()  # six points, but within three standard errors
    revisions = project.public("from survival_revisions order by stratum, method")
    assert list(revisions["revision"]) == ["removed", "moved", "moved"]
    assert list(revisions.loc[1, ["previous_estimate", "change"]]) == pytest.approx([first, 0.06])
    assert revisions.loc[2, "suppressed"]
    assert revisions.loc[2, ["previous_estimate", "estimate", "change"]].isna().all()

    with project.warehouse() as warehouse:
        warehouse.settings["analyses"][1]["variance"] = "peto"
        warehouse.connection.execute("update int_survival__settings set settings = ?", [json.dumps(warehouse.settings)])
    with (project.folder / "data/life_table.csv").open("a") as file:
        file.write("\n")
    project.change(f"""
        update survival_estimates set estimate = estimate + 0.01 where {ONE} or {RECENT};
        update survival_estimates set estimate = 0.8 where {OTHER}
    """)
    project.publish_database()
    revisions = project.public("from survival_revisions order by analysis, method")
    assert list(revisions["revision"]) == ["added", "moved", "moved"]
    assert revisions.loc[1, "previous_estimate"] == pytest.approx(first + 0.06)
    assert list(revisions["settings_changed"]) == [True, True, False]
    assert revisions["life_table_changed"].all()

    project.publish_database()
    assert project.public("from survival_revisions").empty
    stored = project.private("from survival_history_estimates")["refresh_id"].value_counts()
    assert stored.drop(1).to_dict() == {2: 3, 3: 3}


def test_a_new_settings_default_or_a_title_is_no_change_of_settings(refreshed):
    (stored,) = refreshed.private("select settings from survival_history_refreshes")["settings"]
    now, earlier = json.loads(stored), json.loads(stored)
    del earlier["unknown_cause"], earlier["analyses"][0]["variance"]
    earlier["analyses"][1]["title"] = "Another"

    def changed():
        return changed_settings(*(Record(1, False, 0, 0, settings, {}) for settings in (now, earlier)))

    assert changed() == []
    now["unknown_cause"] = "cancer"
    assert changed() == ["unknown_cause"]


def test_the_guards_limits_are_settings(project):
    project.change(f"update survival_estimates set estimate = estimate + 0.2 where {ONE}")
    with pytest.raises(Stopped, match="kaplan_meier at 5 years in clinics") as stopped:
        project.publish()
    assert stopped.value.outcome == Outcome.HELD_BY_GUARD
    project.publish_database(guard={"maximum_change": 0.25})
    assert not project.public("from survival_refresh")["guard_overridden"][0]


def test_a_registrys_first_own_data_are_not_compared_with_simulated_ones(project):
    project.change(f"""
        update survival_history_refreshes set is_demo = true, deaths = 10 * deaths;
        update survival_estimates set estimate = estimate + 0.2 where {ONE}
    """)
    project.publish_database()
    assert pd.isna(project.public("from survival_refresh")["previous_refresh_id"][0])
    assert project.public("from survival_revisions").empty


def test_a_history_of_a_later_format_is_left_alone(project):
    project.change("update survival_history_refreshes set format_version = 2")
    with pytest.raises(Refusal, match="history has format 2"):
        project.publish()
    assert project.outcomes() == ["published"]


def test_a_tables_fingerprint_depends_on_its_rows_and_not_their_order(project):
    project.change("""
        create table a as select range as id, 'x' as code from range(100);
        create table b as from a order by id desc;
        create table c as select id, if(id = 7, 'y', code) as code from a
    """)
    with project.warehouse() as warehouse:
        a, b, c = (fingerprint(warehouse, {"table": f"main.{name}"}) for name in "abc")
    assert a == b != c
