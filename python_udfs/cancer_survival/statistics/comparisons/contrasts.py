"""Each group against the reference, and each pair of groups."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.statistics.arrays import Rows, divide
from cancer_survival.statistics.comparisons.chi_square import holm, p_value
from cancer_survival.statistics.comparisons.groups import MAX_GROUPS, Groups
from cancer_survival.statistics.confidence import confidence_limits


def group_ratios(groups: Groups) -> Iterator[Rows]:
    """One row for each cause and group (Estève 1994, formulas 4.52 and 4.53)."""
    if not 0 < len(groups.levels) <= MAX_GROUPS:
        return
    reference = groups.reference
    for cause in groups.request.causes:
        sets = groups.risk_sets(cause)
        observed, expected = sets.observed(), sets.expected()
        over_expected = divide(observed, expected)
        rows = {
            "cause": cause,
            "level": groups.levels,
            "score": groups.scores,
            "cases": groups.cases,
            "observed": observed,
            "expected": expected,
            "observed_over_expected": over_expected,
        }
        if reference is None:
            yield {**rows, "status": "no ratio: the reference level has no cases"}
            continue
        ratio, variance = sets.mantel_haenszel(reference)
        status = np.where(np.isnan(ratio), "no ratio: too few deaths while at risk beside the reference", "ok")
        ratio[reference], variance[reference], status[reference] = 1, np.nan, "reference"
        level = groups.request.confidence_level
        lower, upper = confidence_limits(ratio, ratio * np.sqrt(variance), "log", level, is_probability=False)
        yield {
            **rows,
            "reference": groups.levels[reference],
            "approximate_ratio": divide(over_expected, over_expected[reference]),
            "ratio": ratio,
            "lower": lower,
            "upper": upper,
            "status": status.tolist(),
        }


def pairwise_tests(groups: Groups) -> Iterator[Rows]:
    """One row for each cause, test and pair. Holm's adjustment is over the pairs."""
    if groups.obstacle:
        return
    levels = np.array(groups.levels, dtype=object)
    first, second = np.triu_indices(len(levels), k=1)
    identity = np.eye(len(levels))
    for cause in groups.request.causes:
        sets = groups.risk_sets(cause)
        alone = [sets.pair(*pair).logrank().overall()[0] for pair in zip(first.tolist(), second.tolist(), strict=True)]
        contrasts = sets.logrank().contrasts(identity[first] - identity[second])
        # A contrast between groups that never met at a death would only measure them against the others.
        for test, statistic in (("logrank", alone), ("contrast", np.where(np.isnan(alone), np.nan, contrasts))):
            yield {
                "cause": cause,
                "test": test,
                "level": levels[first],
                "other_level": levels[second],
                "statistic": statistic,
                "p_value": p_value(statistic),
                "adjusted_p_value": holm(p_value(statistic)),
            }
