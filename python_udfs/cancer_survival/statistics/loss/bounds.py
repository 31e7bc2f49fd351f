"""Actuarial survival under the two extreme fates of the lost."""

from dataclasses import replace

import numpy as np

from cancer_survival.statistics.arrays import Rows, flatten
from cancer_survival.statistics.observed import actuarial_steps, after_last_censoring
from cancer_survival.statistics.stratum import Stratum


def bounds(stratum: Stratum) -> Rows:
    """One row for each reported time of a stratum that lost a case, with those lost so far as `at_risk`.

    In the lower bound each lost case dies when lost, and in the upper one each lives to the horizon.
    """
    options, sums = stratum.options, stratum.sums.total()
    nobody, lost_so_far = np.zeros_like(sums.lost), sums.lost.cumsum(axis=-1)
    has_ended = after_last_censoring(stratum.counts.total, options.end_days)
    is_unknown = has_ended & (sums.withdrawn.cumsum(axis=-1) > 0)
    fates = {
        "estimate": (sums, has_ended),
        "lower": (replace(sums, deaths=sums.deaths + sums.lost, lost=nobody), is_unknown),
        "upper": (replace(sums, survivors=sums.survivors + lost_so_far, lost=nobody), is_unknown),
    }
    columns = {
        "measure": "loss_bounds",
        "stratum_id": stratum.ids[..., np.newaxis],
        "years": options.breaks_years[1:],
        "at_risk": lost_so_far,
        **{name: actuarial_steps(fate, fate).without(ended).accumulate()[0] for name, (fate, ended) in fates.items()},
    }
    return flatten(columns, options.is_reported & (lost_so_far[..., -1:] > 0))
