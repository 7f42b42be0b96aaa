"""The Python face of a region."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from runsize.assembly.forecasting import forecast_with
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled
from runsize.assembly.region.neighbours import with_neighbours
from runsize.errors import InputError
from runsize.plan import Plan
from runsize.progress import Progress, Steps
from runsize.result.abridging import abridged
from runsize.result.identity import Identity, labels
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.schema.region import GroupPath, GroupSettings, OutsideForecast, path_of
from runsize.settings import Settings
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class _Entry:
    subject: Stock | Result
    group: GroupPath
    settings: Settings

    @property
    def identity(self) -> Identity:
        return Identity.of(self.subject if isinstance(self.subject, Stock) else self.subject.stock)


class Region:
    """Stocks, from any files, in nested groups.

    region = runsize.Region("Bristol Bay sockeye")
    region.add(kvichak, ["Bristol Bay", "Naknek-Kvichak"], escapement_target=6e6)
    region.add_forecast("Togiak", 900_000, "Bristol Bay", source="Area office")
    region.forecast().table("totals")
    """

    def __init__(self, title: str | None = None) -> None:
        self._title = title
        self._stocks: list[_Entry | OutsideForecast] = []
        self._groups: list[GroupSettings] = []

    def add(
        self, stock: Stock | Result, group: str | Sequence[str] | None = None, **options: Any
    ) -> None:
        """A stock to forecast with the options of `runsize.forecast`, or a finished result.

        `group` is a name, or names from the widest group in.
        """
        if isinstance(stock, Result) and options:
            raise InputError("A result keeps its own options. To change them, add its stock.")
        settings = Settings.checked(**options)
        Plan.of(settings)
        path = GroupSettings.checked(name=group).name if path_of(group) else ()
        self._stocks.append(_Entry(stock, path, settings))

    def add_forecast(
        self, stock: str, forecast: float, group: str | Sequence[str] | None = None, **options: Any
    ) -> None:
        """A stock that was forecast by other means.

        The options are `range`, its `level`, `source`, `year`, and those of goals and harvest.
        """
        given = OutsideForecast.checked(stock=stock, forecast=forecast, group=group, **options)
        self._stocks.append(given)

    def set_group(self, name: str | Sequence[str], **options: Any) -> None:
        """Gives a group the options of goals and harvest, or its `official_forecasts`."""
        self._groups.append(GroupSettings.checked(name=name, **options))

    def forecast(self, *, jobs: int = 1, progress: Progress | None = None) -> RegionResult:
        """Forecasts each stock that needs it, and adds up every group."""
        entries = [one for one in self._stocks if isinstance(one, _Entry)]
        names = iter(labels([entry.identity for entry in entries]))
        step = Steps(progress, len(entries))
        given = [(e.subject, e.group, e.settings) for e in entries if isinstance(e.subject, Stock)]
        to_forecast = iter(with_neighbours(given))

        def modelled(entry: _Entry) -> Modelled:
            step(name := next(names))
            subject = entry.subject
            if isinstance(subject, Stock):
                subject = forecast_with(next(to_forecast), entry.settings, jobs=jobs)
            return Modelled(name, entry.group, abridged(subject))

        stocks = [modelled(one) if isinstance(one, _Entry) else one for one in self._stocks]
        return region_result(stocks, self._groups, title=self._title)
