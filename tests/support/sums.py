"""Strata made straight from their sums, for tests that need no warehouse."""

from dataclasses import fields

import numpy as np
import pandas as pd

from cancer_survival.config.reliability import Reliability
from cancer_survival.statistics.arrays import flatten
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.estimates import estimates
from cancer_survival.statistics.methods import methods
from cancer_survival.statistics.reliability import in_words
from cancer_survival.statistics.stratum import Options, Stratum

RATE, YEAR = 0.02, 365.25
ALIVE = (9000, "withdrawn")


def stratum(*age_groups, months=(0, 12, 24), **changes):
    """Each age group is {(exit day, outcome): cases}, under a constant population rate. Pohar Perme gets no sums."""
    options = {"breaks_months": list(months), "conditional_on_months": [], "reliability": Reliability().model_dump()}
    options |= {"confidence": "log_log", "confidence_level": 0.95, "variance": "greenwood", "standard_weights": None}
    options |= {"has_late_entry": False, "has_life_table": True, "has_causes": True, **changes}
    edges, intervals, days = np.array(months) * YEAR / 12, [], []
    for band, exits in enumerate(age_groups, start=len(age_groups) > 1):
        for (day, outcome), cases in exits.items():
            dies = outcome in ("cancer", "other", "unknown")
            fate = {"deaths": dies, "cancer_deaths": outcome == "cancer", "unknown_cause_deaths": outcome == "unknown"}
            fate |= {"lost": outcome == "lost", "withdrawn": outcome == "withdrawn", "censored": not dies}
            fate = {name: cases * holds for name, holds in fate.items()}
            days += [{"band_id": band, "day": -1, "entered": cases}, {"band_id": band, "day": day, **fate}]
            for number in range(1, 1 + (edges[:-1] <= day).sum()):
                years = cases * (min(day, edges[number]) - edges[number - 1]) / YEAR
                row = {"at_risk": cases, "person_years": years, "expected_deaths": RATE * years}
                row |= fate if day < edges[number] else {"survivors": cases}
                intervals.append({"band_id": band, "interval_number": number, **row})

    def summed(rows, key):
        table = pd.DataFrame(rows).groupby(["band_id", key]).sum().reset_index()
        return {field.name: np.zeros(len(table)) for field in fields(IntervalSums)} | {
            name: table[name].to_numpy() for name in table
        }

    options = Options(**options)
    sums = IntervalSums.from_table(summed(intervals, "interval_number"), options.groups, len(months) - 1)
    return Stratum(options, sums, summed(days, "day"))


def frame(parts):
    return pd.concat(pd.DataFrame(flatten(rows)) for rows in parts)


def estimate(of, method, years=1, standardisation="none"):
    rows = frame(estimates(of, methods(of))).query("measure == 'survival'")
    return (
        rows.assign(reliability_note=rows["flags"].map(in_words))
        .set_index(["method", "standardisation", "years"])
        .loc[method, standardisation, years]
    )
