"""Crude probabilities of death and years of life lost, with their limits and notes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cancer_survival.statistics.arrays import Floats, Rows
from cancer_survival.statistics.confidence import confidence_limits, normal_quantile
from cancer_survival.statistics.cumulative_incidence import Incidence, incidences
from cancer_survival.statistics.reliability import reliability_notes
from cancer_survival.statistics.standardisation import Standardisation
from cancer_survival.statistics.stratum import Stratum


def crude_probabilities(stratum: Stratum) -> Iterator[Rows]:
    """One row for each method, cause and interval's end."""
    options = stratum.options
    for incidence in incidences(stratum):
        probability, error = incidence.probabilities()
        # The complement behaves like survival: like relative survival where it comes from excess deaths.
        is_probability = (incidence.method, incidence.cause) != ("life_table", "cancer")
        complement = np.maximum(1 - probability, 0)
        lower, upper = confidence_limits(
            complement, error, options.confidence, options.confidence_level, is_probability
        )
        yield {
            "method": incidence.method,
            "cause": incidence.cause,
            "years": options.breaks_years[1:],
            "probability": probability,
            "standard_error": error,
            "lower": np.minimum(1 - upper, probability),  # the subtraction can cost the last digit
            "upper": np.maximum(1 - lower, probability),
            "reliability_note": _notes(stratum, incidence, error),
        }


def years_lost(stratum: Stratum) -> Iterator[Rows]:
    """One row for each method: the mean years that a patient loses to the cancer before the horizon."""
    options = stratum.options
    for incidence in incidences(stratum):
        if incidence.cause == "cancer":
            years, error = incidence.years_lost()
            margin = normal_quantile(options.confidence_level) * error
            yield {
                "method": incidence.method,
                "years": options.breaks_years[-1],
                "years_lost": years,
                "standard_error": error,
                "lower": np.maximum(years - margin, 0 if incidence.method == "cause_of_death" else -np.inf),
                "upper": years + margin,
                "reliability_note": _notes(stratum, incidence, incidence.probabilities()[1])[-1:],
            }


def _notes(stratum: Stratum, incidence: Incidence, error: Floats) -> NDArray[Any]:
    unstandardised = Standardisation.of(None, stratum.sums.at_risk[:, 0])
    survival = incidence.steps.accumulate()[0][incidence.interval_ends]
    by_cause = incidence.method == "cause_of_death"
    notes = reliability_notes(survival, error, stratum.sums, unstandardised, stratum.options.reliability, by_cause)
    return notes.ravel()
