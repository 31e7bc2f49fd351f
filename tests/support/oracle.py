"""Naive versions of the estimators, one patient at a time. They share no code with the package."""

import numpy as np
import pandas as pd

YEAR = 365.25
TICKS_A_DAY = 16  # birthdays, New Years and months all fall on sixteenths of a day


def follow_up(cases):
    """The simulator's cases, with `days` of follow-up and whether they `died`."""
    died = cases.exit.astype(str).str.endswith("death")
    days = (cases.exit_date - cases.diagnosis_date).dt.days
    return cases.assign(died=died, days=np.maximum(days, 0.5 * died))


def rate_grids(life_table):
    return {sex: rows.pivot(index="age", columns="year", values="rate") for sex, rows in life_table.groupby("sex")}


def rates_at(grid, ages, years):
    """The last age and the nearest year carry on. Also gives where they did."""
    age, year = np.minimum(ages, grid.index.max()), np.clip(years, grid.columns.min(), grid.columns.max())
    return grid.to_numpy()[age, year - grid.columns.min()], (age != ages) | (year != years)


def walk(case, grids, years):
    """The middle of each tick in days since diagnosis, the hazard in it, and whether it lies beyond the life table."""
    days = (np.arange(round(years * YEAR * TICKS_A_DAY)) + 0.5) / TICKS_A_DAY
    age = ((case.diagnosis_date - case.birth_date).days + days) // YEAR
    year = 1960 + ((case.diagnosis_date - pd.Timestamp("1960-01-01")).days + days) // YEAR
    rates, is_beyond = rates_at(grids[case.sex], age.astype(int), year.astype(int))
    return days, rates / YEAR / TICKS_A_DAY, is_beyond


def expected_deaths_by_calendar(case, grids, days):
    """A walk through the real calendar, a day at a time, with real birthdays."""
    dates, born = pd.date_range(case.diagnosis_date, periods=int(days)), case.birth_date
    ages = dates.year - born.year - (dates.month * 100 + dates.day < born.month * 100 + born.day)
    return rates_at(grids[case.sex], np.asarray(ages), np.asarray(dates.year))[0].sum() / YEAR


def kaplan_meier(cases, day, weights=1.0):
    """Weighted survival, and the sandwich variance of its logarithm. `cases` may have an `entry` day."""
    weights = np.broadcast_to(weights, len(cases))
    entry, days, died = np.asarray(cases.get("entry", 0)), cases.days.to_numpy(), cases.died.to_numpy()
    survival, variance = 1.0, 0.0
    for time in np.unique(days[died & (days <= day)]):
        at_risk = (entry < time) & (time <= days)
        dies, weight = (died & (days == time))[at_risk], weights[at_risk]
        risk = np.average(dies, weights=weight)
        survival *= 1 - risk
        variance += np.sum((weight * (dies - risk)) ** 2) / (weight.sum() * (1 - risk)) ** 2
    return survival, variance


def within_period(cases, first, last):
    """Follow-up cut to the calendar days from `first` to `last`."""
    first, last = pd.Timestamp(first), pd.Timestamp(last)
    cases = cases[(cases.diagnosis_date <= last) & (cases.exit_date >= first)]
    return cases.assign(
        entry=np.maximum((first - cases.diagnosis_date).dt.days - 1, 0),
        days=np.where(cases.exit_date > last, (last - cases.diagnosis_date).dt.days, cases.days),
        died=cases.died & (cases.exit_date <= last),
    )
