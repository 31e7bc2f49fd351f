"""The classic follow-up life table of a stratum."""

import numpy as np

from cancer_survival.statistics import observed, relative
from cancer_survival.statistics.arrays import Floats, Rows, divide
from cancer_survival.statistics.confidence import excess_rate
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.stratum import Options, Stratum

COUNTS = ("at_risk", "entered", "deaths", "lost", "withdrawn", "person_years")


def life_table(stratum: Stratum) -> Rows:
    options, sums = stratum.options, stratum.sums.total()
    survival = observed.actuarial_steps(sums, sums).probability
    columns = {
        "stratum_id": stratum.ids[..., np.newaxis],
        "start_years": options.breaks_years[:-1],
        "end_years": options.breaks_years[1:],
        **{name: getattr(sums, name) for name in COUNTS},
        "effective_at_risk": observed.effective_at_risk(sums),
        "conditional_death": 1 - survival,
        "conditional_survival": survival,
    }
    if options.has_causes:
        columns |= {"cancer_deaths": sums.cancer_deaths, "unknown_cause_deaths": sums.unknown_cause_deaths}
    if options.has_life_table:
        columns |= _population_columns(options, sums, survival)
    return columns


def _population_columns(options: Options, sums: IntervalSums, survival: Floats) -> dict[str, Floats]:
    expected = relative.expected_ederer2(sums, options.width_years)
    rate, lower, upper = excess_rate(sums.deaths, sums.expected_deaths, sums.person_years, options.confidence_level)
    columns = {
        "expected_deaths": sums.expected_deaths,
        "conditional_expected_survival": expected,
        "conditional_relative_survival": divide(survival, expected),
        "excess_rate": rate,
        "excess_rate_lower": lower,
        "excess_rate_upper": upper,
        "expected_ederer2": expected.cumprod(axis=-1),
    }
    if not options.has_late_entry:
        columns["expected_ederer1"] = relative.expected_ederer1(sums).cumprod(axis=-1)
        columns["expected_hakulinen"] = relative.expected_hakulinen(sums).cumprod(axis=-1)
    return columns
