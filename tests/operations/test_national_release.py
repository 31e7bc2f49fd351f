"""What the staff copy and the public release show of indices, trends and prevalence."""

import pytest

from cancer_survival.operations.outcomes import Stopped

HEADLINE = "method = 'pohar_perme' and standardisation = 'none'"


def test_an_index_never_gives_away_its_one_suppressed_part(refreshed):
    parts = refreshed.public(f"""
        select years, count(*) filter (suppressed) as hidden from survival_estimates
        where analysis = 'clinics' and {HEADLINE} group by all
    """)
    rows = refreshed.public(f"from survival_indices where {HEADLINE}").merge(parts, on="years")
    assert (rows["hidden"] == 1).any()
    assert rows.loc[rows["hidden"] == 1, "estimate"].isna().all()
    assert rows["estimate"].notna().any()
    notes = refreshed.public("from survival_public_indices where estimate is null")["note"]
    assert list(notes) == ["Withheld: it would give away the figure of a small group"] * 5


@pytest.mark.parametrize(("weight", "is_shown"), [(0.3, False), (0.001, True)])
def test_a_public_index_never_gives_away_its_one_withheld_part(project, weight, is_shown):
    """The small clinic is large enough for staff, but not for the public."""
    with project.warehouse() as warehouse:
        warehouse.connection.execute(f"""
            update {warehouse.models["int_survival__index_parts"]} set weight = if(part = 'clinic=tiny', 0, {weight})
            where part in ('clinic=tiny', 'clinic=small')
        """)
    project.publish_database()
    assert list(project.public("from survival_public_indices")["estimate"].notna()) == [is_shown] * 5


def test_a_trend_is_suppressed_with_any_of_its_periods(demo):
    rows = demo.public("""
        select trends.suppressed, bool_or(points.suppressed) as has_hidden_point
        from survival_trends as trends
        join (select *, regexp_replace(stratum, 'period=[0-9-]+, ', '') as series from survival_estimates) as points
            using (analysis, method, standardisation, years)
        where series = trends.stratum and index_name is null
        group by trends.stratum, method, standardisation, years, trends.suppressed
    """)
    assert set(rows["suppressed"]) == {True, False}
    assert list(rows["suppressed"]) == list(rows["has_hidden_point"])


def test_prevalence_is_rounded_and_small_groups_have_none(refreshed):
    exact = refreshed.private("from survival_prevalence where stratum = 'clinic=ordinary' order by years")
    staff = refreshed.public("from survival_prevalence where stratum = 'clinic=ordinary' order by years")
    assert list(staff["alive"]) == [5 * round(count / 5) for count in exact["alive"]]
    public = refreshed.public("from survival_public_prevalence order by years").set_index("label")
    assert list(public.loc["Clinic ordinary", "estimate"]) == [5 * round(count / 5) for count in exact["estimate"]]
    assert public.loc[["Clinic tiny", "Clinic small"], ["estimate", "lower", "upper"]].isna().all(axis=None)
    assert set(public["title"]) == {"People living with selected cancers by clinic"}


def test_withheld_names_stay_out_of_prevalence_too(project):
    project.publish(public={"name_withheld": False})
    assert not {"Clinic tiny", "Clinic small"} & set(project.public("from survival_public_prevalence")["label"])


def test_prevalence_by_a_column_that_names_patients_is_not_published(project):
    with project.warehouse() as warehouse:
        warehouse.connection.execute("""
            delete from survival_prevalence;
            insert into survival_prevalence by name
            select 'living' as prevalence, 5 as years, 1 as diagnosed, json_object('clinic', 'name ' || range) as levels
            from range(30)
        """)
    with pytest.raises(Stopped, match=r'survival_prevalence\.living\.by: "clinic" has a value of its own'):
        project.publish()
