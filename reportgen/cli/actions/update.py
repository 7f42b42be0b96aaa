"""The work of `update`, and of `backtest --in-season`."""

import sys
from collections.abc import Sequence
from pathlib import Path

from reportgen.cli.batch import Batch
from reportgen.cli.compiling import announcing_compile
from reportgen.cli.csv_output import print_csv
from reportgen.cli.saving import save_reports
from reportgen.cli.terminal import progress_bar, show, show_table, tell, tell_notes
from reportgen.config import Config, Recipe
from reportgen.facts.in_season import estimate_of, fish_format, season_name
from reportgen.language.language import ENGLISH
from reportgen.storage.archive import open_either
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.folders import Folders, require_folder
from runsize.assembly.in_season.backtesting import DayRow, SeasonBacktest, backtest_in_season
from runsize.errors import InputError
from runsize.facts.wording import plural
from runsize.in_season.counts import DailyCounts
from runsize.result.update import Update

_VERDICTS = {
    "early": "The run looks early, by about {days}.",
    "late": "The run looks late, by about {days}.",
    "on-time": "The run looks about on time.",
    "unclear": "Early cannot yet be told from large, or late from small.",
    "too-soon": "It is too soon to say whether the run is early or late.",
}


def update_runs(config: Config, data: Sequence[Path] | None) -> None:
    runs, folders = _runs(config, data), Folders()
    batch = Batch([daily.name for _, daily in runs], workers=1)
    outputs = [recipe.output.output for recipe, _ in runs]
    for recipe, daily in runs:
        with announcing_compile(default_models=True):
            update = recipe.update(daily)
        output = recipe.output.output
        alone = outputs.count(output) == 1
        folder = folders.choose(output, daily.name, update.year, alone=alone, day=update.settings.as_of)
        _spare_a_forecast(require_folder(folder))
        with progress_bar() as progress:
            saved = save_reports(update, recipe.output, folder, progress, jobs=1)
        tell_notes(update.notes, daily.name if len(runs) > 1 else None)
        _show_headline(update)
        saved.announce()
        if saved.shortfall:
            batch.fail(saved.shortfall)
    batch.finish()


def backtest_seasons(config: Config, data: Sequence[Path] | None) -> None:
    tests = []
    for _, daily in _runs(config, data):
        with announcing_compile(default_models=True):
            test = backtest_in_season(daily, config.project.last)
        tell_notes(daily.notes, daily.name)
        for year, why in test.skipped.items():
            tell(f"{daily.name}: {year} is left out. {why}", "Note")
        print_csv([*([] if tests else [DayRow._fields]), *test.rows])
        tests.append(test)
    _summarise(tests)


def _runs(config: Config, data: Sequence[Path] | None) -> list[tuple[Recipe, DailyCounts]]:
    recipes = [r for path in data for r in config.recipes_for(path)] if data else config.recipes
    return [(recipe, daily) for recipe in recipes for daily in recipe.read_daily()]


def _spare_a_forecast(folder: Path) -> None:
    """An update's result must not take the place of the forecast that it starts from."""
    try:
        there = open_either(folder / RESULT_NAME)
    except InputError:
        return
    if not isinstance(there, Update):
        text = "This folder holds a preseason forecast. Give the update a folder of its own, with -o."
        raise InputError(text, file=str(folder))


def _show_headline(update: Update) -> None:
    fish, today, pace = fish_format(ENGLISH, update), update.today, update.pace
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
