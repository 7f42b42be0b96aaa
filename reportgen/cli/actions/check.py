"""The work of `check`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from reportgen.cli.batch import recipes_of
from reportgen.cli.compiling import announcing_compile
from reportgen.cli.failures import end_if_any, tell_failure
from reportgen.cli.terminal import show, show_table, tell_notes
from reportgen.config import Config, Recipe
from runsize.assembly.cautions import cautions_for
from runsize.assembly.study import specs_to_run
from runsize.errors import InputError
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import History
from runsize.facts.wording import ages_named, year_spans
from runsize.models.base import Model, Unsuitable
from runsize.models.registry import current_method
from runsize.models.spec import parse_spec
from runsize.reading.cells.header import Role
from runsize.reading.joining.account import JoinedTableSurvey
from runsize.reading.survey import StockSurvey, Survey, TableSurvey, survey
from runsize.settings import Settings
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

_MOST_IGNORED_ROWS = 10


def check_files(config: Config, data: Sequence[Path] | None) -> None:
    failures, warnings = [], 0
    for recipe in recipes_of(config, data):
        found = survey(recipe.data_file, **recipe.reading.model_dump())
        warnings += sum(note.level == "warning" for stock in found.stocks for note in stock.notes)
        for finding in _check(recipe, found):
            if isinstance(finding, InputError):
                tell_failure(finding)
                failures.append(finding)
            else:
                warnings += finding.level == "warning"
    end_if_any(failures)
    if warnings:
        show(f"The data can be used, but read the warning{'s' * (warnings > 1)} above.", bold=True)
    else:
        show("No problems were found.", bold=True)


def _check(recipe: Recipe, found: Survey) -> Iterator[InputError | Note]:
    """Shows how the file is read, and yields what is wrong or doubtful."""
    for table in found.tables:
        show(f"{found.file}, sheet {table.sheet}" if table.sheet else found.file, bold=True)
        show_table(None, list(_table_facts(table)), "ll")
        show()
    for joined in found.joined_tables:
        show(f"{joined.file}, sheet {joined.sheet}" if joined.sheet else joined.file, bold=True)
        show_table(None, [fact for fact in _joined_facts(joined) if fact[1]], "ll")
        show()
    stocks = {stock.name: stock for stock in _sound_stocks(recipe, found)}
    for surveyed in found.stocks:
        _show_stock(surveyed)
        try:
            if stock := stocks.get(surveyed.name):
                settings = recipe.settings_for(stock)
                if doubts := cautions_for(stock, settings):
                    tell_notes(doubts)
                    show()
                yield from doubts
                _show_models(stock, settings)
        except InputError as error:
            yield error
    if found.problems:
        yield InputError(*found.problems, file=found.file)


def _sound_stocks(recipe: Recipe, found: Survey) -> tuple[Stock, ...]:
    try:
        return recipe.read_sound()[0] if found.stocks else ()
    except InputError:
        if found.problems:
            return ()
        raise


def _joined_facts(table: JoinedTableSurvey) -> Iterator[tuple[str, str]]:
    yield "Header", f"line {table.header_line}"
    yield "Layout", table.layout
    yield from (("Joined", variable) for variable in table.variables)
    yield "Ignored columns", ", ".join(table.unused_columns)
    yield "Stocks with no counts", ", ".join(table.unmatched_stocks)


def _table_facts(table: TableSurvey) -> Iterator[tuple[str, str]]:
    if table.encoding:
        decimal = {".": ", decimal point", ",": ", decimal comma"}.get(table.decimal or "", "")
        yield "Read as", f"{table.encoding} text, {table.separator}-separated{decimal}"
    yield "Header", f"line {table.header_line}"
    if table.layout:
        yield "Layout", table.layout
    headings = defaultdict(list)
    for column in table.columns:
        kind = "Empty columns" if column.empty else "Columns used"
        if column.role is Role.IGNORED:
            kind = "Ignored columns"
        headings[kind].append(column.heading or f"column {column.number}")
    for kind in ("Columns used", "Empty columns", "Ignored columns"):
        if headings[kind]:
            yield kind, ", ".join(headings[kind])
    for row in table.ignored_rows[:_MOST_IGNORED_ROWS]:
        yield f"Ignored line {row.line}", row.text
    if more := table.ignored_rows[_MOST_IGNORED_ROWS:]:
        yield "Ignored lines", year_spans(row.line for row in more)


def _show_stock(stock: StockSurvey) -> None:
    show(stock.name, bold=True)
    facts = {
        "Species": stock.species,
        "Measure": stock.measure,
        "Return years": f"{stock.first_year}–{stock.last_year}",
        "Forecast year": str(stock.year),
        "Covariates": ", ".join(stock.covariates),
        "Predictors": ", ".join(stock.predictors),
    }
    worked = [(f"Joined {row.name}", row.text) for row in stock.joined]
    show_table(None, [fact for fact in (*facts.items(), *worked) if fact[1]], "ll")
    show()
    rows = [
        (
            *(age.label, f"{age.first_year}–{age.last_year}", str(age.counted)),
            *(year_spans(years) if years else "none" for years in (age.gaps, age.zeros)),
        )
        for age in stock.ages
    ]
    show_table(("Age", "Years", "Counts", "Gaps", "Zeros"), rows, "llrll")
    show()
    if stock.notes:
        tell_notes(stock.notes)
        show()


def _show_models(stock: Stock, settings: Settings) -> None:
    hindcaster = Hindcaster.of(stock, settings)
    history = History(hindcaster.past(stock.year))
    with announcing_compile(default_models=not settings.models), np.errstate(all="ignore"):
        rows = [
            (spec, *_support(parse_spec(spec), hindcaster, history))
            for spec in specs_to_run(
                settings, current_method(settings.models, history.past.cycle or 1)
            )
        ]
    show_table(("Model", "Supported", ""), rows, "lll")
    show()
    if all(row[1] == "no" for row in rows):
        text = f"None of these models can forecast {stock.name}. Add years, or name other models."
        raise InputError(text, file=stock.source.file)


def _support(model: Model, hindcaster: Hindcaster, history: History) -> tuple[str, str]:
    """Whether the model can make this year's forecast, and where it cannot, why."""
    past = history.past
    [fits] = hindcaster.fits(model, [past.year])
    ages = [age for age, rare in zip(past.targets, history.rare, strict=True) if not rare]
    refused = [age for age in ages if isinstance(fits[age], Unsuitable)]
    borrowed = [age for age in refused if model.stand_ins(past, age)]
    reasons = defaultdict(list)
    for age in [age for age in refused if age not in borrowed] or refused:
        reasons[str(fits[age])].append(age.label)
    if len(refused) == len(ages):
        return "no", next(reversed(reasons))
    if refused != borrowed:
        return "in part", "; ".join(f"not {ages_named(a)}: {why}" for why, a in reasons.items())
    if borrowed:
        return "yes", f"another model stands in for {ages_named(age.label for age in borrowed)}"
    return "yes", ""
