"""The work of `update`, and of `backtest --in-season`."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from reportgen.cli.batch import Batch, recipes_of, warn_of_one_goal
from reportgen.cli.compiling import announcing_compile
from reportgen.cli.csv_output import print_csv
from reportgen.cli.saving import Saved, save_reports
from reportgen.cli.terminal import show, show_table, tell, tell_notes
from reportgen.config import Config, Recipe
from reportgen.config.in_season import updated
from reportgen.facts.in_season import estimate_of, rounding_of, season_name
from reportgen.language.language import ENGLISH
from reportgen.storage.archive import open_either
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.folders import Folders, require_folder
from runsize.assembly.in_season.backtesting import DayRow, SeasonBacktest, backtest_in_season
from runsize.assembly.in_season.updating import last_count
from runsize.errors import InputError
from runsize.facts.wording import plural
from runsize.in_season.counts import DailyCounts
from runsize.in_season.reading.read import read_daily
from runsize.progress import Progress
from runsize.result.update import Update

_VERDICTS = {
    "early": "The run looks early, by about {days}.",
    "late": "The run looks late, by about {days}.",
    "on-time": "The run looks about on time.",
    "unclear": "Early cannot yet be told from large, or late from small.",
    "too-soon": "It is too soon to say whether the run is early or late.",
}


@dataclass(frozen=True)
class _Job:
    recipe: Recipe
    daily: DailyCounts
    folder: Path


def update_runs(config: Config, data: Sequence[Path] | None) -> None:
    runs, folders = _runs(config, data), Folders()
    warn_of_one_goal(config, (recipe for recipe, _ in runs))
    outputs = [recipe.output.output for recipe, _ in runs]
    run_jobs = []
    for (recipe, daily), output in zip(runs, outputs, strict=True):
        as_of, alone = recipe.in_season.as_of or last_count(daily), outputs.count(output) == 1
        year = daily.season.place(as_of)[0]
        folder = folders.choose(output, daily.name, year, alone=alone, day=as_of)
        _spare_a_forecast(require_folder(folder))
        run_jobs.append(_Job(recipe, daily, folder))
    batch = Batch([daily.name for _, daily in runs], workers=1)
    with announcing_compile(default_models=True):
        for update, saved in batch.outcomes(_update, run_jobs):
            tell_notes(update.notes, update.name if batch.is_several else None)
            _show_headline(update)
            saved.announce()
            if saved.shortfall:
                batch.fail(saved.shortfall)
    batch.finish()


def backtest_seasons(config: Config, data: Sequence[Path] | None) -> None:
    runs = [daily for _, daily in _runs(config, data)]
    batch, tests = Batch([daily.name for daily in runs], workers=1), list[SeasonBacktest]()
    for daily in runs:
        tell_notes(daily.notes, daily.name)
    with announcing_compile(default_models=True):
        for test in batch.outcomes(partial(_backtest, config.project.last), runs):
            for year, why in test.skipped.items():
                tell(f"{test.rows[0].stock}: {year} is left out. {why}", "Note")
            print_csv([*([] if tests else [DayRow._fields]), *test.rows])
            tests.append(test)
    if tests:
        _summarise(tests)
    batch.finish()


def _runs(config: Config, data: Sequence[Path] | None) -> list[tuple[Recipe, DailyCounts]]:
    return [
        (recipe, daily)
        for recipe in recipes_of(config, data)
        for daily in read_daily(recipe.data_file, recipe.reading, recipe.in_season)
    ]


def _update(job: _Job, progress: Progress | None) -> tuple[Update, Saved]:
    recipe = job.recipe
    update = recipe.present(updated(job.daily, recipe.in_season, recipe.settings))
    return update, save_reports(update, recipe.output, job.folder, progress, jobs=1)


def _backtest(last: int, daily: DailyCounts, _: Progress | None) -> SeasonBacktest:
    return backtest_in_season(daily, last)


def _spare_a_forecast(folder: Path) -> None:
    """An update's result must not take the place of the forecast that it starts from."""
    try:
        there = open_either(folder / RESULT_NAME)
    except InputError:
        return
    if not isinstance(there, Update):
        text = (
            "This folder holds a preseason forecast. Give the update a folder of its own, with -o."
        )
        raise InputError(text, file=str(folder))


def _show_headline(update: Update) -> None:
    fish, today, pace = rounding_of(update, ENGLISH).in_full, update.today, update.pace
    spans = {"Preseason": update.preseason, "Today": estimate_of(update)}
    if update.whole_run:
        spans["Whole run"] = update.whole_run
    rows = [(n, fish(s.point), f"{fish(s.lower)} to {fish(s.upper)}") for n, s in spans.items()]
    show()
    show(f"{update.name}: {season_name(update)}, as of {update.settings.as_of}", bold=True)
    show()
    show_table(("", "Estimate", f"{update.settings.level:g}% range"), rows, "lrr")
    show()
    passed = ENGLISH.share(today.passed.point)
    show(f"  The count is {fish(today.count)}, and {passed} of the run is thought to have passed.")
    days = abs(round(pace.days_early.point)) if pace.days_early else 0
    show("  " + _VERDICTS[pace.verdict].format(days=plural(days, "day")))
    if record := update.record:
        seasons, missed = plural(len(record.seasons), "past season"), ENGLISH.percent(record.error)
        show(f"  In {seasons}, an update on this date missed by {missed} on average.")
    if update.advice and (chances := update.advice.run_chances):
        goal, chance = fish(update.settings.plan.goal), ENGLISH.chance(1 - chances.below)
        show(f"  The chance that the run reaches the goal of {goal} is {chance}.")
    show()


def _summarise(tests: Sequence[SeasonBacktest]) -> None:
    lines = [
        (
            *(test.rows[0].stock, ENGLISH.percent(share), str(len(record.seasons))),
            *(
                ENGLISH.percent(error, 1)
                for error in (record.error, record.expansion_error, record.preseason_error)
            ),
            ENGLISH.percent(record.inside / len(record.seasons)),
        )
        for test in tests
        for share, record in test.stages.items()
    ]
    header = ("Stock", "Passed", "Years", "MAPE", "Expansion", "Preseason", "In 80%")
    tell()
    show_table(header, lines, "lrrrrrr", stream=sys.stderr)
    tell()
    tell("  Each line is for the date by which that share of a usual run has passed.")
    tell("  Expansion is the MAPE of the count divided by the last ten years' mean share.")
