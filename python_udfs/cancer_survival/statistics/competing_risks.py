"""Crude probabilities of death and years of life lost, with their limits and notes."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.statistics.arrays import Rows, at_times
from cancer_survival.statistics.confidence import confidence_limits, normal_quantile
from cancer_survival.statistics.cumulative_incidence import CAUSES, incidences
from cancer_survival.statistics.reliability import Estimates, reliability_flags
from cancer_survival.statistics.standardisation import Standardisation
from cancer_survival.statistics.stratum import Stratum


def competing_risks(stratum: Stratum, is_standardised: bool = False) -> Iterator[Rows]:
    """For each method and cause, the `probability` at each reported time and the `years_lost` at the horizon."""
    options = stratum.options
    curves = stratum.standardisation if is_standardised else Standardisation.of(None, stratum.sums.at_risk[..., 0])
    kind = curves.names.index("direct" if is_standardised else "none")
    causes = np.reshape(CAUSES, (len(CAUSES),) + (1,) * (stratum.ids.ndim + 1))
    for incidence in incidences(stratum, np.sign(curves.curve_weights)):
        labels = {"stratum_id": stratum.ids[..., np.newaxis], "method": incidence.method, "cause": causes}
        labels["standardisation"] = curves.names[kind]
        by_cause = incidence.method == "cause_of_death"
        is_probability = by_cause | (causes == "other")  # excess deaths can be negative
        survival = incidence.at_interval_ends(incidence.survival)
        standardisation = curves.given_ends(survival)
        probability, error = standardisation.average_with_error(*incidence.probabilities())
        judged = Estimates(
            standardisation.average(survival), error, is_cause_specific=by_cause, is_relative=not by_cause
        )
        flags = reliability_flags(judged, stratum.sums, standardisation, options.reliability)[..., kind, :]
        probability, error = probability[..., kind, :], error[..., kind, :]
        # The complement behaves like survival, or like relative survival.
        lower, upper = confidence_limits(
            np.maximum(1 - probability, 0), error, options.confidence, options.confidence_level, is_probability
        )
        columns = {
            "measure": "probability",
            "years": options.breaks_years[1:],
            "estimate": probability,
            "standard_error": error,
            "lower": np.minimum(1 - upper, probability),  # the subtraction can cost the last digit
            "upper": np.maximum(1 - lower, probability),
            "flags": flags,
        }
        yield at_times(labels | columns, options.is_reported)

        averages = curves.given_ends(survival[..., -1:]).average_with_error(*incidence.years_lost())
        years, error = (each[..., kind, :] for each in averages)
        margin = normal_quantile(options.confidence_level) * error
        columns = {
            "measure": "years_lost",
            "years": options.breaks_years[-1],
            "estimate": years,
            "standard_error": error,
            "lower": np.maximum(years - margin, np.where(is_probability, 0, -np.inf)),
            "upper": np.minimum(years + margin, options.breaks_years[-1]),
            "flags": flags[..., -1:],
        }
        yield labels | columns
