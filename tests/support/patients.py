"""Small registries written by hand, for active follow-up: one record a patient, with its vital status."""

from datetime import date, timedelta

import pandas as pd

LOST, CANCER, OTHER, UNKNOWN = ("alive", None), ("dead", "cancer"), ("dead", "other"), ("dead", None)


def patients(study, *exits, diagnosed=date(2000, 1, 1), age=60, **columns):
    """A record for each (days of follow-up, outcome)."""
    return [
        {
            "study": study,
            "sex": "female",
            "age": age,
            "diagnosis_date": diagnosed,
            "last_contact_date": diagnosed + timedelta(days),
            "vital_status": status,
            "cause_of_death": cause,
            **columns,
        }
        for days, (status, cause) in exits
    ]


def from_life_table(study, months, survivors, *counts):
    """Patients who leave in the middle of intervals `months` long, from (outcome, number in each interval) pairs."""
    width = months * 365.25 / 12
    exits = [
        (round((k + 0.5) * width), outcome)
        for outcome, numbers in counts
        for k, n in enumerate(numbers)
        for _ in range(n)
    ]
    return patients(study, *exits, *[(round((len(counts[0][1]) + 0.5) * width), LOST)] * survivors)


def incidence(*groups):
    table = pd.DataFrame([record for group in groups for record in group])
    return table.assign(patient_id=[f"p{number}" for number in range(len(table))])


def constant_life_table(rate):
    rows = [(sex, age, rate) for sex in ("male", "female") for age in range(111)]
    return pd.DataFrame(rows, columns=["sex", "age", "rate"])


def study(name, of=None, **settings):
    """An analysis of the patients of one study."""
    return {"name": name, "where": f"study = '{of or name}'", **settings}
