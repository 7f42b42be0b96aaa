"""Whether a run is early or late, where that can be told from its being large or small."""

import numpy as np

from runsize.arrays import Floats
from runsize.in_season.gaps import RECENT_SEASONS
from runsize.in_season.past import Past, days_to_reach
from runsize.schema.in_season import Pace, Span, Verdict

TOO_SOON = 0.02
"""Until this share of either this run or a usual one has passed, nothing is said of timing."""
ON_TIME_DAYS, ON_TIME_SPREADS = 2.0, 0.3
"""A run is on time if its whole range is within the longer of these."""


def pace(past: Past, counts: Floats, day: int, run: Span) -> Pace:
    """`counts` end on `day`, and `run` is the estimate then.

    Each size that the run may have implies a share passed. The date on which it reached that
    share, or half if it is further on, is set against the date on which a usual run does.
    """
    recent = past.counts[-RECENT_SEASONS:]
    counted = np.flatnonzero(np.isfinite(counts))
    verdict: Verdict = "too-soon"
    days_early = None
    if len(counted) and run.lower > 0:
        last = int(counted[-1])
        running = np.maximum.accumulate(
            np.append(0, np.cumsum(past.pattern.completed(counts)[: last + 1]))
        )
        if max(running[-1] / run.point, past.usual[last + 1]) >= TOO_SOON:
            sizes = np.array([run.point, run.upper, run.lower])
            shares = np.clip(running[-1] / sizes, TOO_SOON / 20, 0.5)
            reached = np.where(shares < 0.5, last + 1, days_to_reach(sizes / 2, running))
            point, lower, upper = (days_to_reach(shares, past.usual) - reached).tolist()
            days_early = Span(point=point, lower=lower, upper=upper)
            verdict = _verdict(days_early, max(ON_TIME_DAYS, ON_TIME_SPREADS * past.spread))
    return Pace(
        verdict=verdict,
        days_early=days_early,
        usual_share=float(past.usual[day + 1]),
        usual_count=float(recent[:, : day + 1].sum(axis=1).mean()),
        seasons=len(recent),
    )


def _verdict(days_early: Span, margin: float) -> Verdict:
    if max(-days_early.lower, days_early.upper) <= margin:
        return "on-time"
    if days_early.lower > 0 and days_early.point >= 1:
        return "early"
    if days_early.upper < 0 and days_early.point <= -1:
        return "late"
    return "unclear"
