"""Who is lost and who dies, by factor and by time (Sriamporn 2004, Tables 1 and 2)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cancer_survival.statistics.arrays import Floats, Rows, divide, flatten
from cancer_survival.statistics.confidence import confidence_limits
from cancer_survival.statistics.loss.cells import Cells, LossCounts, year_ends
from cancer_survival.statistics.loss.logistic import fit_logistic
from cancer_survival.statistics.stratum import Options

UNIDENTIFIED = {
    "diverged": "no odds ratio: too few cases, as when none or all of this level or the reference have the outcome",
    "singular": "no odds ratio: the cases cannot tell this level's effect from another's",
    "not_converged": "no odds ratio: the fit did not converge",
}


def by_factor(options: Options, counts: LossCounts) -> list[Rows]:
    """A row for each group and outcome. The odds of death are those among the cases with complete follow-up."""
    exits, groups = counts.exits(np.ones(options.groups)), counts.cells.groups
    deaths, lost, survivors = exits.deaths.sum(axis=0), exits.lost.sum(axis=0), exits.survivors[-1]
    cases = deaths + lost + exits.withdrawn.sum(axis=0) + survivors
    return [
        {
            **counts.cells.group_labels,
            "outcome": outcome,
            "cases": groups @ cases,
            "events": groups @ events,
            "share": groups @ events / (groups @ cases),
            **_odds_ratios(counts.cells, events, trials, options.confidence_level),
        }
        for outcome, events, trials in (("lost", lost, cases), ("dead", deaths, deaths + survivors))
    ]


def by_time(options: Options, counts: LossCounts) -> Rows:
    """A row for each group and year of follow-up."""
    exits, groups = counts.exits(np.ones(options.groups)), counts.cells.groups
    ends = 1 + np.flatnonzero(year_ends(options.breaks_years))
    starts = np.concatenate([[0], ends[:-1]])
    deaths, lost, withdrawn = (
        groups @ np.add.reduceat(each, starts).T for each in (exits.deaths, exits.lost, exits.withdrawn)
    )
    at_risk = deaths + lost + withdrawn + groups @ exits.survivors[ends - 1].T
    columns = {
        **{name: labels[:, np.newaxis] for name, labels in counts.cells.group_labels.items()},
        "start_years": options.breaks_years[starts],
        "end_years": options.breaks_years[ends],
        "at_risk": at_risk,
        "deaths": deaths,
        "lost": lost,
        "withdrawn": withdrawn,
        "share_dead": divide(deaths, at_risk),
        "share_lost": divide(lost, at_risk),
    }
    return flatten(columns)


def _odds_ratios(cells: Cells, events: Floats, trials: Floats, level: float) -> dict[str, NDArray[Any]]:
    """Each level against its factor's first, adjusted for the other factors, with Wald's interval."""
    fit = fit_logistic(cells.main_effects, events, trials, np.zeros(cells.main_effects.shape[1]))
    is_fitted = np.array([False, *(position > 0 for each in cells.factors for position in range(len(each.levels)))])
    ratio, variance = np.ones(len(is_fitted)), np.full(len(is_fitted), np.nan)
    ratio[0] = np.nan
    ratio[is_fitted] = np.exp(np.where(fit.unidentified, np.nan, fit.estimate))[1:]
    variance[is_fitted] = np.diag(fit.covariance)[1:]
    status = np.array(["ok", *["reference"] * (len(is_fitted) - 1)], dtype=object)
    status[is_fitted] = np.where(fit.unidentified[1:], UNIDENTIFIED.get(fit.outcome, ""), "ok")
    lower, upper = confidence_limits(ratio, ratio * np.sqrt(variance), "log", level, is_probability=False)
    return {"odds_ratio": ratio, "lower": lower, "upper": upper, "status": status}
