"""The times at which the page holds each analysis's curves. Many strata get fewer points, to keep the file small."""

import math

MAX_ESTIMATES = 3_000_000
STEPS_MONTHS = (3, 6, 12)


def headline_months(breaks: list[float], headline_years: list[float]) -> list[float]:
    """The headline times at which an interval ends. The horizon makes up for those that the analysis lacks."""
    wanted = {round(12 * years, 6) for years in headline_years}
    found = wanted.intersection(breaks)
    return sorted(found if wanted and found == wanted else found | {breaks[-1]})


def thin(breaks: list[list[float]], curves: list[int]) -> list[list[float]]:
    """The intervals' ends to keep, for analyses with these ends, in months, and these numbers of curves.

    Small analyses go first, and leave what they do not need of MAX_ESTIMATES to the large ones.
    """
    kept, room = list(breaks), MAX_ESTIMATES
    for done, analysis in enumerate(sorted(range(len(breaks)), key=lambda each: len(breaks[each]) * curves[each])):
        for step in STEPS_MONTHS:
            if len(kept[analysis]) * curves[analysis] > room / (len(breaks) - done):
                last_of_each_step = {math.ceil(months / step): months for months in breaks[analysis]}
                kept[analysis] = list(last_of_each_step.values())
        room -= len(kept[analysis]) * curves[analysis]
    return kept
