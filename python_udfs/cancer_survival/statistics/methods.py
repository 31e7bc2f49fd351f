"""The list of survival methods: each one's steps, for every curve of a stratum."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from cancer_survival.statistics import observed, relative
from cancer_survival.statistics.arrays import Floats, divide
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.steps import Steps
from cancer_survival.statistics.stratum import Stratum


@dataclass(frozen=True)
class Method:
    name: str
    steps: Steps
    expected: Floats | None = None
    """Conditional expected survival, where the estimate is observed over expected survival."""

    is_rate_based: bool = False
    is_cause_specific: bool = False
    is_weighted: bool = False
    """By the inverse of each case's expected survival."""

    is_loss_adjusted: bool = False
    drift: Floats | None = None
    """Each interval's observed survival as the method approximates it, over Kaplan-Meier's."""

    @property
    def is_relative(self) -> bool:
        return self.is_rate_based or self.expected is not None


def methods(stratum: Stratum) -> list[Method]:
    """Every wanted method that the inputs and the approach allow. survival_omissions gives the reasons for others."""
    options, weights = stratum.options, stratum.standardisation.curve_weights
    sums, squared = stratum.sums.weighted(weights), stratum.sums.weighted(weights**2)
    counts, squared_counts = stratum.counts.weighted(weights), stratum.counts.weighted(weights**2)

    @cache
    def counted(by_cause: bool) -> tuple[Method, Method]:
        prefix = "cause_specific_" if by_cause else ""
        ended = observed.after_last_censoring(counts, options.end_days, by_cause)
        actuarial = observed.actuarial_steps(sums, squared, by_cause).without(ended)
        kaplan_meier = observed.kaplan_meier_steps(counts, squared_counts, by_cause, ended)
        drift = divide(actuarial.probability, kaplan_meier.probability, 1)
        return (
            Method(f"{prefix}actuarial", actuarial, is_cause_specific=by_cause, drift=drift),
            Method(f"{prefix}kaplan_meier", kaplan_meier, is_cause_specific=by_cause),
        )

    def ratio(name: str, expected: Floats) -> Method:
        return replace(counted(False)[0], name=name, expected=expected)

    def by_rate(name: str, estimator: Callable[[IntervalSums, IntervalSums, Floats], Steps]) -> Method:
        actuarial, kaplan_meier = (each.steps.probability for each in counted(False))
        steps = estimator(sums, squared, options.width_years)
        # A rate never brings a curve to zero or to an end; the counts do.
        steps = replace(steps, probability=np.where(actuarial > 0, steps.probability, actuarial))
        drift = divide(np.exp(-options.width_years * divide(sums.deaths, sums.person_years, 0)), kaplan_meier, 1)
        return Method(name, steps, is_rate_based=True, is_weighted=name == "pohar_perme", drift=drift)

    has_rates, has_cohort = options.has_life_table, options.has_life_table and not options.has_late_entry
    recipes: dict[str, tuple[bool, Callable[[str], Method]]] = {
        "actuarial": (True, lambda _: counted(False)[0]),
        "kaplan_meier": (True, lambda _: counted(False)[1]),
        "cause_specific_actuarial": (options.has_causes, lambda _: counted(True)[0]),
        "cause_specific_kaplan_meier": (options.has_causes, lambda _: counted(True)[1]),
        "ederer2": (has_rates, lambda name: ratio(name, relative.expected_ederer2(sums, options.width_years))),
        "ederer1": (has_cohort, lambda name: ratio(name, relative.expected_ederer1(sums))),
        "hakulinen": (has_cohort, lambda name: ratio(name, relative.expected_hakulinen(sums))),
        "person_years": (has_rates, lambda name: by_rate(name, relative.person_years_steps)),
        "pohar_perme": (has_rates, lambda name: by_rate(name, relative.pohar_perme_steps)),
    }
    return [make(name) for name, (is_possible, make) in recipes.items() if is_possible and options.wants(name)]
