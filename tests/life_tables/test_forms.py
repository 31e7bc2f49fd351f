"""Every form of one life table gives the same rates."""

import numpy as np
import pandas as pd
import pytest

from support.life_tables import plain_table, rates, read

PLAIN = plain_table()
CELLS = PLAIN.drop(columns="rate")
EXPECTED = PLAIN.set_index(["sex", "year", "age"]).rate
P = np.exp(-PLAIN.rate)
SEX_CODE = PLAIN.sex.map({"male": 1, "female": 2})


def survivors():
    table = plain_table(ages=range(101))
    hazard_before = table.groupby(["sex", "year"]).rate.cumsum() - table.rate
    return table.drop(columns="rate").assign(survivors=100_000 * np.exp(-hazard_before))


def column_for_each_sex():
    wide = PLAIN.pivot(index=["year", "age"], columns="sex", values="rate").reset_index()
    return wide.assign(total=wide.male / 2).rename(columns=str.title)


def human_life_table_database():
    table = pd.DataFrame({"Year1": PLAIN.year, "Year2": PLAIN.year, "TypeLT": 1, "Sex": SEX_CODE, "Age": PLAIN.age})
    table = table.assign(**{"AgeInt": 1, "m(x)": PLAIN.rate, "q(x)": 1 - P})
    return pd.concat([table, table[table.Age % 5 == 0].assign(TypeLT=4, **{"m(x)": 0.1})])


FORMS = {
    "survival probability": (CELLS.assign(survival_probability=P), {}),
    "death probability": (CELLS.assign(death_probability=1 - P), {}),
    "death probability per 1,000": (CELLS.assign(qx=1000 * (1 - P)), {"scale": 1000}),
    "survivors": (survivors(), {}),
    "deaths and population": (CELLS.assign(deaths=(2e6 * PLAIN.rate).round(), population="2,000,000"), {}),
    "Stata": (
        pd.DataFrame({"sex": SEX_CODE, "_year": PLAIN.year, "_age": PLAIN.age, "prob": P.round(2), "rate": PLAIN.rate}),
        {},
    ),
    "NORDCAN": (CELLS.assign(sex=SEX_CODE, prob=P), {}),
    "CONCORD": (PLAIN.assign(rate=1e5 * PLAIN.rate), {"scale": 100_000}),
    "HLD": (human_life_table_database(), {"only": {"typelt": 1}}),
    "a column for each sex": (column_for_each_sex(), {}),
    "both sexes too": (pd.concat([PLAIN, PLAIN.assign(sex="Both sexes")]), {}),
    "decimal commas": (PLAIN.assign(rate=PLAIN.rate.astype(str).str.replace(".", ",")), {}),
    "whole numbers as floats": (PLAIN.assign(sex=SEX_CODE * 1.0, year=PLAIN.year * 1.0, age=PLAIN.age * 1.0), {}),
    "ages as 0-1, 1-2": (PLAIN.assign(age=[f"{age}-{age + 1}" for age in PLAIN.age]), {}),
    "an open last age": (PLAIN.assign(age=PLAIN.age.astype(str).replace("99", "99+")), {}),
    "repeated rows": (pd.concat([PLAIN, PLAIN.tail(5)]), {}),
    "codes": (PLAIN.assign(sex=SEX_CODE - 1), {"codes": {"sex": {0: "male", 1: "female"}}}),
    "a named measure outranks rate": (PLAIN.assign(rate=7, P=P), {"columns": {"survival_probability": "p"}}),
    "less the cancer's rate": (
        PLAIN.assign(rate=PLAIN.rate * 1.25, cancer_rate=PLAIN.rate / 4),
        {"subtract_cancer_mortality": True},
    ),
    "less the cancer's deaths": (
        CELLS.assign(deaths=1000 * PLAIN.rate + 3, cancer_deaths=3, population=1000),
        {"subtract_cancer_mortality": True},
    ),
    "probabilities less the cancer's rate": (
        CELLS.assign(prob=P * np.exp(-0.001), cancer_rate=0.001),
        {"subtract_cancer_mortality": True},
    ),
    "the cancer's rate is left in unless asked": (PLAIN.assign(cancer_rate=0.0001), {}),
}


@pytest.mark.parametrize(("table", "settings"), FORMS.values(), ids=FORMS)
def test_form_gives_the_plain_rates(table, settings):
    pd.testing.assert_series_equal(rates(table, **settings), EXPECTED, rtol=1e-9, atol=0)


def test_rates_are_used_exactly_as_given_however_odd_at_old_ages():
    table = PLAIN.assign(rate=PLAIN.rate.mask(PLAIN.age.isin([10, 97]), 0).mask(PLAIN.age == 99, 3.95))
    assert rates(table.sample(frac=1, random_state=1)).tolist() == table.rate.tolist()


@pytest.mark.parametrize("column", [{"rate": 0}, {"survival_probability": 1}, {"death_probability": 0}])
def test_nobody_need_die(column):
    assert set(rates(CELLS.assign(**column))) == {0}


def test_certain_death_or_a_blank_in_old_age_ends_the_table():
    shorter = EXPECTED.drop([98, 99], level="age")
    for table in (
        CELLS.assign(qx=(1 - P).mask(PLAIN.age >= 98, 1)),
        PLAIN.assign(rate=PLAIN.rate.mask(PLAIN.age == 98)),
        PLAIN.assign(rate=PLAIN.rate.mask(PLAIN.age >= 98, np.inf)),
    ):
        pd.testing.assert_series_equal(rates(table), shorter, rtol=1e-9, atol=0)


def test_a_year_that_ends_sooner_carries_its_last_age_on():
    found = rates(PLAIN[(PLAIN.year == 2011) | (PLAIN.age <= 97)])
    assert found["male", 2010][[97, 98, 99]].tolist() == [EXPECTED["male", 2010, 97]] * 3


def test_a_year_may_end_before_old_age_with_certain_death():
    table = PLAIN[(PLAIN.year == 2011) | (PLAIN.age <= 85)]
    found = rates(table.assign(qx=np.where((table.year == 2010) & (table.age == 85), 1, table.rate)))
    assert found["male", 2010, 99] == EXPECTED["male", 2010, 85]


def source_of_each_year(periods):
    table = pd.DataFrame({"sex": "male", "year": periods, "age": 0, "rate": np.arange(len(periods)) / 100})
    return {year: periods[round(100 * rate)] for (_, year, _), rate in rates(table).items()}


def test_scattered_years_take_the_nearest_and_the_earlier_in_a_tie():
    assert source_of_each_year([2004, 2000]) == {2000: 2000, 2001: 2000, 2002: 2000, 2003: 2004, 2004: 2004}


def test_a_period_covers_its_years_and_overlapping_ones_their_middles():
    assert source_of_each_year(["2000-2009", "2010"])[2009] == "2000-2009"
    assert list(source_of_each_year(["1998-00", "1999-01"]).values()) == ["1998-00", "1998-00", "1999-01", "1999-01"]


def test_a_table_without_years_holds_until_the_closing_year():
    grid = read(plain_table(years=[2010]).drop(columns="year"))
    assert set(grid.year) == {1900, 1901}
    assert grid.sort_values(["year", "sex", "age"]).rate.tolist() == 2 * EXPECTED[:, 2010].tolist()


def test_each_key_has_its_own_populations():
    table = pd.concat([PLAIN.assign(Area="01"), PLAIN.assign(Area="1", rate=2 * PLAIN.rate)])
    grid = read(table, keys=["region"], columns={"region": "area"})
    at_birth = grid.query("age == 0 and year == 2010")[["population_id", "keys", "sex", "rate"]]
    assert at_birth.values.tolist() == [
        [1, '["01"]', "female", 0.00052],
        [2, '["01"]', "male", 0.00078],
        [3, '["1"]', "female", 0.00104],
        [4, '["1"]', "male", 0.00156],
    ]
