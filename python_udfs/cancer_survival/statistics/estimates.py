"""From each method's steps to estimates with standard errors, limits and notes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cancer_survival.statistics.arrays import Bools, Floats, Rows, Table, at_times, divide
from cancer_survival.statistics.confidence import confidence_limits
from cancer_survival.statistics.methods import Method
from cancer_survival.statistics.quantiles import LIMITS, quantile_rows
from cancer_survival.statistics.reliability import Estimates, Note, reliability_flags
from cancer_survival.statistics.standardisation import Standardisation
from cancer_survival.statistics.steps import peto_variance
from cancer_survival.statistics.stratum import Stratum
from cancer_survival.statistics.symptoms import dominant_share, so_far


def estimates(stratum: Stratum, found: Sequence[Method]) -> Iterator[Rows]:
    """First a row for each method, standardisation and reported time. Then each method's quartiles."""
    if found:
        columns = _columns(stratum, found, first_interval=0)
        yield {"measure": "survival", **at_times(columns, stratum.options.is_reported)}
        curves = {name: columns[name][..., 0, :] for name in (*LIMITS, "flags")}
        yield quantile_rows(stratum, [method.name for method in found], curves)


def conditional_estimates(stratum: Stratum, found: Sequence[Method]) -> Iterator[Rows]:
    """Survival to each later whole year, and to the horizon, of those who have survived the `given` months."""
    options = stratum.options
    for months in options.conditional_on_months if found else []:
        first = options.breaks_months.index(months)
        further_months = np.array(options.breaks_months[first + 1 :]) - months
        wanted = (further_months % 12 == 0) | (further_months == further_months[-1])
        yield {"measure": "conditional", "given": months, **_columns(stratum, found, first, wanted)}


def _columns(stratum: Stratum, found: Sequence[Method], first_interval: int, is_wanted: Bools | bool = True) -> Table:
    """Arrays that broadcast to method (by stratum) by standardisation by wanted interval."""
    by_method = [_curves(stratum, method, first_interval) for method in found]
    survival, variance, expected = map(np.array, zip(*by_method, strict=True))
    options, standardisation = stratum.options, stratum.standardisation.given_ends(survival)
    estimate = standardisation.average(survival)
    standard_error = np.sqrt(standardisation.average(variance, power=2))
    standard_error[estimate == 0] = np.nan

    def each(values: list[Any]) -> NDArray[Any]:
        return np.reshape(values, (len(found),) + (1,) * (estimate.ndim - 1))

    # An age group at zero adds no variance, so the standard error does not show that one death may have put it there.
    has_zero_curve = standardisation.average((survival == 0).astype(float)) > 0
    breaches = _method_breaches(stratum, standardisation, found, survival, first_interval)
    breaches[Note.AGE_GROUP_DIED] = has_zero_curve & (estimate > 0)
    by_cause = each([method.is_cause_specific for method in found])
    is_relative = each([method.is_relative for method in found])
    is_weighted = each([method.is_weighted for method in found])
    judged = Estimates(estimate, standard_error, by_cause, is_relative, is_weighted, first_interval)
    columns = {
        "years": options.breaks_years[first_interval + 1 :],
        "estimate": estimate,
        "standard_error": standard_error,
        "at_risk": (standardisation.members @ stratum.sums.survivors)[..., first_interval:],
        "flags": reliability_flags(judged, stratum.sums, standardisation, options.reliability, breaches),
        "expected": standardisation.average(expected),
    }
    columns = at_times(columns, is_wanted)
    estimate, standard_error = columns["estimate"], columns["standard_error"]

    # The limits of observed over expected survival are those of the observed, over the expected (Estève 1994, 4.23).
    is_ratio = each([method.expected is not None for method in found])
    is_scaled = is_ratio & (np.array(standardisation.names) != "direct")[:, np.newaxis] & (estimate < 1)
    scale = np.where(is_scaled, columns.pop("expected"), 1)
    lower, upper = confidence_limits(
        estimate * scale, standard_error * scale, options.confidence, options.confidence_level, is_scaled | ~is_relative
    )
    return columns | {
        "stratum_id": stratum.ids[..., np.newaxis, np.newaxis],
        "method": each([method.name for method in found]),
        "standardisation": np.array(standardisation.names)[:, np.newaxis],
        "lower": np.minimum(lower / scale, estimate),  # the division can cost the last digit
        "upper": np.maximum(upper / scale, estimate),
    }


def _method_breaches(
    stratum: Stratum, of_all: Standardisation, found: Sequence[Method], curves: Floats, first_interval: int
) -> dict[Note, Bools]:
    """The rules that concern only some methods. `curves` are the estimates before standardisation."""
    options, rules = stratum.options, stratum.options.reliability
    shape = (*curves.shape[:-2], len(of_all.names), curves.shape[-1])
    wide_first, drifted, wide_loss, dominated = np.zeros((4, *shape), dtype=bool)
    widths = np.diff(options.breaks_months).round(9)[first_interval:]
    is_long = widths > rules["maximum_first_interval_months"]
    for at, method in enumerate(found):
        standardisation = of_all.part(at)
        if method.is_rate_based and first_interval == 0:
            wide_first[at] = is_long[0]
        if method.drift is not None and is_long.any():
            drift = np.where(is_long, method.drift[..., first_interval:], 1).cumprod(axis=-1)
            shift = standardisation.average(curves[at] - divide(curves[at], drift, 0))
            drifted[at] = (np.abs(shift) > rules["maximum_shift"]) & ~wide_first[at]
        if method.is_loss_adjusted:
            wide_loss[at] = so_far(widths > rules["maximum_loss_interval_months"])
        if method.is_weighted:
            shares = dominant_share(stratum.sums.weighted(standardisation.curve_weights))
            if first_interval:  # who dominates at the start does so in the first interval, though they leave in it
                shares[..., first_interval] = shares[..., first_interval - 1 : first_interval + 1].max(axis=-1)
            shares = shares[..., first_interval:]
            dominated[at] = so_far(standardisation.largest_share(shares, curves[at]) > rules["maximum_share_one_case"])
    return {
        Note.WIDE_FIRST_INTERVAL: wide_first,
        Note.LONG_INTERVALS: drifted,
        Note.WIDE_LOSS_INTERVALS: wide_loss,
        Note.ONE_CASE: dominated,
    }


def _curves(stratum: Stratum, method: Method, first_interval: int) -> tuple[Floats, Floats, Floats]:
    """The estimate, its variance, and the expected survival that it was divided by."""
    survival, variance = method.steps.starting_at(first_interval).accumulate()
    if stratum.options.variance == "peto" and not method.is_rate_based:
        weights, survivors = stratum.standardisation.curve_weights, stratum.sums.survivors[..., first_interval:]
        # Kish's effective number, which is the plain number when the weights are equal.
        variance = peto_variance(survival, divide((weights @ survivors) ** 2, weights**2 @ survivors))
    if method.expected is None:
        return survival, variance, np.ones_like(survival)
    expected = np.where(survival == 0, 1, method.expected[..., first_interval:].cumprod(axis=-1))
    return divide(survival, expected), divide(variance, expected**2), expected
