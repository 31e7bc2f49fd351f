"""What a reader can work out from published counts, by integer programming."""

import numpy as np
from scipy.optimize import LinearConstraint, milp


def behind_rounding(shown, multiple=5):
    """The least and the greatest count that round to this."""
    return max(shown - multiple // 2, 0), shown + multiple // 2


def possible_range(total, sums):
    """The least and greatest value of a total of unknown counts, given others as (members, least, greatest).

    `total` and each `members` are true for the unknowns that they add up.
    """
    least, greatest = _extremes(total, _constraint(sums))
    return round(least.fun), round(-greatest.fun) if greatest.success else np.inf


def pinned(totals, sums, truth):
    """Those of the totals that have only one possible value. Any other solution frees all the totals that it alters."""
    known = _constraint(sums)
    assert np.min(known.residual(truth)) >= 0, "the published counts are not those of the truth"
    others, found = [], []
    for total in map(np.asarray, totals):
        if all(total @ other == total @ truth for other in others):
            ends = _extremes(total, known)
            others += [end.x.round() for end in ends if end.success]
            if ends[1].success and round(ends[0].fun) == round(-ends[1].fun):
                found.append(total)
    return found


def _constraint(sums):
    members, least, greatest = zip(*sums, strict=True)
    return LinearConstraint(np.array(members, dtype=float), least, greatest)


def _extremes(total, known):
    ends = [milp(sign * np.array(total, dtype=float), constraints=known, integrality=1) for sign in (1, -1)]
    assert ends[0].success, "the published counts contradict each other"
    return ends
