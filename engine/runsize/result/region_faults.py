"""Checks that a region's parts fit together, and that it does not contradict itself."""

from collections.abc import Iterator, Sequence
from math import fsum

import numpy as np

from runsize.advice.advising import saved_advice, stock_advice
from runsize.facts.wording import amount
from runsize.result.consistency import inconsistency
from runsize.result.contradictions import agree, contradiction, range_contradictions
from runsize.result.region import RegionResult, RegionStock
from runsize.schema.management import Advice
from runsize.schema.region import Group, Outlook, Total


def region_inconsistency(region: RegionResult) -> str | None:
    """The first thing that is wrong, if any."""
    return next(_faults(region), None)


def region_contradiction(region: RegionResult) -> str | None:
    """The first that is found, in a result whose parts are known to fit together."""
    return next(_contradictions(region), None)


def _faults(region: RegionResult) -> Iterator[str]:
    names = {stock.name for stock in region.stocks}
    if len(names) < len(region.stocks) or not any(stock.result for stock in region.stocks):
        yield "a stock is missing, or is there twice"
    for stock in region.stocks:
        if (stock.result is None) == (stock.outside is None):
            yield f"it does not say where the forecast of {stock.name} came from"
        elif stock.result and (fault := inconsistency(stock.result)):
            yield f"for {stock.name}, {fault}"
        if stock.group and not any(group.holds(stock.group) for group in region.groups):
            yield f"the group of {stock.name} is missing"
    for group in region.groups:
        total = group.total
        if not group.path or not names.issuperset(group.stocks):
            yield f"a stock of {group.name} is missing"
        elif bool(total) == bool(group.obstacle) or (total and not total.forecasts):
            yield f"the total of {group.name} is missing"
        elif total and (past := total.past):
            lists = vars(past.hindcasts).values()
            if len(past.years) != len(past.runs) or len(set(map(len, lists))) > 1:
                yield f"the past runs of {group.name} do not match its years"


def _contradictions(region: RegionResult) -> Iterator[str]:
    for stock in region.stocks:
        yield from (f"for {stock.name}, {fault}" for fault in _of_stock(stock))
    by_name = {stock.name: stock for stock in region.stocks}
    for group in region.groups:
        if group.total:
            stocks = [by_name[name] for name in group.stocks]
            yield from (f"for {group.name}, {f}" for f in _of_total(group, group.total, stocks))


def _of_stock(stock: RegionStock) -> Iterator[str]:
    total, advice = stock.total, stock.advice
    if result := stock.result:
        own = result.final.total
        if fault := contradiction(result):
            yield fault
        elif (total.point, total.interval) != (own.point, own.interval):
            yield "its forecast is not that of its own result"
        again = advice and saved_advice(own, result.settings, result.goal, advice.plan)
    else:
        if not stock.outside or total.point != stock.outside.forecast:
            yield "its forecast is not the one that was given"
        yield from range_contradictions(total, stock.level)
        quantiles = np.array(total.quantiles)
        again = advice and stock_advice(total.point, quantiles, advice.plan, stock.level)
    if not agree(total.point, fsum(stock.by_age.values())):
        yield "its ages do not add up to its total"
    if not agree(advice, again):
        yield "its advice does not follow from its forecast and its settings"


def _of_total(group: Group, total: Total, stocks: Sequence[RegionStock]) -> Iterator[str]:
    *ages, whole = total.forecasts
    added = fsum(stock.total.point for stock in stocks)
    if not agree(whole.point, added):
        yield f"its total is {amount(whole.point)}, but its stocks add up to {amount(added)}"
    if not all(group.holds(stock.group) for stock in stocks):
        yield "it adds up a stock of another group"
    for age in ages:
        if not agree(age.point, fsum(stock.by_age.get(age.age, 0.0) for stock in stocks)):
            yield f"its age {age.age} is not the sum of its stocks’"
    yield from range_contradictions(whole, total.level)
    if total.advice and not _follows(total.advice, whole):
        yield "its advice does not follow from its total"


def _follows(advice: Advice, total: Outlook) -> bool:
    run, inshore, ends = advice.run, advice.inshore.point, total.interval
    parts = [part.point for part in (advice.escapement, advice.harvest) if part]
    steps, goal, chances = len(total.quantiles) + 1, advice.plan.goal or 0, advice.run_chances
    below = sum(fish < goal for fish in total.quantiles) / steps
    return (
        agree((run.point, run.point), (total.point, inshore + advice.intercepted.point))
        and agree((run.lower, run.upper), (ends.lower, ends.upper) if ends else (None, None))
        and (not parts or agree(inshore, fsum(parts)))
        and (not chances or abs(chances.below - below) <= 2 / steps)
    )
