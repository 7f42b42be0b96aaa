"""What each group's total would have been in past years, from its stocks' backtests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import fsum

from runsize.assembly.backtesting import PROBABILITIES, Backtest, BacktestRow
from runsize.assembly.region.nesting import Nest, nests_of
from runsize.assembly.region.obstacles import Addend, obstacle
from runsize.result.identity import Identity
from runsize.result.region import REGION_EDITION
from runsize.schema.region import GroupPath, Obstacle
from runsize.uncertainty.groups import Copula, Part


@dataclass(frozen=True)
class TestedStock:
    name: str
    group: GroupPath
    identity: Identity
    test: Backtest | None
    """None if it failed."""

    @property
    def rows(self) -> list[BacktestRow]:
        return self.test.rows if self.test else []


@dataclass(frozen=True)
class TestedGroup:
    name: str
    rows: list[BacktestRow]
    """For the years that all its stocks have."""
    obstacle: Obstacle | None


def backtest_totals(stocks: Sequence[TestedStock]) -> list[TestedGroup]:
    """Each group before those within it. A row rests only on what was known before its year."""
    return [group for top in nests_of([one.group for one in stocks]) for group in _of(top, stocks)]


def _of(top: Nest, stocks: Sequence[TestedStock]) -> list[TestedGroup]:
    groups = {nest: TestedGroup(nest.name, [], _obstacle(nest, stocks)) for nest in top.walk()}
    by_year: dict[int, dict[int, tuple[BacktestRow, Part]]] = {}
    for place in top.stocks:
        if test := stocks[place].test:
            for row in test.rows:
                kept = test.bases[row.year]
                ranges = (kept.calibration, kept.level) if kept.calibration else None
                part = replace(Part.of(row.point, kept.quantiles, kept.hindcasts), ranges=ranges)
                by_year.setdefault(row.year, {})[place] = row, part
    for year, known in sorted(by_year.items()):
        copula = Copula([part for _, part in known.values()], REGION_EDITION)
        for nest, group in groups.items():
            if not group.obstacle and known.keys() >= set(nest.stocks):
                rows, parts = zip(*(known[place] for place in nest.stocks), strict=True)
                group.rows.append(_row(nest.name, year, rows, parts, copula))
    return list(groups.values())


def _row(
    name: str, year: int, rows: Sequence[BacktestRow], parts: Sequence[Part], copula: Copula
) -> BacktestRow:
    first, files = rows[0], "; ".join(dict.fromkeys(row.file for row in rows))
    ends = [first.p10, first.p25, first.p50, first.p75, first.p90]
    if len(rows) > 1:
        ends = copula.total(parts).quantiles(PROBABILITIES).tolist()
    run, point = fsum(row.actual for row in rows), fsum(row.point for row in rows)
    return BacktestRow(files, name, year, run, point, *ends)


def _obstacle(nest: Nest, stocks: Sequence[TestedStock]) -> Obstacle | None:
    """Its own, or else that of a group within it."""
    within = [stocks[place] for place in nest.stocks]
    addends = [Addend(s.name, s.identity, tuple(row.actual for row in s.rows)) for s in within]
    inner = (_obstacle(each, stocks) for each in nest.inner)
    return obstacle(addends, [s.name for s in within if not s.test]) or next(
        filter(None, inner), None
    )
