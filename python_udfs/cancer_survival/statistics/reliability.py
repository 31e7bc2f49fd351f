"""Why an estimate is missing, or should be read with care. Notes hold no counts, so they are safe to publish."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntFlag, auto

import numpy as np
from numpy.typing import ArrayLike

from cancer_survival.statistics import symptoms
from cancer_survival.statistics.arrays import Bools, Floats, Ints
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.standardisation import Standardisation

Rules = dict[str, float]
"""The `survival_reliability` settings."""


class Note(IntFlag):
    NOT_REACHED = auto()
    UPPER_NOT_REACHED = auto()
    NO_CASES = auto()
    MIXED_STANDARDS = auto()
    AGE_GROUP_EMPTY = auto()
    AGE_GROUP_ENDED = auto()
    ONE_AGE_GROUP = auto()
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
    WIDE_FIRST_INTERVAL = auto()
    LONG_INTERVALS = auto()
    MANY_LOST = auto()
    UNKNOWN_CAUSES = auto()
    DISPUTED_CAUSES = auto()
    DEATHS_MISSING = auto()
    ONE_CASE = auto()
    YEAR_ONLY_DATES = auto()
    WIDE_LOSS_INTERVALS = auto()
    OUTSIDE_STANDARD = auto()
    MERGED = auto()


# A quantile has the biases of its curve, but not these notes: its limits show what comes of small numbers.
SMALL_NUMBERS = (
    Note.ALL_DIED
    | Note.AGE_GROUP_DIED
    | Note.FEW_CASES
    | Note.FEW_IN_AGE_GROUP
    | Note.FEW_DEATHS
    | Note.FEW_AT_RISK
    | Note.IMPRECISE
)

WORDS = {
    Note.NOT_REACHED: "not reached within follow-up",
    Note.UPPER_NOT_REACHED: "upper limit not reached within follow-up",
    Note.NO_CASES: "no estimate: no cases",
    Note.MIXED_STANDARDS: "no estimate: the stratum mixes sites with different standards; add site_group to by",
    Note.AGE_GROUP_EMPTY: "no estimate: an age group has no cases",
    Note.AGE_GROUP_ENDED: "no estimate: follow-up has run out in an age group",
    Note.ONE_AGE_GROUP: "no estimate: too few cases or too little follow-up for two age groups",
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
    Note.WIDE_FIRST_INTERVAL: "a wide first interval biases this method: use monthly intervals",
    Note.LONG_INTERVALS: "long intervals bias this method: use monthly intervals",
    Note.MANY_LOST: "many lost to follow-up: test for informative censoring with model: loss_to_follow_up",
    Note.UNKNOWN_CAUSES: "many deaths of unknown cause",
    Note.DISPUTED_CAUSES: "deaths from other causes do not match the life table: check the causes, and the life table",
    Note.DEATHS_MISSING: "fewer deaths than in the population: check the life table, and that no deaths are missing",
    Note.ONE_CASE: "one case dominates: check that the oldest survivors are alive, or limit ages",
    Note.YEAR_ONLY_DATES: "imprecise dates: many are known only to the year",
    Note.WIDE_LOSS_INTERVALS: "wide intervals bias the loss adjustment: use monthly intervals",
    Note.OUTSIDE_STANDARD: "cases outside the standard's ages are left out",
    Note.MERGED: "age groups were merged",
}


@dataclass(frozen=True)
class Estimates:
    """The last two axes are the standardisation, and the intervals from `first_interval`."""

    value: Floats
    standard_error: Floats
    is_cause_specific: Bools | bool = False
    is_relative: Bools | bool = False
    is_weighted: Bools | bool = False
    first_interval: int = 0


def reliability_flags(
    estimates: Estimates,
    groups: IntervalSums,
    standardisation: Standardisation,
    rules: Rules,
    own_breaches: Mapping[Note, Bools] | None = None,
) -> Ints:
    """The notes of each estimate. `own_breaches` are those that only the estimator can see."""
    estimate, standard_error = estimates.value, estimates.standard_error
    group_cases = groups.at_risk[..., :1] + groups.entered.sum(axis=-1, keepdims=True)
    cases = standardisation.members @ group_cases
    missing, warnings = _age_group_flags(group_cases[..., 0], groups.at_risk[..., 1:, 0], standardisation, rules)
    missing = np.where((cases == 0) & (missing != Note.MIXED_STANDARDS), Note.NO_CASES, missing)

    whole = groups.weighted(standardisation.members)
    sums = whole.starting_at(estimates.first_interval)
    deaths = np.where(estimates.is_cause_specific, sums.cancer_deaths.cumsum(axis=-1), sums.deaths.cumsum(axis=-1))
    lost = groups.lost.sum(axis=(-2, -1), keepdims=True)
    breaches = {
        Note.ALL_DIED: estimate == 0,
        Note.FEW_CASES: cases < rules["minimum_cases"],
        Note.FEW_DEATHS: deaths < rules["minimum_deaths"],
        Note.FEW_AT_RISK: np.minimum.accumulate(sums.survivors, axis=-1) < rules["minimum_at_risk"],
        Note.IMPRECISE: standard_error > rules["maximum_standard_error"],
        Note.MANY_LOST: lost > rules["maximum_share_lost"] * group_cases.sum(axis=-2, keepdims=True),
        Note.YEAR_ONLY_DATES: whole.year_only_cases[..., :1] > rules["maximum_share_year_only"] * cases,
        Note.MERGED: standardisation.is_merged,
        **_doubts_about_deaths(estimates, sums, rules),
        **(own_breaches or {}),
    }
    # Most rules do not depend on the method, and are added up while the arrays are small.
    raised = sorted((int(note) * np.asarray(holds) for note, holds in breaches.items() if np.any(holds)), key=np.size)
    return np.where(np.isnan(estimate), missing, sum(raised, warnings))


def in_words(flags: int) -> str:
    return "; ".join(WORDS[note] for note in Note(flags)) or "ok"


def _doubts_about_deaths(estimates: Estimates, sums: IntervalSums, rules: Rules) -> dict[Note, Bools]:
    """Signs that deaths are missing or have the wrong cause, or that the life table does not fit the patients."""

    def matters(hazard: Floats) -> Bools:
        return np.asarray(estimates.value * hazard > rules["maximum_shift"])

    error = estimates.standard_error
    is_above_one = (error > 0) & (estimates.value - 2 * error > 1)
    doubts = {Note.ABOVE_ONE: is_above_one}
    if np.any(estimates.is_cause_specific):
        unknown = sums.unknown_cause_deaths
        many = unknown.cumsum(axis=-1) > rules["maximum_share_unknown_cause"] * sums.deaths.cumsum(axis=-1)
        doubts[Note.UNKNOWN_CAUSES] = estimates.is_cause_specific & (many | matters(symptoms.hazard_of(unknown, sums)))
        if sums.expected_deaths.any():
            doubts[Note.DISPUTED_CAUSES] = estimates.is_cause_specific & matters(symptoms.disputed_hazard(sums))
    if np.any(estimates.is_relative) and sums.expected_deaths.any():
        too_few = matters(symptoms.missing_hazard(sums))
        if np.any(estimates.is_weighted):
            too_few |= estimates.is_weighted & matters(symptoms.missing_weighted_hazard(sums))
        doubts[Note.DEATHS_MISSING] = estimates.is_relative & symptoms.so_far(too_few) & ~is_above_one
    return doubts


def _age_group_flags(
    group_cases: Floats, new_cases: Floats, standardisation: Standardisation, rules: Rules
) -> tuple[Ints, Ints]:
    """For each standardisation, the reason if an estimate is missing, and the warnings if it is not."""
    if not standardisation.has_standard:
        return np.array([[Note.ENDED]]), np.array([[0]])

    outside, cases = np.where(group_cases[..., 0] > 0, Note.OUTSIDE_STANDARD, 0), group_cases[..., 1:]

    def in_any_group(condition: Bools) -> Bools:
        return np.asarray((condition & (standardisation.shares > 0)).any(axis=-1))

    def stacked(*flags: ArrayLike) -> Ints:
        return np.stack(np.broadcast_arrays(*flags), axis=-1)[..., np.newaxis]

    if standardisation.shares.size == 0:
        missing = stacked(Note.ENDED, Note.MIXED_STANDARDS, Note.MIXED_STANDARDS)
    else:
        direct = np.where(in_any_group(cases == 0), Note.AGE_GROUP_EMPTY, Note.AGE_GROUP_ENDED)
        missing = stacked(Note.ENDED, Note.ONE_AGE_GROUP if standardisation.merging else direct, Note.ENDED)
    few = np.where(in_any_group(cases < rules["minimum_age_group_cases"]), Note.FEW_IN_AGE_GROUP, 0)
    brenner = np.where(in_any_group(new_cases == 0), Note.AGE_GROUP_LEFT_OUT, few)
    if standardisation.merging:
        few = np.where(standardisation.merging.smallest < rules["minimum_age_group_cases"], Note.FEW_IN_AGE_GROUP, 0)
    return missing, stacked(0, few + outside, brenner + outside)
