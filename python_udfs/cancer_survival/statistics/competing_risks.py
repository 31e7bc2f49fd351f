"""Crude probabilities of death and years of life lost, with their limits and notes."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.statistics.arrays import Rows
from cancer_survival.statistics.confidence import confidence_limits, normal_quantile
from cancer_survival.statistics.cumulative_incidence import CAUSES, incidences
from cancer_survival.statistics.reliability import reliability_notes
from cancer_survival.statistics.standardisation import Standardisation
from cancer_survival.statistics.stratum import Stratum


def competing_risks(stratum: Stratum) -> Iterator[Rows]:
    """For each method and cause, the `probability` at each interval's end and the `years_lost` at the horizon."""
    options = stratum.options
    unstandardised = Standardisation.of(None, stratum.sums.at_risk[:, 0])
    for incidence in incidences(stratum):
        by_cause = incidence.method == "cause_of_death"
        is_probability = np.array([[by_cause], [True]])  # excess deaths can be negative
        probability, error = incidence.probabilities()
        survival = incidence.survival[incidence.interval_ends]
        notes = reliability_notes(survival, error, stratum.sums, unstandardised, options.reliability, by_cause)
        # The complement behaves like survival, or like relative survival.
        lower, upper = confidence_limits(
            np.maximum(1 - probability, 0), error, options.confidence, options.confidence_level, is_probability
        )
        yield {
            "measure": "probability",
            "method": incidence.method,
            "cause": np.array(CAUSES, dtype=object).repeat(len(survival)),
            "years": np.tile(options.breaks_years[1:], len(CAUSES)),
            "value": probability.ravel(),
            "standard_error": error.ravel(),
            "lower": np.minimum(1 - upper, probability).ravel(),  # the subtraction can cost the last digit
            "upper": np.maximum(1 - lower, probability).ravel(),
            "reliability_note": notes.ravel(),
        }

        years, error = incidence.years_lost()
        margin = normal_quantile(options.confidence_level) * error
        yield {
            "measure": "years_lost",
            "method": incidence.method,
            "cause": list(CAUSES),
            "years": options.breaks_years[-1],
            "value": years.ravel(),
            "standard_error": error.ravel(),
            "lower": np.maximum(years - margin, np.where(is_probability, 0, -np.inf)).ravel(),
            "upper": (years + margin).ravel(),
            "reliability_note": notes[:, -1],
        }
