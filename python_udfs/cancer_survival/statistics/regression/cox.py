"""Cox's partial likelihood (Estève 1994, formulas 4.73 to 4.76), with Breslow's or Efron's treatment of ties."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, Table
from cancer_survival.statistics.regression.newton import FLAT, Evaluation
from cancer_survival.statistics.regression.risk_sets import RiskSets


class PartialLikelihood:
    """The log-likelihood is the sum of the events' linear predictors, less that of the logs of their denominators.

    A denominator sums the relative rates of a risk set. Breslow gives D tied events the same one. Efron takes from
    the k-th of them, for k from 0, the share k / D of the relative rates of all D.
    """

    def __init__(self, matrix: Floats, risk_sets: RiskSets, ties: str) -> None:
        self.matrix = matrix
        self.risk_sets = risk_sets
        events = risk_sets.events
        denominators = events.astype(int) if ties == "efron" else np.ones(len(events), dtype=int)
        self._first = np.cumsum(denominators) - denominators
        self._set = np.repeat(np.arange(len(events)), denominators)
        self._share = (np.arange(len(self._set)) - self._first[self._set]) / events[self._set]
        self._events = (events / denominators)[self._set]

    def __call__(self, coefficients: Floats, set_weights: Floats | float = 1.0) -> Evaluation:
        """With `set_weights`, each risk set's part in the score and the information is multiplied by its weight."""
        sets, matrix = self.risk_sets, self.matrix
        predictor = matrix @ coefficients
        predictor -= predictor.max()  # the likelihood is the same, and nothing overflows
        rate = np.exp(predictor)
        denominator = self._denominators(rate)
        weights = np.broadcast_to(set_weights, sets.events.shape)

        observed = sets.failing.T @ weights
        whole, removed = weights * self._sum_by_set(1 / denominator, 2)
        expected = rate * (sets.sum_while_at_risk(whole) - sets.failing.T @ removed)

        at_risk, failing = self._covariate_sums(rate)
        plain, crossed, squared = weights * self._sum_by_set(1 / denominator**2, 3)
        mixed = (at_risk.T * crossed) @ failing
        mean_squares = (matrix.T * expected) @ matrix
        squared_means = (at_risk.T * plain) @ at_risk - mixed - mixed.T + (failing.T * squared) @ failing
        information = mean_squares - squared_means

        # A column that is constant within every risk set leaves nothing but rounding error in this difference.
        varies = np.abs(np.diag(information)) > FLAT * np.abs(np.diag(mean_squares))
        log_likelihood = float(observed @ predictor - self._events @ np.log(denominator))
        return Evaluation(
            log_likelihood, varies * (matrix.T @ (observed - expected)), np.outer(varies, varies) * information
        )

    def baseline_steps(self, coefficients: Floats) -> Table:
        """Each risk set's step of the baseline `hazard`, its `gradient`, and its `variance` for known coefficients."""
        rate = np.exp(self.matrix @ coefficients)
        denominator = self._denominators(rate)
        at_risk, failing = self._covariate_sums(rate)
        plain, crossed = self._sum_by_set(1 / denominator**2, 2)
        return {
            "hazard": self._sum_by_set(1 / denominator, 1)[0],
            "gradient": failing * crossed[:, None] - at_risk * plain[:, None],
            "variance": plain,
        }

    def _denominators(self, rate: Floats) -> Floats:
        sets = self.risk_sets
        return np.asarray(sets.sum_at_risk(rate)[self._set] - self._share * (sets.failing @ rate)[self._set])

    def _covariate_sums(self, rate: Floats) -> tuple[Floats, Floats]:
        """The covariates times the relative rate, summed over each risk set and over its events."""
        weighted = self.matrix * rate[:, None]
        return self.risk_sets.sum_at_risk(weighted), self.risk_sets.failing @ weighted

    def _sum_by_set(self, values: Floats, powers: int) -> Floats:
        """Row p sums, over each risk set's events, the value times the removed share to the power p."""
        sums, terms = [], self._events * values
        for _ in range(powers):
            sums.append(np.add.reduceat(terms, self._first))
            terms *= self._share
        return np.array(sums)


def time_trend_evaluation(likelihood: PartialLikelihood, coefficients: Floats, follow_up: Table) -> Evaluation:
    """The score and information, at the fit, of the coefficients and then of their trends in time.

    Their score test is Grambsch and Therneau's test of proportional hazards. As in R's cox.zph, time is measured as
    one minus the Kaplan-Meier survival of all the cases, just before the event.
    """
    sets, patterns = likelihood.risk_sets, len(likelihood.matrix)
    pooled = RiskSets(follow_up, np.zeros(patterns, dtype=np.int64))
    time = 1 - pooled.product_limit(pooled.sum_at_risk(np.ones(patterns)), 0, np.nextafter(sets.day, 0))
    plain, linear, squared = (likelihood(coefficients, time**power) for power in range(3))
    information = np.block([[plain.information, linear.information], [linear.information, squared.information]])
    return Evaluation(plain.log_likelihood, np.concatenate([plain.score, linear.score]), information)
