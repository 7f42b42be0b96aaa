"""From stocks' forecasts, and the groups that they are in, to a region's result."""

import datetime
from collections.abc import Mapping, Sequence

from runsize.assembly.provenance import software_versions
from runsize.assembly.region.members import Member, Modelled, members_of
from runsize.assembly.region.nesting import (
    Nest,
    every_nest,
    nests_of,
    refuse_two_rules,
    settings_by_nest,
)
from runsize.assembly.region.obstacles import Addend, obstacle
from runsize.assembly.region.totals import Totals
from runsize.result.region import REGION_EDITION, RegionResult
from runsize.schema.presentation import Presentation
from runsize.schema.region import (
    Failure,
    Group,
    GroupSettings,
    Obstacle,
    OutsideForecast,
    Total,
    path_of,
)


def region_result(
    stocks: Sequence[Modelled | OutsideForecast],
    group_settings: Sequence[GroupSettings] = (),
    failures: Sequence[Failure] = (),
    *,
    title: str | None = None,
    date: datetime.date | None = None,
    presentation: Presentation | None = None,
    edition: int | None = None,
) -> RegionResult:
    """Without a date it bears its newest forecast's, so that it can be made again.

    Results of release 1 are joined as its briefings joined them. Raises InputError where the
    settings name no group, or give two rules for the same fish.
    """
    members = members_of(stocks)
    results = [member.stock.result for member in members if member.stock.result]
    edition = edition or (1 if all(r.schema_version == 1 for r in results) else REGION_EDITION)
    paths = [*(one.stock.group for one in members), *(path_of(one.group) for one in failures)]
    widest = nests_of(paths)
    settings = settings_by_nest(every_nest(widest), group_settings)
    members = _advised(members, every_nest(widest), settings)
    groups = [
        group for top in widest for group in _groups(top, members, failures, settings, edition)
    ]
    return RegionResult(
        edition=edition,
        title=title,
        date=date or max(result.date for result in results),
        versions=software_versions(with_sampler=False),
        stocks=tuple(member.stock for member in members),
        group_settings=tuple(group_settings),
        groups=tuple(groups),
        failures=tuple(failures),
        presentation=presentation or Presentation(),
    )


def _advised(
    members: Sequence[Member], nests: Sequence[Nest], settings: Mapping[Nest, GroupSettings]
) -> list[Member]:
    """Wider groups come first, so the narrowest group's interception is the one that holds."""
    ruled = {place: one.stock.name for place, one in enumerate(members) if one.plan.has_rule}
    refuse_two_rules(settings, ruled)
    interceptions = {
        place: share
        for nest in nests
        if nest in settings and (share := settings[nest].interception) is not None
        for place in nest.stocks
    }
    return [member.advised(interceptions.get(place)) for place, member in enumerate(members)]


def _groups(
    top: Nest,
    members: Sequence[Member],
    failures: Sequence[Failure],
    settings: Mapping[Nest, GroupSettings],
    edition: int,
) -> list[Group]:
    added: dict[Nest, list[Member]] = {}
    obstacles: dict[Nest, Obstacle | None] = {}
    for nest in reversed(list(top.walk())):
        added[nest] = _once_each([members[p] for p in nest.stocks if p < len(members)])
        missing = [failures[p - len(members)].name for p in nest.stocks if p >= len(members)]
        addends = [Addend(one.stock.name, one.identity, one.recent) for one in added[nest]]
        inherited = next(filter(None, (obstacles[inner] for inner in nest.inner)), None)
        obstacles[nest] = obstacle(addends, missing) or inherited
    sound = {nest: stocks for nest, stocks in added.items() if not obstacles[nest]}
    totals: Mapping[Nest, Total] = Totals(top, sound, settings, edition).by_nest if sound else {}
    return [
        Group(
            name=nest.name,
            path=nest.path,
            stocks=tuple(member.stock.name for member in added[nest]),
            obstacle=obstacles[nest],
            total=totals.get(nest),
        )
        for nest in top.walk()
    ]


def _once_each(members: Sequence[Member]) -> list[Member]:
    """A forecast that was given twice counts once."""
    first: dict[object, Member] = {}
    for member in members:
        first.setdefault((member.identity.key, member.stock.total), member)
    return list(first.values())


def joined_again(saved: RegionResult, stocks: Sequence[Modelled | OutsideForecast]) -> RegionResult:
    """A saved region's settings, applied to these forecasts of its stocks."""
    return region_result(
        stocks,
        saved.group_settings,
        saved.failures,
        title=saved.title,
        date=saved.date,
        presentation=saved.presentation,
        edition=saved.edition,
    )
