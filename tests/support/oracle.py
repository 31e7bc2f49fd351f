"""Naive versions of the estimators, one patient at a time. They share no code with the package."""

import numpy as np
import pandas as pd

YEAR = 365.25
TICKS_A_DAY = 16  # months fall on sixteenths of a day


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


def age_and_year(case):
    """At diagnosis, each with its fraction."""
    diagnosed = case.diagnosis_date
    age = (diagnosed - case.birth_date).days / YEAR
    year = diagnosed.year + (diagnosed.day_of_year - 1) / (365 + diagnosed.is_leap_year)
    return age, year


def walk(case, grids, years):
    """The middle of each tick in days since diagnosis, the hazard in it, and the share of it beyond the life table.

    The walk goes a day at a time, and also stops at each birthday and New Year.
    """
    age, year = age_and_year(case)
    turns = [np.arange(1, years + 1) - start % 1 for start in (age, year)]
    stops = np.unique(np.concatenate([np.arange(years * YEAR + 1) / YEAR, *turns]))
    middles = (stops[1:] + stops[:-1]) / 2
    rates, is_beyond = rates_at(grids[case.sex], (age + middles).astype(int), (year + middles).astype(int))
    ticks = np.arange(round(years * YEAR * TICKS_A_DAY) + 1) / TICKS_A_DAY

    def in_each_tick(per_year):
        return np.diff(np.interp(ticks / YEAR, stops, np.append(0, np.cumsum(per_year * np.diff(stops)))))

    return (ticks[1:] + ticks[:-1]) / 2, in_each_tick(rates), in_each_tick(is_beyond) * YEAR * TICKS_A_DAY


def expected_deaths_by_calendar(case, grids, days):
    """A walk through the real calendar, a day at a time, with real birthdays."""
    dates, born = pd.date_range(case.diagnosis_date, periods=int(days)), case.birth_date
    ages = dates.year - born.year - (dates.month * 100 + dates.day < born.month * 100 + born.day)
    return rates_at(grids[case.sex], np.asarray(ages), np.asarray(dates.year))[0].sum() / YEAR


def kaplan_meier(cases, day, weights=1.0):
    """Weighted survival, and the sandwich variance of its logarithm. `cases` may have an `entry` day."""
    return list(kaplan_meier_steps(cases, day, weights))[-1][1:]


def kaplan_meier_steps(cases, day=np.inf, weights=1.0):
    """The same before any death, and after each day of death up to `day`: that day, the survival and the variance."""
    weights = np.broadcast_to(weights, len(cases))
    entry, days, died = np.asarray(cases.get("entry", 0)), cases.days.to_numpy(), cases.died.to_numpy()
    survival, variance = 1.0, 0.0
    yield -np.inf, survival, variance
    for time in np.unique(days[died & (days <= day)]):
        at_risk = (entry < time) & (time <= days)
        dies, weight = (died & (days == time))[at_risk], weights[at_risk]
        risk = np.average(dies, weights=weight)
        survival *= 1 - risk
        variance += np.sum((weight * (dies - risk)) ** 2) / (weight.sum() * (1 - risk)) ** 2
        yield time, survival, variance


def within_period(cases, first, last):
    """Follow-up cut to the calendar days from `first` to `last`."""
    first, last = pd.Timestamp(first), pd.Timestamp(last)
    cases = cases[(cases.diagnosis_date <= last) & (cases.exit_date >= first)]
    return cases.assign(
        entry=np.maximum((first - cases.diagnosis_date).dt.days - 1, 0),
        days=np.where(cases.exit_date > last, (last - cases.diagnosis_date).dt.days, cases.days),
        died=cases.died & (cases.exit_date <= last),
    )


def merged_groups(cases_in, has_run_out, below):
    """Five age groups as lists of their numbers, once those with few cases, or that have run out, are merged."""
    spans = [[group] for group in range(5)]
    while len(spans) > 1 and (unfit := [k for k, s in enumerate(spans) if cases_in(s) < below or has_run_out(s)]):
        k = min(unfit, key=lambda k: cases_in(spans[k]))
        k = min(k, min((j for j in (k - 1, k + 1) if 0 <= j < len(spans)), key=lambda j: cases_in(spans[j])))
        spans[k : k + 2] = [spans[k] + spans[k + 1]]
    return spans
