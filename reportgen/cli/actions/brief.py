"""The work of `brief`."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from reportgen.cli.batch import warn_of_one_goal
from reportgen.cli.failures import end_if_any, tell_failure
from reportgen.cli.flags import Flags
from reportgen.cli.saving import earlier_versions, newest_version, warn_of_old_reports
from reportgen.cli.terminal import progress_bar, show, show_table, tell
from reportgen.cli.totals import tell_of_obstacles, warn_of_part
from reportgen.cli.worker_choice import compiling_first, spreader
from reportgen.facts.briefing.overview import Briefing
from reportgen.parallel.workers import cores_each, worker_count
from reportgen.record.briefing.entries import Refusal
from reportgen.record.briefing.package import Finished, Package
from reportgen.record.briefing.sources import Sources
from reportgen.record.briefing.stock_folder import StockFolder
from runsize.errors import InputError
from runsize.facts.wording import short_listing

_WORK = {
    "forecast": "forecast",
    "rendered": "result reused, reports written",
    "reused": "unchanged, reused",
}


def brief_sources(
    flags: Flags, paths: Sequence[Path], output: Path | None, title: str | None
) -> None:
    configs = [path for path in paths if path.suffix.lower() == ".toml"]
    others = [path for path in paths if path not in configs]
    if len({path.resolve() for path in (*configs, flags.config_file) if path}) > 1:
        raise InputError("A briefing takes one config. Give each stock a [[stocks]] entry in it.")
    if not paths and not flags.config_file:
        raise InputError("Name the data files, results, folders or project config to brief on.")
    flags = replace(flags, config_file=configs[0]) if configs else flags
    config = flags.config(output=output, title=title)
    has_stocks = bool(configs) and any(recipe.data for recipe in config.recipes)
    sources = Sources.of(config, others, with_project=has_stocks or not others)
    for recipe in sources.to_forecast:
        recipe.check_reports()
    if not flags.config_file:
        for unused in (file for folder in others for file in sorted(folder.glob("*.toml"))):
            tell(f"{unused} is not used. For its goals and groups, name it instead.", "Note")
    _tell_of_sources(sources)
    if others and not has_stocks and not sources.earlier.members:
        warn_of_part(config, [entry.recipe for entry in sources.entries])
    package = Package(sources, cores_each(config.project.jobs, workers=1))
    earlier = earlier_versions(package.folder)
    _do_stocks(package, sources)
    with progress_bar() as bar:
        if bar:
            bar("Writing the briefing", 0, 1)
        finished = package.finish()
    if finished:
        _tell_of_briefing(finished.briefing)
        _show_forecasts(finished.briefing)
        _show_files(finished, package, newest_version(package.folder, earlier))
    _end(package, finished)


def _tell_of_sources(sources: Sources) -> None:
    for note in sources.notes:
        tell(note, "Note")
    saved = [entry for entry in sources.entries if isinstance(entry.source, Path)]
    if names := [e.identity.name for e in saved if e.recipe.settings.model_fields_set]:
        text = "Saved results keep their own models, goals and other forecast options"
        tell(f"{text}: {short_listing(names)}. Give their data files instead.", "Warning", "yellow")
    warn_of_one_goal(sources.config, sources.to_forecast)
    for refusal in sources.refusals:
        _tell_refusal(refusal)


def _do_stocks(package: Package, sources: Sources) -> None:
    stock_folders, project = package.stock_folders, sources.config.project
    workers, scheduler = worker_count(project.jobs, len(stock_folders)), project.scheduler
    compiling = compiling_first(sources.to_forecast, workers, scheduler)
    with compiling, closing(package.do_stocks(spreader(workers, scheduler))) as outcomes:
        for done, stock_folder in enumerate(stock_folders):
            with progress_bar() as bar:
                if bar:
                    bar(stock_folder.label, done, len(stock_folders))
                outcome = next(outcomes)
            if isinstance(outcome, StockFolder):
                tell(f"{outcome.label}: {_WORK[outcome.work]}")
                if outcome.work == "forecast":
                    warn_of_old_reports(outcome.path, outcome.ledger.files)
            else:
                _tell_refusal(outcome)


def _tell_refusal(refusal: Refusal) -> None:
    place = str(refusal.error).partition(": ")[0]
    is_named = refusal.name in place or refusal.name.endswith(f"({place})")
    tell_failure(refusal.error, None if is_named else refusal.name)


def _tell_of_briefing(briefing: Briefing) -> None:
    has_like_stocks = any(len(section.stocks) > 1 for section in briefing.sections)
    if has_like_stocks and not any(one.group for one in briefing.stocks):
        tell('No stocks are added up. For a total, give them group = "NAME" in a config.', "Note")
    tell_of_obstacles(briefing.region)
    if warned := [one.label for one in briefing.stocks if one.has_warnings]:
        tell(f"Read the warnings in the briefing for {short_listing(warned)}.", "Warning", "yellow")


def _show_forecasts(briefing: Briefing) -> None:
    rows = []
    for section in briefing.sections:
        ranges = {one.label: one.interval for one in section.stocks}
        for line in section.lines:
            ends, fish = (
                line.interval if line.group else ranges.get(line.name, line.interval),
                line.fish,
            )
            name = f"Total: {line.name}" if line.group else line.name
            bounds = f"{fish(ends.lower)} to {fish(ends.upper)}" if ends else ""
            rows.append(
                (name + " (given)" * bool(line.outside), str(line.year), fish(line.point), bounds)
            )
    level = f"{briefing.level:g}% range" if briefing.level else "Range"
    show()
    show_table(("Stock", "Year", "Forecast", level), rows, "lrrr")
    show()


def _show_files(finished: Finished, package: Package, moved_to: Path | None) -> None:
    show(f"{'Unchanged' if finished.is_reused else 'Saved'} in {package.folder}:")
    names = dict.fromkeys(name.partition("/")[0] for name in finished.files)
    show(f"  {', '.join(names)}, and a folder for each stock")
    if moved_to:
        show(f"  What was replaced is kept in {moved_to}")


def _end(package: Package, finished: Finished | None) -> None:
    errors = [refusal.error for refusal in package.refusals]
    if errors:
        names = short_listing([refusal.name for refusal in package.refusals])
        outcome = "The briefing says so." if finished else "No briefing was written."
        tell(f"No forecast could be made from {names}; see above. {outcome}")
    if package.shortfall:
        tell_failure(package.shortfall)
        errors.append(package.shortfall)
    end_if_any(errors)
