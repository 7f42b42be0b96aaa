"""All that is needed to forecast one data file and write its reports."""

import datetime
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from reportgen.config.keys import OutputKeys, SeasonKeys
from reportgen.config.presentation import laid_over
from reportgen.storage.files import RESULT_NAME, write_files
from runsize.errors import InputError
from runsize.facts.kinds.data_notes import NO_OFFICIAL_FORECAST
from runsize.progress import Progress
from runsize.reading.options import ReadOptions
from runsize.result.result import Result
from runsize.result.storage import AnyResult, result_bytes
from runsize.schema.presentation import Presentation
from runsize.schema.region import TypedGroup, path_of
from runsize.settings import Settings
from runsize.stock.notes import Note

if TYPE_CHECKING:
    from runsize.stock.stock import Stock


Presented = TypeVar("Presented", bound=AnyResult)
NO_REPORTS = ("none",)


class Output(OutputKeys):
    def write(
        self,
        result: AnyResult,
        folder: Path,
        progress: Progress | None = None,
        *,
        save: bool = True,
        jobs: int = 1,
    ) -> list[Path]:
        """Writes the reports and, with `save`, result.json: all of them or none."""
        if self.reports == NO_REPORTS and isinstance(result, Result):
            return write_files(folder, {RESULT_NAME: result_bytes(result)} if save else {})
        from reportgen.rendering.stock import render

        options = self.model_dump(exclude={"output"})
        return render(result, folder, save_result=save, progress=progress, jobs=jobs, **options)

    def laid_over(self, saved: "Output") -> "Output":
        """What this does not mention stays as it was saved. The folder is never saved."""
        changes = {name: getattr(self, name) for name in self.model_fields_set}
        return saved.model_copy(update=changes | {"output": None})


@dataclass(frozen=True)
class Recipe:
    data: Path | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)
    settings: Settings = field(default_factory=Settings)
    official_files: tuple[Path, ...] = ()
    """Tables, results and folders of results. `settings_for` adds what they say of a stock."""
    presentation: Presentation = field(default_factory=Presentation)
    date: datetime.date | None = None
    output: Output = field(default_factory=Output)
    group: TypedGroup = None
    in_season: SeasonKeys = field(default_factory=SeasonKeys)

    @property
    def data_file(self) -> Path:
        if self.data is None:
            raise InputError('Name a data file, or give a config that has data = "FILE".')
        return self.data

    def check_reports(self) -> None:
        """Refuses an unknown report, so that a forecast is not made for nothing."""
        if "reports" in self.output.model_fields_set and self.output.reports != NO_REPORTS:
            from reportgen.rendering.stock import report_stems

            report_stems(self.output.reports, self.presentation)

    def read(self) -> tuple["Stock", ...]:
        """Every stock of the data file, or the one that `reading` names."""
        stocks, unread = self.read_sound()
        if unread:
            raise unread
        return stocks

    def read_sound(self) -> tuple[tuple["Stock", ...], InputError | None]:
        """The stocks that can be read, and what is wrong with the others. Raises if none can."""
        from runsize.reading.read import read

        reading = read(self.data_file, self.reading)
        unread = InputError(*reading.problems, file=reading.file) if reading.problems else None
        stocks = tuple(reading.sound)
        if unread and not stocks:
            raise unread
        if (len(stocks) > 1 or unread) and (
            self.settings.official_forecasts or self.official_files
        ):
            from reportgen.config.official import check_shared

            check_shared(self.settings.official_forecasts, self.official_files)
        return stocks, unread

    def settings_for(self, stock: "Stock") -> Settings:
        """With the stock, these decide every number of its result."""
        if not (sources := (*self.official_files, *self.saved_nearby(published=True))):
            return self.settings
        from reportgen.config.official import announced

        typed = self.settings.official_forecasts
        official = announced(sources, stock, self.settings.year or stock.year, typed)
        return (
            self.settings.model_copy(update={"official_forecasts": official})
            if official
            else self.settings
        )

    def saved_nearby(self, *, published: bool) -> list[Path]:
        """The results among the folders that this recipe writes in, if it works with files."""
        from reportgen.config.official import saved_beside

        return saved_beside(self.output.output, published=published) if self.data else []

    def resolved(self, stock: "Stock") -> tuple["Recipe", "Stock"]:
        """A recipe and a stock that give the same result without opening any further file."""
        settings = self.settings_for(stock)
        if self.official_files and not settings.official_forecasts:
            note = Note.of(NO_OFFICIAL_FORECAST(files=[f"'{p.name}'" for p in self.official_files]))
            stock = replace(stock, notes=(*stock.notes, note))
        from reportgen.config.earlier import may_be_stale, notes_from_earlier

        look = self.presentation
        sources = (
            *self.official_files,
            *self.saved_nearby(published=not may_be_stale(settings, look)),
        )
        notes = notes_from_earlier(sources, stock, path_of(self.group), settings, look)
        stock = replace(stock, notes=tuple(dict.fromkeys((*stock.notes, *notes))))
        return replace(self, settings=settings, official_files=()), stock

    def forecast(self, stock: "Stock", progress: Progress | None = None, jobs: int = 1) -> Result:
        from runsize.assembly.forecasting import forecast_with

        recipe, stock = self.resolved(stock)
        return self.present(forecast_with(stock, recipe.settings, progress, jobs=jobs))

    def present(self, result: Presented) -> Presented:
        """The result with this recipe's date and presentation laid over its own."""
        presentation = laid_over(result.presentation, self.presentation)
        changes = {"presentation": presentation, "date": self.date or result.date}
        return cast(Presented, result.model_copy(update=changes))
