"""From a Stock to its Result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from runsize.advice.advising import own_advice
from runsize.assembly.cautions import cautions, cycle_of
from runsize.assembly.data_notes import data_notes
from runsize.assembly.final import final_record, goal_view, selections
from runsize.assembly.judgements import judgements, set_aside
from runsize.assembly.model_notes import final_notes, model_notes
from runsize.assembly.models import model_result
from runsize.assembly.provenance import report_date, software_versions
from runsize.assembly.stock_data import stock_data
from runsize.assembly.study import Study, specs_to_run
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.management import official_record
from runsize.kernels.threads import using_threads
from runsize.progress import Progress
from runsize.result.result import Result
from runsize.schema.method import EDITION, Method
from runsize.settings import Settings
from runsize.stock.stock import Stock


def forecast(
    stock: Stock,
    models: str | Sequence[str] | None = None,
    *,
    jobs: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> Result:
    """Runs the models, hindcasts them, and makes the final forecast.

    `models` are SPECs such as `arima:boxcox`; with none, all that suit the data are run. The
    options are the command line's, with underscores: `select`, `interval`, `reselect`, `level`,
    `draws`, `seed`, `year`, `first_year`, `min_years`, `retro_years`, `rank_by`, `ranking`,
    `goal`, `goal_upper`, `escapement_target`, `harvest_rate`, `max_harvest_rate`, `interception`,
    `risk`, `cycle`, `green_above` and `exclude_ages`; and `overrides`, `leave_out` and
    `official_forecasts`.
    `jobs` threads share the fitting, and do not change the numbers. `progress` is told what is
    being done, how many steps are done, and how many there are.

    Raises InputError where the options are wrong or no model can forecast the stock.
    """
    return forecast_with(stock, Settings.checked(models=models, **options), progress, jobs)


def forecast_with(
    stock: Stock,
    settings: Settings,
    progress: Progress | None = None,
    jobs: int = 1,
    method: Method | None = None,
) -> Result:
    # A failed fit shows as NaN and is reported as a note, so NumPy's warnings add nothing.
    with np.errstate(all="ignore"), using_threads(jobs):
        given, settings = settings, settings.in_force(settings.year or stock.year)
        specs_to_run(settings)
        hindcaster = Hindcaster.of(stock, settings, method.edition if method else EDITION)
        study = Study.of(hindcaster, settings.year or stock.year, settings, progress, method)
        return _result(stock, study, hindcaster, given)


def _result(stock: Stock, study: Study, hindcaster: Hindcaster, given: Settings) -> Result:
    contest = study.contest
    history, settings = contest.history, contest.settings
    spread = study.intervals.of(study.final, contest.now)
    final = final_record(study, spread)
    run = [track.model for track in contest.tracks]
    models = tuple(
        model_result(study, index, hindcaster.posterior(model, history.past.year))
        for index, model in enumerate(run)
    )
    notes = (
        *data_notes(stock, history),
        *(cautions(hindcaster, history.past.year, settings) if contest.method.edition > 1 else ()),
        *final_notes(study, final.total),
        *spread.notes,
        *set_aside(given, history.past),
        *model_notes(study),
    )
    goal = goal_view(study, spread, final, models)
    judged, unjudged = judgements(study, hindcaster)
    return Result(
        date=report_date(),
        versions=software_versions(with_sampler=any(model.costly for model in run)),
        settings=settings,
        method=contest.method,
        min_years=contest.windows.min_years,
        stock=stock_data(history, any(model.joint for model in run), stock),
        notes=tuple(dict.fromkeys(notes)),
        final=final,
        models=models,
        selections=selections(study),
        goal=goal,
        judgements=judged,
        unjudged=unjudged,
        advice=own_advice(final.total, settings, goal),
        cycle=cycle_of(history.past, settings),
        official=official_record(settings.official_forecasts, study.final.points[:, -1], history),
    )
