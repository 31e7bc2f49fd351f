"""A simulated cohort made by arithmetic alone, so that values frozen from R hold under any random generator."""

import numpy as np
import pandas as pd

from support.pipeline import build, write_inputs

CLOSING_DATE = "2010-12-31"


def staged_cohort(size=900):
    """Incidence under active follow-up. Advanced stage brings earlier death and earlier loss. Times often tie."""
    number = np.arange(1, size + 1)
    stage_draw, sex_draw, age_draw, date_draw, cancer, other, loss = (
        number * np.sqrt([[2, 3, 5, 7, 11, 13, 17]]).T
    ) % 1
    is_male = sex_draw < 0.5
    stage = (3 * stage_draw ** np.where(is_male, 0.7, 1.2)).astype(int)
    age = 45 + 40 * age_draw
    diagnosed = pd.Timestamp("2000-01-01") + pd.to_timedelta((date_draw * 3200).astype(int), "D")
    rates = [np.array([0.1, 0.14, 0.22])[stage] * (1 + 0.4 * is_male), _rate(age + 2), 0.03 * (1 + stage)]
    days = [7 * np.ceil(-np.log(draw) / rate * 52) for draw, rate in zip((cancer, other, loss), rates, strict=True)]
    days.append((pd.Timestamp(CLOSING_DATE) - diagnosed).days)
    fate = np.argmin(days, axis=0)
    return pd.DataFrame(
        {
            "sex": np.where(is_male, "male", "female"),
            "birth_date": diagnosed - pd.to_timedelta((age * 365.25).astype(int), "D"),
            "diagnosis_date": diagnosed,
            "last_contact_date": diagnosed + pd.to_timedelta(np.min(days, axis=0), "D"),
            "vital_status": np.where(fate < 2, "dead", "alive"),
            "cause_of_death": np.array(["cancer", "other", None, None])[fate],
            "stage": np.array(["1", "2", "10"])[stage],
            "grade": np.where(number % 10 == 0, None, np.where(number % 3 == 0, "it's high", "low")),
            "elderly": np.where(age.astype(int) >= 65, "yes", "no"),
        }
    )


def build_staged(folder, extra_records, **settings):
    """Build everything for this cohort, whose `study` is null, and for some records from `patients`."""
    extra = pd.DataFrame(extra_records).drop(columns="age").assign(birth_date="1940-01-01")
    cohort = staged_cohort()
    incidence = pd.concat([cohort.astype(dict.fromkeys(cohort.select_dtypes("datetime"), str)), extra])
    inputs = write_inputs(
        folder, incidence=incidence.assign(patient_id=range(len(incidence))), life_table=_life_table()
    )
    settings |= {"closing_date": CLOSING_DATE, "follow_up": "active", "inputs": inputs}
    return build(folder, {f"survival_{name}": value for name, value in settings.items()})


def _life_table():
    rows = [(sex, age, _rate(age)) for sex in ("male", "female") for age in range(111)]
    return pd.DataFrame(rows, columns=["sex", "age", "rate"])


def _rate(age):
    return 0.0001 * np.exp(0.08 * age)
