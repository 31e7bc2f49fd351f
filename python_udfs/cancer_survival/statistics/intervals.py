"""Each interval's totals, from the sums that SQL takes at the steps' boundaries and over those who come and go.

A case that is there throughout a step adds H(end) - H(start) to its expected deaths, so the boundaries alone give the
share of all such cases. The `_rest` columns of int_survival__partial_sums put that right for the others.
"""

import numpy as np

from cancer_survival.statistics.arrays import DAYS_A_YEAR, Floats, Ints, Table
from cancer_survival.statistics.counts import ONE_STRATUM, IntervalSums, scatter, stratum_positions
from cancer_survival.statistics.stratum import Options

AT_BOUNDARIES = ("hazard", "squared_hazard", "weight", "largest_weight", "cohort", "potential")
COUNTS = ("entered", "deaths", "cancer_deaths", "unknown_cause_deaths", "lost", "withdrawn")
AS_SUMMED = (*COUNTS, "weighted_deaths", "squared_weighted_deaths", "hazard_at_deaths", "potential_withdrawn")
ROUNDING = 1e-14  # of a sum; a smaller difference between two of them is none


def interval_sums(options: Options, boundary_rows: Table, partial_rows: Table, ids: Ints = ONE_STRATUM) -> IntervalSums:
    """From rows of int_survival__boundary_sums and int_survival__partial_sums."""
    boundary_days = np.array(options.boundary_days)
    shape = (*ids.shape, options.groups, len(boundary_days))
    places = _places(partial_rows, "step", shape, ids)
    partial = {name: scatter(values, places, shape) for name, values in partial_rows.items()}
    cases = (partial["entered"] - partial["deaths"] - partial["lost"] - partial["withdrawn"]).cumsum(axis=-1)
    at = _at_boundaries(boundary_rows, shape, ids)
    for name in ("weight", "cohort", "potential") if options.has_life_table else ():
        at[name][..., 0] = cases[..., 0]  # at diagnosis every weight and expected survival is 1

    ends = np.searchsorted(boundary_days, options.end_days)
    starts = np.append(0, ends[:-1])
    before, after = np.s_[..., : ends[-1]], np.s_[..., 1 : ends[-1] + 1]
    width = np.diff(boundary_days)[before]
    days = partial["days_rest"][after] + cases[after] * width

    def rise(name: str, terms: Floats | float = 0) -> Floats:
        """Where rates are zero, rounding is left: of the sum, and of any `terms` that cancelled within it."""
        total = at[name][after] - at[name][before] + partial[f"{name}_rest"][after]
        return np.where((days > 0) & (total > ROUNDING * (at[name][before] + terms)), total, 0)

    def years_of(name: str) -> Floats:
        total = (at[name][before] + at[name][after]) / 2 * width + partial[f"{name}_days_rest"][after]
        return np.where(days > 0, total / DAYS_A_YEAR, 0)

    by_step = {
        **{name: partial[name][after] for name in AS_SUMMED},
        "person_years": days / DAYS_A_YEAR,
        "expected_deaths": rise("hazard", terms=cases[before] + partial["entered"][after]),
        "hazard_expected_deaths": rise("squared_hazard") / 2,
        "weighted_expected_deaths": rise("weight"),
        "hazard_person_years": years_of("hazard"),
        "weighted_person_years": years_of("weight"),
    }
    if len(ends) < len(width):
        by_step = {name: np.add.reduceat(values, starts, axis=-1) for name, values in by_step.items()}
    return IntervalSums(
        **by_step,
        at_risk=cases.take(starts, axis=-1),
        survivors=cases.take(ends, axis=-1),
        cohort_at_start=at["cohort"].take(starts, axis=-1),
        cohort_at_end=at["cohort"].take(ends, axis=-1),
        potential_at_start=at["potential"].take(starts, axis=-1),
        potential_at_end=at["potential"].take(ends, axis=-1),
        year_only_cases=partial["year_only_cases"].take(starts, axis=-1),
        surviving_weight=at["weight"].take(ends, axis=-1),
        largest_weight=at["largest_weight"].take(ends, axis=-1),
    )


def _at_boundaries(rows: Table, shape: tuple[int, ...], ids: Ints) -> dict[str, Floats]:
    """A row has a column for each sum and slot, such as hazard_12. Without a life table there are no rows."""
    slots = np.arange(sum(name.startswith("hazard_") for name in rows))[:, np.newaxis]
    is_filled = slots < rows["boundaries"]
    places = (_places(rows, "first_step", shape, ids) - 1 + slots)[is_filled]
    return {
        name: scatter(np.array([rows[f"{name}_{slot + 1}"] for slot in slots.flat])[is_filled], places, shape)
        for name in AT_BOUNDARIES
    }


def _places(rows: Table, column: str, shape: tuple[int, ...], ids: Ints) -> Ints:
    return np.asarray((stratum_positions(rows, ids) * shape[-2] + rows["band_id"]) * shape[-1] + rows[column])
