"""One visitor's file and choices, and the recipe and result that follow from them.

Its methods are reactive. Those that need work done raise Pending until it is.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

from shiny import Inputs, Session, reactive

from reportgen.app import options
from reportgen.app.choices import Choices
from reportgen.app.fields import Choice, Field
from reportgen.app.form import Form
from reportgen.app.jobs import Activity, Job, Pending, Stopped
from reportgen.app.pool import Pool
from reportgen.app.tasks.reading import (
    Saved,
    Upload,
    open_saved,
    read_upload,
    safe_name,
    survey_upload,
)
from reportgen.config import Output, Recipe
from runsize.assembly.forecasting import forecast_with
from runsize.errors import InputError
from runsize.reading.options import ReadOptions, checked_options
from runsize.reading.survey import Survey
from runsize.result.result import Result
from runsize.stock.stock import Stock


class NoFile(Exception):
    """The visitor has yet to open one."""


NO_ANSWER = (NoFile, Pending, Stopped, InputError)
"""Every reason that a visit may give for having no stock or no result."""


class Visit:
    def __init__(self, inputs: Inputs, session: Session, pool: Pool) -> None:
        self.inputs, self.session, self.form = inputs, session, Form(inputs)
        self._pool = pool
        self._jobs: list[Job] = []
        self._job_count = reactive.Value(0)
        self._upload = reactive.Value[Upload | None](None)
        self._lists = reactive.Value[dict[str, tuple[Any, ...]]]({})
        self._last_saved: Saved | None = None
        self._opening = self.job("Opening the file")
        self._reading = self.job("Reading the file")
        self._forecasting = self.job("Running the models", long=True)
        session.on_ended(self._leave)

    def job(self, label: str, long: bool = False) -> Job:
        self._jobs.append(Job(self._pool, label, long))
        self._job_count.set(len(self._jobs))
        return self._jobs[-1]

    def activity(self) -> Activity | None:
        self._job_count.get()  # A briefing brings new jobs, which must be watched too.
        return next(filter(None, (job.activity.get() for job in reversed(self._jobs))), None)

    def cancel(self) -> None:
        for job in self._jobs:
            job.cancel()

    def retry(self) -> None:
        for job in self._jobs:
            job.forget_failures()

    def open(self, upload: Upload) -> None:
        self._upload.set(upload)

    def upload(self) -> Upload:
        if upload := self._upload.get():
            return upload
        raise NoFile

    def saved(self) -> Saved | None:
        if not self.upload().is_result:
            return None
        self._last_saved = self._opening.ask(open_saved, self.upload())
        return self._last_saved

    def reading_fields(self) -> tuple[Field, ...]:
        """The year first. They go by the file's name, so a corrected file is read as before."""
        if saved := self.saved():
            return options.scoped((options.YEAR,), saved.mark, {"year": saved.result.settings.year})
        return options.scoped((options.YEAR, *options.READING), self.upload().name, {})

    def survey(self) -> Survey:
        """Of a data file, with all its stocks."""
        every = self._typed_options().model_copy(update={"stock": None})
        return self._opening.ask(survey_upload, self.upload(), every)

    def stock_field(self) -> Choice | None:
        """Where the file has several."""
        names = [] if self.saved() else [stock.name for stock in self.survey().stocks]
        if len(names) < 2:
            return None
        scope = options.scope_of(self.upload().name)
        return Choice("pick", "Stock", names[0], choices={n: n for n in names}, scope=scope)

    def read_options(self) -> ReadOptions:
        typed, several = self._typed_options(), self.stock_field()
        return typed.model_copy(update={"stock": self.form.value(several)}) if several else typed

    def stock(self) -> Stock:
        if saved := self.saved():
            return saved.stock
        return self._reading.ask(read_upload, self.upload(), self.read_options())

    def choices(self, stock: Stock | None = None) -> Choices:
        """For the open stock, or another of its file."""
        year, saved = self._typed_options().year, self.saved()
        own = None if stock else saved
        return Choices(self.form, self._lists, stock or self.stock(), year, own, self._last_saved)

    def forecast(self) -> Result:
        choices = self.choices()
        if saved := choices.as_saved():
            self._forecasting.abandon()
            return saved
        return self._forecasting.ask(forecast_with, choices.stock, choices.settings())

    def result(self) -> Result:
        """The forecast, with what the visitor adds to its reports."""
        return self.forecast().model_copy(update={"presentation": self.choices().presentation()})

    def recipe(self, report: str) -> Recipe:
        choices, stock = self.choices(), self.stock()
        recipe = Recipe(
            data=Path(safe_name(stock.source.file)),
            reading=self.read_options(),
            settings=choices.settings(),
            presentation=choices.presentation(),
            output=Output(reports=(report,), formats=("docx", "pdf", "xlsx")),
        )
        if not self.saved():
            return recipe
        known = {
            "stock": stock.name,
            "species": stock.species or None,
            "measure": stock.measure or None,
            "sheet": stock.source.sheet,
        }
        return replace(recipe, reading=recipe.reading.model_copy(update=known))

    def _typed_options(self) -> ReadOptions:
        return checked_options(self.form.values(self.reading_fields()))  # type: ignore[arg-type]

    def _leave(self) -> None:
        for job in self._jobs:
            job.close()
        self._upload.set(None)
        self._last_saved = None
