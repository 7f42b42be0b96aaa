"""From the outcomes that a forecast allows to the chances, ranges and decisions of its advice."""

from collections.abc import Callable
from math import floor, log10

import numpy as np

from runsize.advice.fates import Fates
from runsize.arrays import Floats
from runsize.plan import USUAL_RISK, Plan
from runsize.schema.forecast import FinalForecast
from runsize.schema.management import Advice, Amount, Chances, Decision, Decisions, GoalView
from runsize.settings import BOOTSTRAPS, Settings
from runsize.uncertainty.saved import even_outcomes

MOST_STEPS = 8
CURVE_POINTS = 61

ChanceBelow = Callable[[Floats, float], float]


def saved_advice(
    total: FinalForecast, settings: Settings, goal: GoalView | None, plan: Plan | None = None
) -> Advice:
    """For a stock's own forecast, under its own plan unless another is given."""
    quantiles = np.array(total.quantiles if settings.interval not in BOOTSTRAPS else ())
    plan = plan or Plan.of(settings)
    p_below = goal.p_below if goal else None
    return stock_advice(total.point, quantiles, plan, settings.level, p_below)


def own_advice(total: FinalForecast, settings: Settings, goal: GoalView | None) -> Advice | None:
    """As a result holds it. A plain goal needs none, since `goal` says all that there is."""
    plan = Plan.of(settings)
    is_wanted = plan.goal_upper or plan.has_rule or plan.interception or (plan.goal and plan.risk)
    return saved_advice(total, settings, goal) if is_wanted else None


def stock_advice(
    point: float, quantiles: Floats, plan: Plan, level: float, p_below: float | None = None
) -> Advice:
    """Without `quantiles` there are points alone. See `advice` for `p_below`."""
    runs = np.concatenate([[point], even_outcomes(quantiles)])
    return advice(Fates.of(runs, plan), plan, level, p_below)


def advice(fates: Fates, plan: Plan, level: float, p_below: float | None = None) -> Advice:
    """`p_below` is the exact chance of a run below the goal, where the forecast has it.

    It stands in for the share of the outcomes, so that a report never rounds it two ways.
    """
    run, inshore, left = fates.run, fates.inshore, fates.escapement
    below = _chance_below(run[1:], plan.goal, p_below)
    is_asked = left is not None or plan.risk is not None
    return Advice(
        plan=plan,
        run=_amount(run, level),
        intercepted=_amount(run - inshore, level),
        inshore=_amount(inshore, level),
        escapement=None if left is None else _amount(left, level),
        harvest=None if left is None else _amount(inshore - left, level),
        run_chances=_chances(run[1:], plan, below),
        escapement_chances=None if left is None else _chances(left[1:], plan, below),
        decisions=_decisions(inshore[1:], plan, below) if is_asked else None,
    )


def _amount(fish: Floats, level: float) -> Amount:
    if len(fish) == 1:
        return Amount(point=fish[0], lower=None, upper=None)
    lower, upper = np.quantile(fish[1:], 0.5 + np.array([-level, level]) / 200).tolist()
    return Amount(point=fish[0], lower=lower, upper=upper)


def _chance_below(runs: Floats, goal: float | None, exact: float | None) -> ChanceBelow:
    short = int((runs < goal).sum()) if goal else None

    def below(fish: Floats, size: float) -> float:
        count = int((fish < size).sum())
        return exact if exact is not None and count == short else count / len(fish)

    return below


def _chances(fish: Floats, plan: Plan, below: ChanceBelow) -> Chances | None:
    if not plan.goal or not len(fish):
        return None
    under = below(fish, plan.goal)
    over = min(float((fish > plan.goal_upper).mean()), 1 - under) if plan.goal_upper else 0.0
    return Chances(below=under, within=1 - under - over, above=over)


def _decisions(inshore: Floats, plan: Plan, below: ChanceBelow) -> Decisions | None:
    goal = plan.goal or plan.escapement_target
    if not goal or not len(inshore):
        return None
    risk = plan.risk or USUAL_RISK
    safe, most = (np.quantile(inshore, [risk, max(0.9, risk)]) - goal).tolist()
    steps = _round_harvests(most if most > 0 else 0.0)

    def decided(harvests: Floats) -> tuple[Decision, ...]:
        return tuple(
            Decision(harvest=harvest, p_below=below(inshore, goal + harvest))
            for harvest in harvests.tolist()
        )

    return Decisions(
        goal=goal,
        risk=risk,
        largest_harvest=safe if safe >= 0 else None,
        rows=decided(steps),
        curve=decided(np.linspace(0, steps[-1], CURVE_POINTS)) if len(steps) > 1 else (),
    )


def _round_harvests(most: float) -> Floats:
    """Even, round steps from none to at least `most`."""
    if not most:
        return np.zeros(1)
    exponent = floor(log10(most / MOST_STEPS))
    digit = next(d for d in (1, 2, 2.5, 5, 10) if d * 10.0**exponent * MOST_STEPS >= most)
    step = digit * 10.0**exponent
    return np.round(np.arange(np.ceil(most / step) + 1) * step, 1 - exponent)
