"""What each estimator should converge to, from the simulator's hazards and the life table alone.

Each estimand is a product over short steps of the survival of those who would be under observation in that step. So it
allows for the falling population rates, which make the complete and the period approach estimate different things.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from cancer_survival.simulation import Registry
from cancer_survival.simulation.truth import cumulative_baseline
from cancer_survival.statistics.arrays import DAYS_A_YEAR, Bools, Floats, Ints

STEPS_A_YEAR = 48
YEARS = np.arange(5 * STEPS_A_YEAR + 1) / STEPS_A_YEAR
MIDDLES = (YEARS[:-1] + YEARS[1:]) / 2
CALENDAR_WINDOWS = {"complete": (0, 2020), "period": (2015, 2020)}
ICSS1 = pd.Series([0.07, 0.12, 0.23, 0.29, 0.29], index=[15, 45, 55, 65, 75])

ESTIMANDS = {
    "actuarial": "observed",
    "kaplan_meier": "observed",
    "loss_adjusted_stratified": "observed",
    "loss_adjusted_logistic": "observed",
    "cause_specific_actuarial": "observable_net",
    "cause_specific_kaplan_meier": "observable_net",
    "ederer2": "observable_net",
    "person_years": "observable_net",
    "ederer1": "ederer1_ratio",
    "hakulinen": "hakulinen_ratio",
    "pohar_perme": "net",
}


@dataclass(frozen=True)
class Cells:
    """Groups of like patients (rows), and their hazards in each step (columns)."""

    patients: Floats
    band: Ints
    calendar: Floats
    excess: Floats
    population: Floats

    @classmethod
    def of(cls, registry: Registry) -> Self:
        """Patients are alike if they share a sex, an excess hazard, a half-year of age and a quarter of diagnosis."""
        cases = registry.cases.assign(
            age=lambda c: (c["diagnosis_date"] - c["birth_date"]).dt.days / DAYS_A_YEAR,
            year=lambda c: 2000 + (c["diagnosis_date"] - pd.Timestamp("2000-01-01")).dt.days / DAYS_A_YEAR,
        )
        alike = [
            cases["sex"],
            cases["hazard_ratio"],
            (cases["age"] // 0.5).rename("a"),
            (cases["year"] // 0.25).rename("y"),
        ]
        cells = cases.groupby(alike, observed=True).agg(n=("age", "size"), age=("age", "mean"), year=("year", "mean"))
        cells = cells.reset_index()
        age, calendar = (cells[[name]].to_numpy() + MIDDLES for name in ("age", "year"))
        rate = np.zeros_like(age)
        for sex, rows in registry.life_table.groupby("sex"):
            table = rows.pivot_table("rate", "year", "age")
            own = (cells["sex"] == sex).to_numpy()
            year = np.clip(calendar[own].astype(int) - table.index[0], 0, len(table) - 1)
            rate[own] = table.to_numpy()[year, np.minimum(age[own].astype(int), table.columns[-1])]
        excess = cells[["hazard_ratio"]].to_numpy() * np.diff(cumulative_baseline(YEARS))
        band = np.searchsorted(ICSS1.index, cells["age"], side="right") - 1
        return cls(cells["n"].to_numpy(float), band, calendar, excess, rate / STEPS_A_YEAR)

    def weights(self) -> Floats:
        """The weight of each cell in each curve: all patients, each age group, and the standard population."""
        bands = np.equal.outer(np.arange(len(ICSS1)), self.band) * self.patients
        return np.vstack([self.patients, bands, ICSS1.to_numpy() / bands.sum(axis=1) @ bands])

    def estimands(self, analysis: str) -> dict[str, Floats]:
        """Curves (rows) at each of YEARS (columns)."""
        start, end = CALENDAR_WINDOWS[analysis]
        is_observed, weights = (start <= self.calendar) & (self.calendar < end), self.weights()

        def risk(hazard: Floats, share: Floats | float = 1, seen: Bools | bool = is_observed) -> Floats:
            at_risk = seen * np.exp(hazard - hazard.cumsum(axis=1))
            return np.asarray(weights @ (at_risk * -np.expm1(-hazard) * share) / (weights @ at_risk))

        def product(probability: Floats) -> Floats:
            return np.insert(probability.cumprod(axis=1), 0, 1, axis=1)

        total = self.excess + self.population
        any_cause, cancer = risk(total), risk(total, self.excess / total)
        observed = product(1 - any_cause)
        crude_cancer = np.insert((observed[:, :-1] * cancer).cumsum(axis=1), 0, 0, axis=1)
        return {
            "observed": observed,
            "net": product(1 - risk(self.excess)),
            "observable_net": product((1 - any_cause) ** (cancer / any_cause)),
            "ederer1_ratio": observed / product(1 - risk(self.population, seen=True)),
            "hakulinen_ratio": observed / product(1 - risk(self.population)),
            "cancer": crude_cancer,
            "other": 1 - observed - crude_cancer,
        }


def true_values(registry: Registry) -> pd.DataFrame:
    """One row for each analysis, measure, method and standardisation. Survival also has its true `net` value."""
    cells = Cells.of(registry)
    return pd.concat(
        pd.DataFrame(_measures(cells.estimands(analysis))).assign(analysis=analysis) for analysis in CALENDAR_WINDOWS
    )


def _measures(curves: dict[str, Floats]) -> Iterator[dict[str, object]]:
    for method, estimand in ESTIMANDS.items():
        for measure, start, end in (("1 year", 0, 1), ("5 years", 0, 5), ("conditional", 1, 5)):
            own, net = (_standardised(curves[name], start, end) for name in (estimand, "net"))
            for name in own:
                yield {
                    "measure": measure,
                    "method": method,
                    "standardisation": name,
                    "truth": own[name],
                    "net": net[name],
                }
        quartile = np.interp(0.25, 1 - curves[estimand][0], YEARS)
        yield {"measure": "quartile", "method": method, "standardisation": "none", "truth": quartile}
    crude = {cause: curves[cause][0, -1] for cause in ("cancer", "other")}
    for measure, value in (crude | {"years lost": np.trapezoid(curves["cancer"][0], YEARS)}).items():
        for method in ("life_table", "cause_of_death"):
            yield {"measure": measure, "method": method, "standardisation": "none", "truth": value}


def _standardised(curves: Floats, start_years: int, end_years: int) -> dict[str, float]:
    survival = curves[:, end_years * STEPS_A_YEAR] / curves[:, start_years * STEPS_A_YEAR]
    return {"none": survival[0], "direct": ICSS1.to_numpy() @ survival[1:-1], "brenner": survival[-1]}
