"""Which other stocks of a region a model may fit together with each."""

from collections.abc import Sequence
from dataclasses import replace

from runsize.assembly.region.nesting import nests_of
from runsize.assembly.study import specs_to_run
from runsize.models.spec import parse_spec
from runsize.schema.region import GroupPath
from runsize.settings import Settings
from runsize.stock.stock import Stock


def with_neighbours(given: Sequence[tuple[Stock, GroupPath, Settings]]) -> list[Stock]:
    """A joint model gets the other stocks of the same file, and those of the same widest group.

    Any other stock is left by itself: sending them all with each would make the work grow as the
    square of their number.
    """
    alone = [replace(stock, companions=()) for stock, _, _ in given]
    widest = [nest.stocks for nest in nests_of([group for _, group, _ in given])]
    regions = {place: places for places in widest for place in places}
    stocks = []
    for place, (stock, _, settings) in enumerate(given):
        others: dict[str, Stock] = {}
        if any(parse_spec(spec).joint for spec in specs_to_run(settings)):
            for other in (*stock.companions, *(alone[p] for p in regions.get(place, ()))):
                others.setdefault(other.name, other)
            others.pop(stock.name, None)
        stocks.append(replace(stock, companions=tuple(others.values())))
    return stocks
