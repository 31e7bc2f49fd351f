"""Newton-Raphson maximisation of a log-likelihood, for every model.

Parameters are log rates and log ratios, so a rate of zero shows as a parameter that runs off to infinity.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Matrix: TypeAlias = "Floats | csr_array[np.float64]"

MAX_ITERATIONS = 200
MAX_HALVINGS = 30
MAX_STEP = 4.0
TOLERANCE = 1e-14  # of twice the gain in log-likelihood that the next step promises
FLAT = 1e-10  # an eigenvalue of the information, scaled to a unit diagonal, that counts as zero
STILL_MOVING = 1e-4  # a step this long that gains nothing is on its way to infinity
MAX_VARIANCE = 1e6  # above this, the data say nothing about a parameter


class Evaluation(NamedTuple):
    """A log-likelihood, its gradient, and the negative of its second derivatives."""

    log_likelihood: float
    score: Floats
    information: Floats

    def is_finite(self) -> bool:
        return all(np.isfinite(part).all() for part in self)


Likelihood = Callable[[Floats], Evaluation]
Outcome = Literal["converged", "diverged", "singular", "not_converged"]


@dataclass(frozen=True)
class Fit:
    """Where the search ended.

    After `diverged` (a parameter is infinite) and `singular` (parameters cannot be told apart), the log-likelihood
    is still the least upper bound, and the parameters that are not `unidentified` are still estimated.
    The covariance is NaN for unidentified parameters, and zero for those held fixed.
    """

    outcome: Outcome
    estimate: Floats
    evaluation: Evaluation
    covariance: Floats
    unidentified: Bools

    @property
    def log_likelihood(self) -> float:
        return np.nan if self.outcome == "not_converged" else self.evaluation.log_likelihood


class Curvature(NamedTuple):
    """The information's inverse, less its flat directions, with any upward bend turned downward."""

    inverse: Floats
    flat: Bools
    is_concave: bool


def curvature(information: Floats) -> Curvature:
    scale = np.sqrt(np.abs(np.diag(information)))
    scale[scale == 0] = 1
    values, vectors = np.linalg.eigh(information / scale / scale[:, None])
    curved = np.abs(values) > FLAT
    directions = vectors[:, curved] / scale[:, None]
    return Curvature(
        inverse=directions / np.abs(values[curved]) @ directions.T,
        flat=(vectors[:, ~curved] ** 2).sum(axis=1) > 1e-6,
        is_concave=bool((values[curved] > 0).all()),
    )


def maximise(likelihood: Likelihood, start: Floats, free: Bools | None = None, tolerance: float = TOLERANCE) -> Fit:
    """Climb from `start`. Parameters that are not `free` keep their starting values."""
    moving = np.arange(len(start)) if free is None else np.flatnonzero(free)
    block = np.ix_(moving, moving)
    estimate = np.array(start, dtype=float)
    covariance = np.zeros((len(start), len(start)))
    unidentified = np.zeros(len(start), dtype=bool)
    step = np.zeros(len(start))
    outcome: Outcome = "not_converged"

    with np.errstate(all="ignore"):  # a trial step may overflow, and is then halved
        current = likelihood(estimate)
        for iteration in range(MAX_ITERATIONS if current.is_finite() else 0):
            bend = curvature(current.information[block])
            if iteration == 0:
                is_singular = bend.flat.any()
            step[moving] = bend.inverse @ current.score[moving]
            if bend.is_concave and step @ current.score < tolerance:
                covariance[block] = bend.inverse
                unidentified[moving] = bend.flat
                unidentified |= (np.abs(step) > STILL_MOVING) | (np.diag(covariance) > MAX_VARIANCE)
                outcome = "singular" if is_singular else "diverged" if unidentified.any() else "converged"
                break
            if (better := _climb(likelihood, estimate, step, current.log_likelihood)) is None:
                break
            estimate, current = better

    if outcome == "not_converged":
        unidentified[moving] = True
    covariance[unidentified, :] = covariance[:, unidentified] = np.nan
    return Fit(outcome, estimate, current, covariance, unidentified)


def _climb(likelihood: Likelihood, origin: Floats, step: Floats, height: float) -> tuple[Floats, Evaluation] | None:
    """Halve the step until it does not go downhill by more than rounding."""
    step = step * MAX_STEP / max(MAX_STEP, np.abs(step).max())
    for halvings in range(MAX_HALVINGS):
        estimate = origin + step / 2**halvings
        trial = likelihood(estimate)
        if trial.is_finite() and trial.log_likelihood >= height - 1e-12 * (1 + abs(height)):
            return estimate, trial
    return None


def through_design(matrix: Matrix, log_likelihood: float, slope: Floats, bend: Floats) -> Evaluation:
    """The chain rule, from each row's first and negated second derivative in its linear predictor."""
    product = (matrix.T * bend) @ matrix
    information = product if isinstance(product, np.ndarray) else product.toarray()
    return Evaluation(log_likelihood, np.asarray(matrix.T @ slope), information)
