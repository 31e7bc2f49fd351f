"""Abridged tables, against Estève 1994, Tables 4.5 and 4.9."""

import numpy as np
import pandas as pd
import pytest

from cancer_survival.life_tables.hazards import death_probabilities
from support.life_tables import GENEVA, rates

# Table 4.5, columns 3 to 8: the age group's start, its patients, and their expected survival after 1 to 5 years.
TABLE_4_5 = [
    (15, 4, 0.9989, 0.9978, 0.9963, 0.9945, 0.9926),
    (20, 1, 0.9982, 0.9963, 0.9947, 0.9932, 0.9918),
    (25, 5, 0.9985, 0.9971, 0.9958, 0.9945, 0.9933),
    (30, 3, 0.9987, 0.9975, 0.9960, 0.9943, 0.9926),
    (35, 1, 0.9983, 0.9966, 0.9943, 0.9915, 0.9886),
    (40, 19, 0.9972, 0.9943, 0.9907, 0.9864, 0.9820),
    (45, 22, 0.9956, 0.9912, 0.9854, 0.9783, 0.9712),
    (50, 29, 0.9927, 0.9854, 0.9764, 0.9658, 0.9552),
    (55, 34, 0.9889, 0.9778, 0.9634, 0.9459, 0.9283),
    (60, 60, 0.9811, 0.9622, 0.9393, 0.9124, 0.8855),
    (65, 75, 0.9696, 0.9392, 0.9041, 0.8642, 0.8243),
    (70, 72, 0.9517, 0.9033, 0.8515, 0.7963, 0.7410),
    (75, 61, 0.9256, 0.8511, 0.7766, 0.7022, 0.6277),
    (80, 47, 0.8816, 0.7630, 0.6468, 0.5329, 0.4191),
    (85, 16, 0.7286, 0.4569, 0.2905, 0.2297, 0.1689),
    (90, 5, 0.6398, 0.2796, 0.0895, 0.0696, 0.0497),
]
WHO_LABELS = ["<1 year", "1-4 years", *(f"{age}-{age + 4} years" for age in range(5, 95, 5)), "95+ years"]


def by_age(table, **settings):
    return rates(table, **settings)["male", 1900]


def survivors(table):
    return 10_000 * np.exp(-np.append(0, by_age(table).cumsum()))


def test_death_probabilities_of_table_4_9():
    widths = np.diff(GENEVA.age, append=100)
    found = death_probabilities(GENEVA.rate.to_numpy(), GENEVA.age.to_numpy(), widths)
    assert found == pytest.approx(GENEVA.death_probability, abs=1e-5)


@pytest.mark.parametrize(
    "table",
    [
        GENEVA[["sex", "age", "rate"]],
        GENEVA[["sex", "age", "death_probability"]],
        GENEVA[["sex", "age"]].assign(deaths=1e6 * GENEVA.rate, population=1e6),
    ],
    ids=["rates", "probabilities", "deaths and population"],
)
def test_survivors_of_table_4_9(table):
    found = survivors(table)
    # The printed survivors follow the misprinted probability at 65, and those at 90 and 95 follow nothing.
    printed = GENEVA.survivors * np.where(GENEVA.age > 65, (1 - 0.14164) / (1 - 0.14116), 1)
    assert found[GENEVA.age[:-2]] == pytest.approx(printed[:-2], abs=1)
    assert found[33] == pytest.approx((2 * 9616 + 3 * 9556) / 5, abs=1)


def test_expected_survival_of_table_4_5():
    table = pd.concat(
        [GENEVA[["sex", "age", "survivors"]], pd.DataFrame([{"sex": "male", "age": 100, "survivors": 0}])]
    )
    at_birthdays = survivors(table)
    at_midyears = (at_birthdays[:-1] + at_birthdays[1:]) / 2  # formula 4.22
    starts, patients, *printed = np.transpose(TABLE_4_5)
    middles = starts.astype(int) + 2
    found = np.array([at_midyears[middles + years] / at_midyears[middles] for years in range(1, 6)])
    assert found == pytest.approx(np.array(printed), abs=3e-4)  # the printed survivors are rounded
    assert found @ patients / 454 == pytest.approx([0.9474, 0.8947, 0.8455, 0.7999, 0.7543], abs=1e-4)


@pytest.mark.parametrize("labels", [WHO_LABELS, [*map("{}-{}".format, GENEVA.age, GENEVA.age[1:]), "95 and over"]])
def test_age_groups_may_be_labelled(labels):
    table = GENEVA[["sex", "age", "rate"]]
    assert by_age(table.assign(age=labels)).tolist() == by_age(table).tolist()


def test_published_probabilities_outrank_rates_except_in_the_open_group():
    who = pd.DataFrame({"Sex": "Male", "Age Group": WHO_LABELS, "nMx": 0.3, "nqx": [*GENEVA.death_probability[:-1], 1]})
    found = by_age(who)
    assert found[:95].tolist() == by_age(GENEVA[["sex", "age", "death_probability"]])[:95].tolist()
    assert found[95:].to_dict() == {95: 0.3}


def test_an_open_group_without_a_rate():
    table = GENEVA[["sex", "age", "death_probability"]]
    assert by_age(table)[95] == pytest.approx(-np.log(1 - 0.94752) / 5)
    assert by_age(table.head(19).replace(0.59392, 1)).index.max() == 84


def test_the_cancers_mortality_comes_off_before_the_table_is_built():
    table = GENEVA[["sex", "age", "rate"]]
    with_cancer = table.assign(rate=table.rate * 1.1, cancer_rate=table.rate / 10)
    assert by_age(with_cancer, subtract_cancer_mortality=True).tolist() == pytest.approx(by_age(table).tolist())


def test_the_cancers_yearly_rate_comes_off_each_year_of_a_groups_probability():
    table = GENEVA[["sex", "age", "death_probability"]].assign(cancer_rate=0.0003)
    assert by_age(table, subtract_cancer_mortality=True)[60:65].sum() == pytest.approx(-np.log(1 - 0.09024) - 0.0015)


def test_a_first_group_of_five_years_is_not_treated_as_infancy():
    assert death_probabilities(np.array([0.002]), np.array([0]), np.array([5])) == pytest.approx([0.01 / 1.005])
