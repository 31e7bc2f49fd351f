"""Hakulinen and Tenkanen's model for life tables (Estève 1994, "Comparison of net survival")."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, divide
from cancer_survival.statistics.regression.newton import Evaluation, Likelihood, Matrix, through_design


def grouped_likelihood(
    matrix: Matrix, at_risk: Floats, deaths: Floats, expected_survival: Floats, width: Floats | float = 1.0
) -> Likelihood:
    """Deaths in each row are binomial(at_risk, 1 - expected_survival * relative survival).

    A row is one group in one interval, and `at_risk` its effective number. Relative survival is
    exp(-width * exp(matrix @ parameters)), so the parameters are log excess rates and log excess hazard ratios.
    """
    survivors = at_risk - deaths
    expected_hazard = -np.log(expected_survival)

    def evaluate(parameters: Floats) -> Evaluation:
        excess = width * np.exp(np.asarray(matrix @ parameters))
        hazard = expected_hazard + excess
        dying = -np.expm1(-hazard)
        share = divide(excess, dying, 0.0)
        attributed = deaths * np.exp(-hazard) * share
        slope = attributed - survivors * excess
        log_likelihood = deaths @ np.log(np.where(deaths > 0, dying, 1)) - survivors @ hazard
        return through_design(matrix, float(log_likelihood), slope, attributed * share - slope)

    return evaluate
