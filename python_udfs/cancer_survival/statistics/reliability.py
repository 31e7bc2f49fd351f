"""Why an estimate is missing, or should be read with care. Notes hold no counts, so they are safe to publish."""

from enum import IntFlag, auto
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cancer_survival.statistics.arrays import Bools, Floats, Ints
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.standardisation import Standardisation

Rules = dict[str, float]
"""The `survival_reliability` settings."""


class Note(IntFlag):
    NO_CASES = auto()
    MIXED_STANDARDS = auto()
    AGE_GROUP_EMPTY = auto()
    AGE_GROUP_ENDED = auto()
    ENDED = auto()
    AGE_GROUP_LEFT_OUT = auto()
    ALL_DIED = auto()
    AGE_GROUP_DIED = auto()
    ABOVE_ONE = auto()
    FEW_CASES = auto()
    FEW_IN_AGE_GROUP = auto()
    FEW_DEATHS = auto()
    FEW_AT_RISK = auto()
    IMPRECISE = auto()
    WIDE_INTERVALS = auto()
    MANY_LOST = auto()
    UNKNOWN_CAUSES = auto()


WORDS = {
    Note.NO_CASES: "no estimate: no cases",
    Note.MIXED_STANDARDS: "no estimate: the stratum mixes sites with different standards; add site_group to by",
    Note.AGE_GROUP_EMPTY: "no estimate: an age group has no cases",
    Note.AGE_GROUP_ENDED: "no estimate: follow-up has run out in an age group",
    Note.ENDED: "no estimate: follow-up has run out",
    Note.AGE_GROUP_LEFT_OUT: "an age group has no cases, so the standard is only partly met",
    Note.ALL_DIED: "all at risk have died",
    Note.AGE_GROUP_DIED: "all at risk in an age group have died",
    Note.ABOVE_ONE: "clearly above 1: check the life table, and that no deaths are missing",
    Note.FEW_CASES: "few cases",
    Note.FEW_IN_AGE_GROUP: "few cases in an age group",
    Note.FEW_DEATHS: "few deaths",
    Note.FEW_AT_RISK: "few at risk",
    Note.IMPRECISE: "wide standard error",
    Note.WIDE_INTERVALS: "a wide first interval biases this method: use monthly intervals",
    Note.MANY_LOST: "many lost to follow-up: test for informative censoring with model: loss_to_follow_up",
    Note.UNKNOWN_CAUSES: "many deaths of unknown cause",
}


def reliability_notes(
    estimate: Floats,
    standard_error: Floats,
    groups: IntervalSums,
    standardisation: Standardisation,
    rules: Rules,
    cause_specific: NDArray[np.bool_] | bool = False,
    first_interval: int = 0,
    has_zero_curve: NDArray[np.bool_] | bool = False,
    constant_rate_months: Floats | float = 0,
) -> NDArray[Any]:
    """A note for each estimate. The last two axes are the standardisation, and the intervals from `first_interval`.

    `constant_rate_months` is the time after diagnosis through which a method takes the excess rate as constant.
    """
    members = standardisation.members
    cases = groups.at_risk[..., :1] + groups.entered.sum(axis=-1, keepdims=True)
    missing, warnings = _age_group_flags(cases[..., 1:, 0], groups.at_risk[..., 1:, 0], standardisation, rules)
    missing = np.where((members @ cases == 0) & (missing != Note.MIXED_STANDARDS), Note.NO_CASES, missing)

    def running(counts: Floats) -> Floats:
        return (members @ counts)[..., first_interval:].cumsum(axis=-1)

    deaths = running(groups.deaths)
    many_unknown = running(groups.unknown_cause_deaths) > rules["maximum_share_unknown_cause"] * deaths
    fewest_at_risk = np.minimum.accumulate((members @ groups.survivors)[..., first_interval:], axis=-1)
    lost = groups.lost.sum(axis=(-2, -1), keepdims=True)
    rule_breaches = {
        Note.ALL_DIED: estimate == 0,
        Note.AGE_GROUP_DIED: has_zero_curve & (estimate > 0),
        Note.ABOVE_ONE: (standard_error > 0) & (estimate - 2 * standard_error > 1),
        Note.FEW_CASES: members @ cases < rules["minimum_cases"],
        Note.FEW_DEATHS: np.where(cause_specific, running(groups.cancer_deaths), deaths) < rules["minimum_deaths"],
        Note.FEW_AT_RISK: fewest_at_risk < rules["minimum_at_risk"],
        Note.IMPRECISE: standard_error > rules["maximum_standard_error"],
        Note.WIDE_INTERVALS: constant_rate_months > rules["maximum_first_interval_months"],
        Note.MANY_LOST: lost > rules["maximum_share_lost"] * cases.sum(axis=-2, keepdims=True),
        Note.UNKNOWN_CAUSES: cause_specific & many_unknown,
    }
    warnings = warnings + sum(int(note) * breached for note, breached in rule_breaches.items())
    flags = np.where(np.isnan(estimate), missing, warnings)
    distinct = np.flatnonzero(np.bincount(flags.ravel()))
    return np.array([_words(each) for each in distinct.tolist()], dtype=object)[np.searchsorted(distinct, flags)]


def _age_group_flags(
    cases: Floats, new_cases: Floats, standardisation: Standardisation, rules: Rules
) -> tuple[Ints, Ints]:
    """For each standardisation, the reason if an estimate is missing, and the warnings if it is not."""
    if not standardisation.has_standard:
        return np.array([[Note.ENDED]]), np.array([[0]])

    def in_any_group(condition: Bools) -> Bools:
        return np.asarray((condition & (standardisation.shares > 0)).any(axis=-1))

    def stacked(*flags: ArrayLike) -> Ints:
        return np.stack(np.broadcast_arrays(*flags), axis=-1)[..., np.newaxis]

    if standardisation.shares.size == 0:
        missing = stacked(Note.ENDED, Note.MIXED_STANDARDS, Note.MIXED_STANDARDS)
    else:
        direct = np.where(in_any_group(cases == 0), Note.AGE_GROUP_EMPTY, Note.AGE_GROUP_ENDED)
        missing = stacked(Note.ENDED, direct, Note.ENDED)
    few = np.where(in_any_group(cases < rules["minimum_age_group_cases"]), Note.FEW_IN_AGE_GROUP, 0)
    return missing, stacked(0, few, np.where(in_any_group(new_cases == 0), Note.AGE_GROUP_LEFT_OUT, few))


@cache
def _words(flags: int) -> str:
    return "; ".join(WORDS[note] for note in Note(flags)) or "ok"
