"""Tests and intervals from a log-likelihood (Estève 1994, formulas 4.78 to 4.81)."""

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats
from cancer_survival.statistics.regression.newton import MAX_STEP, Evaluation, Fit, Likelihood, curvature, maximise

MAX_PROFILE_STEPS = 30
PROFILE_TOLERANCE = 1e-4  # of the root of the statistic; one more Newton step follows


def likelihood_ratio_statistic(full: Fit, reduced: Fit) -> float:
    """Formula 4.78."""
    return float(np.maximum(2 * (full.log_likelihood - reduced.log_likelihood), 0))


def wald_statistic(fit: Fit, tested: Bools) -> float:
    """Formula 4.80, for several coefficients."""
    return _quadratic_form(fit.estimate[tested], fit.covariance[np.ix_(tested, tested)])


def score_statistic(null: Evaluation, used: Bools) -> float:
    """Formula 4.81, from the score and information of the `used` parameters under the null hypothesis."""
    return _quadratic_form(null.score[used], null.information[np.ix_(used, used)])


def tests_of_zero(likelihood: Likelihood, start: Floats, fit: Fit, tested: Bools) -> dict[str, float]:
    """The three chi-squares for the hypothesis that the `tested` coefficients are zero."""
    reduced = maximise(likelihood, np.where(tested, 0, start), free=~tested)
    has_score = reduced.outcome != "not_converged"
    return {
        "likelihood_ratio": likelihood_ratio_statistic(fit, reduced),
        "wald": wald_statistic(fit, tested),
        "score": score_statistic(reduced.evaluation, ~reduced.unidentified) if has_score else np.nan,
    }


def profile_limit(likelihood: Likelihood, fit: Fit, parameter: int, z: float) -> float:
    """The value of one parameter at which the likelihood-ratio statistic is z ** 2 (formula 4.79).

    A negative z asks for the lower limit. The answer is NaN if the likelihood never falls that far.
    """
    free = ~fit.unidentified
    free[parameter] = False
    side, variance = np.sign(z), fit.covariance[parameter, parameter]
    # How the other estimates follow this one, to first order.
    direction = side * np.nan_to_num(fit.covariance[parameter]) / variance
    inside, outside = 0.0, np.inf
    wald_distance = abs(z) * np.sqrt(variance)
    distance = min(wald_distance, MAX_STEP)
    anchor = fit.estimate

    for _ in range(MAX_PROFILE_STEPS):
        trial = maximise(likelihood, anchor + (distance - inside) * direction, free, tolerance=1e-8)
        root = np.sqrt(likelihood_ratio_statistic(fit, trial))
        fall = -side * trial.evaluation.score[parameter]
        newton = distance + (abs(z) - root) * root / fall if fall > 0 else np.inf
        if abs(root - abs(z)) < PROFILE_TOLERANCE:
            return float(fit.estimate[parameter] + side * newton)
        if root < abs(z):
            inside, anchor = distance, trial.estimate
        else:
            outside = distance
        if inside > 5 * (MAX_STEP + wald_distance):
            break
        farthest = min(outside, 3 * inside + 2 * MAX_STEP)
        distance = newton if inside < newton < farthest else (inside + farthest) / 2
    return np.nan


def _quadratic_form(vector: Floats, matrix: Floats) -> float:
    """vector' inverse(matrix) vector; NaN unless the matrix is positive definite."""
    bend = curvature(matrix)
    return float(vector @ bend.inverse @ vector) if bend.is_concave and not bend.flat.any() else np.nan
