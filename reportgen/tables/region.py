"""A region's stocks down the page, with the totals of their groups. These take a briefing."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from reportgen.document.blocks import Cell, Row, Table
from reportgen.language.language import Language
from reportgen.language.number_formats import MILLION, Format
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, number, row
from runsize.result.tidy import QUANTILES
from runsize.schema.management import Amount, Chances
from runsize.schema.region import UNKNOWN_AGE
from runsize.stock.age import Age

if TYPE_CHECKING:
    from reportgen.facts.briefing.lines import Line
    from reportgen.facts.briefing.overview import Briefing
    from reportgen.facts.briefing.sections import Section

OUTSIDE_MARK = "‡"
HINDCAST_MARK = "†"
MOST_AGES = 4
LEAST_AGE_SHARE = 0.01
_MILLIONS_FROM, _SMALLEST_IN_MILLIONS = 5 * MILLION, 50_000


def stocks_by_age(language: Language, briefing: "Briefing") -> Table:
    """Each forecast by age, and what a harvest rule makes of it."""
    lines, (scaled, unit) = briefing.lines, scale(language, briefing)
    ages = _main_ages(lines)
    has_others = any(line.by_age.keys() - {*ages, UNKNOWN_AGE} for line in lines)
    has_unknown = bool(ages) and any(UNKNOWN_AGE in line.by_age for line in lines)
    advised = [line.advice for line in lines if line.advice]
    fates = {
        **(
            {"escapement": language.say("Escapement"), "harvest": language.say("Harvest")}
            if any(advice.harvest for advice in advised)
            else {}
        ),
        **(
            {"intercepted": language.say("Caught on the way")}
            if any(advice.intercepted.point for advice in advised)
            else {}
        ),
    }

    def cells(line: "Line") -> Iterator[Cell]:
        write, known = scaled or line.fish, line.by_age.keys() - {UNKNOWN_AGE}
        others = [sum(line.by_age[age] for age in known - {*ages})] * has_others
        for count in (*(line.by_age.get(age, 0.0) for age in ages), *others):
            yield number(count if known else None, write)
        yield from [number(line.by_age.get(UNKNOWN_AGE), write)] * has_unknown
        yield Cell(write(line.point), line.point, strong=True)
        for name in fates:
            amount = getattr(line.advice, name, None)
            yield number(amount.point if amount else None, write)

    by_age = [
        *ages,
        *[language.say("Other")] * has_others,
        *[language.say("Not by age")] * has_unknown,
    ]
    spans = [
        ("", [language.say("Stock")]),
        (language.say("Forecast by age"), by_age),
        ("", [language.say("Forecast")]),
        (language.say("If the run is as forecast"), list(fates.values())),
    ]
    footnotes = [
        unit,
        language.say("A total is the sum of the forecasts above it, before rounding.")
        * any(line.group for line in lines),
        language.say("The harvest is inshore, and is given only where a rule decides all of it.")
        * ("harvest" in fates),
    ]
    return _table(language, briefing, spans, cells, footnotes)


def stock_percentiles(language: Language, briefing: "Briefing") -> Table:
    """Each forecast's percentiles, beside its brood's spawners and its usual run."""
    lines, (scaled, unit) = briefing.lines, scale(language, briefing)
    broods = Counter(line.brood.year for line in lines if line.brood and not line.group)
    cyclic = {line.past.cycle_mean is not None for line in lines if line.past}
    titles = {False: language.say("10-year mean"), True: language.say("Cycle line mean")}
    means, has_cycles = sorted(cyclic), True in cyclic

    def cells(line: "Line") -> Iterator[Cell]:
        write, past, brood = scaled or line.fish, line.past, line.brood
        if len(broods) > 1:
            yield Cell() if line.group else grid.year(brood.year) if brood else BLANK
        if broods:
            yield number(brood.spawners if brood else None, write)
        for of_line in means:
            mean = (past.cycle_mean if of_line else past.recent_mean) if past else None
            yield number(mean, write)
        for name in QUANTILES:
            fish = getattr(line.interval, name, None)
            yield Cell(write(fish), fish, strong=name == "p50")

    brood_headings = [language.say("Year"), language.say("Spawners")][-len(broods) :]
    brood_title = language.say("Main brood") if len(broods) > 1 else ""
    if len(broods) == 1:
        brood_headings = [language.say("Spawners in {year}", year=next(iter(broods)))]
    spans = [
        ("", [language.say("Stock")]),
        (brood_title, brood_headings if broods else []),
        ("", [titles[of_line] for of_line in means]),
        (language.say("Percentile"), [language.percentile(int(name[1:])) for name in QUANTILES]),
    ]
    counted_as = dict.fromkeys(line.brood.column for line in lines if line.brood)
    footnotes = [
        unit,
        language.say("A total’s percentiles are its own, and not the sums of its stocks’.")
        * any(line.group for line in lines),
        language.say(
            "The main brood gives most of the forecast. Its count is the data’s {columns:listing}.",
            columns=[language.say("“{text}”", text=column) for column in counted_as],
        )
        * bool(broods),
        language.say("The cycle line mean is that of all past runs on this year’s line.")
        * has_cycles,
        language.say("A bootstrap gives no percentiles of the run.")
        * any(not line.interval for line in lines),
        past_footnote(language, lines),
    ]
    return _table(language, briefing, spans, cells, footnotes)


def goals(language: Language, briefing: "Briefing") -> Table:
    """The chances of being below, within and above each goal, and the largest safe harvest."""
    scaled, unit = scale(language, briefing)
    advised = [line.advice for line in briefing.with_goals if line.advice]
    has_tops = any(advice.plan.goal_upper for advice in advised)
    has_rules = any(advice.escapement_chances for advice in advised)
    risks = {advice.decisions.risk for advice in advised if advice.decisions}

    def chances(found: Chances | None, has_top: bool) -> list[Cell]:
        shares = (found.below, found.within, found.above if has_top else None) if found else ()
        return [number(p, language.chance) for p in shares or [None] * 3][: 3 if has_tops else 1]

    def cells(line: "Line") -> Iterator[Cell]:
        assert line.advice
        write, plan, decisions = (scaled or line.fish, line.advice.plan, line.advice.decisions)
        yield from (number(end, write) for end in (plan.goal, plan.goal_upper)[: 1 + has_tops])
        yield from chances(line.advice.run_chances, bool(plan.goal_upper))
        if has_rules:
            yield from chances(line.advice.escapement_chances, bool(plan.goal_upper))
        if risks:
            yield number((decisions.largest_harvest or 0.0) if decisions else None, write)
        if len(risks) > 1:
            yield number(decisions.risk if decisions else None, language.percent)

    sides = [language.say("Below"), language.say("Within"), language.say("Above")]
    sides = sides[: 3 if has_tops else 1]
    ends = [language.say("From"), language.say("To")]
    spans = [
        ("", [language.say("Stock")]),
        (language.say("Goal"), ends) if has_tops else ("", [language.say("Goal")]),
        (language.say("Chance before harvest"), sides),
        (language.say("Chance after harvest"), sides * has_rules),
        ("", [language.say("Largest harvest"), language.say("Risk")][: len(risks)]),
    ]
    footnotes = [
        unit,
        language.say("Before harvest, the goal is set against the whole forecast."),
        language.say("After harvest, it is set against the escapement that the rule leaves.")
        * has_rules,
        language.say(
            "The largest harvest is the most that could be fixed before the season with no more "
            "than {risk} chance of missing the goal.",
            risk=language.with_article(language.percent(min(risks)))
            if len(risks) == 1
            else language.say_as("a chance that is in the table", "that"),
        )
        if risks
        else "",
    ]
    return _table(language, briefing, spans, cells, footnotes, briefing.with_goals)


def harvest_ranges(language: Language, briefing: "Briefing") -> Table:
    """The inshore run, escapement and harvest of all that has a rule, each with its range."""
    scaled, unit = scale(language, briefing)

    def cells(line: "Line") -> Iterator[Cell]:
        assert line.advice
        write = scaled or line.fish
        for amount in (line.advice.inshore, line.advice.escapement, line.advice.harvest):
            assert isinstance(amount, Amount)
            yield Cell(write(amount.point), amount.point, strong=True)
            yield from (number(end, write) for end in (amount.lower, amount.upper))

    each = [language.say("As forecast"), language.say("From"), language.say("To")]
    titles = language.say("Inshore run"), language.say("Escapement"), language.say("Harvest")
    spans = [("", [language.say("Stock")]), *((title, each) for title in titles)]
    levels = sorted({line.level for line in briefing.with_rules})
    told = language.say(
        "From and to bound the {ranges:alternatives}.", ranges=map(language.range_name, levels)
    )
    return _table(language, briefing, spans, cells, [unit, told], briefing.with_rules)


def past_forecasts(language: Language, briefing: "Briefing") -> Table:
    """Last year's forecast against the run, and the record of all the years tested."""
    scaled, unit = scale(language, briefing)
    lines = briefing.with_pasts
    told = [line.past.last_year for line in lines if line.past and line.past.last_year]
    any_official = any(last.official for last in told)

    def cells(line: "Line") -> Iterator[Cell]:
        assert line.past
        write, past = scaled or line.fish, line.past
        last, held = past.last_year, past.coverage
        mark = HINDCAST_MARK * bool(any_official and last and not last.official)
        yield Cell(mark + write(last.forecast), last.forecast) if last else BLANK
        yield number(past.last_run, write)
        miss = last.forecast / last.actual - 1 if last and last.actual else None
        yield number(miss, lambda share: language.signed(language.percent(share)))
        yield grid.whole(language, past.record.measures.n if past.record else None)
        yield number(past.mape, language.percent)
        yield grid.whole(language, past.record.too_low if past.record else None)
        yield number(held.inside / held.n if held else None, language.percent)

    year, *other_years = briefing.years
    said = language.say("Forecast") if any_official else language.say("Hindcast")
    spans = [
        ("", [language.say("Stock")]),
        (
            language.say("Year before") if other_years else str(year - 1),
            [said, language.say("Run"), language.say("Error")],
        ),
        (
            language.say("Hindcasts of all years tested"),
            [
                language.say("Years"),
                language.say("MAPE"),
                language.say("Years too low"),
                language.say("Run within range"),
            ],
        ),
    ]
    footnotes = [
        unit,
        hindcast_footnote(language, any_official, all(last.official for last in told)),
        language.say("MAPE is the average miss in past years, as a share of the run."),
        past_footnote(language, lines),
    ]
    return _table(language, briefing, spans, cells, footnotes, lines)


def hindcast_footnote(language: Language, any_official: bool, all_official: bool) -> str:
    if not any_official:
        return language.say(
            "A hindcast is what the method would have said at the time, and not an "
            "announced forecast."
        )
    return (not all_official) * language.say(
        "† A hindcast: what the method would have said at the time, and not an announced forecast."
    )


def outside_footnote(language: Language, lines: Sequence["Line"]) -> str:
    return language.say("‡ Forecast by other means.") * any(line.outside for line in lines)


def line_name(language: Language, line: "Line") -> str:
    if line.group:
        return language.say("{group} total", group=line.name)
    name = line.name + OUTSIDE_MARK * bool(line.outside)
    if line.only_of and line.only_of.casefold() != line.name.casefold():
        return language.say("{group} ({stock})", group=line.only_of, stock=name)
    return name


def section_title(language: Language, section: "Section") -> str:
    if not section.is_alike:
        return section.title
    quantity = f"{section.lines[0].measure}, {section.lines[0].year}"
    if section.title:
        return language.labelled(section.title, quantity)
    return language.upper_first(quantity)


def past_footnote(language: Language, lines: Sequence["Line"]) -> str:
    return language.say(
        "A total’s past leaves out the stocks that are forecast by other means."
    ) * (any(line.past and line.outside_parts for line in lines))


def _table(
    language: Language,
    briefing: "Briefing",
    spans: Sequence[tuple[str, Sequence[str]]],
    cells: Callable[["Line"], Iterator[Cell]],
    footnotes: Sequence[str],
    only: Sequence["Line"] | None = None,
) -> Table:
    """`spans` are the columns' headings, in runs under a shared one."""
    shown, rows = set(briefing.lines if only is None else only), list[Row]()
    for section in briefing.sections:
        lines = [line for line in section.lines if line in shown]
        if lines and len(briefing.sections) > 1:
            rows.append(grid.group(section_title(language, section)))
        for line in lines:
            name = line_name(language, line)
            if not section.is_alike:
                name = f"{name} ({line.measure}, {line.year})"
            is_bold = line.group or line.only_of
            rows.append(row(name, *cells(line), emphasis="total" if is_bold else None))
    above = [Cell(title, span=len(names)) for title, names in spans if names]
    return grid.table(
        [name for _, names in spans for name in names],
        rows,
        [*footnotes, outside_footnote(language, list(shown))],
        above=above if any(cell.text for cell in above) else (),
    )


def scale(language: Language, briefing: "Briefing") -> tuple[Format | None, str]:
    """Millions and a footnote that says so, where every stock is large enough to show in them."""
    points = [line.point for line in briefing.lines]
    if briefing.look.digits or max(points) < _MILLIONS_FROM or min(points) < _SMALLEST_IN_MILLIONS:
        return None, ""

    def millions(count: float | None) -> str:
        return language.decimal(None if count is None else count / MILLION)

    return millions, language.say("Counts are in millions.")


def _main_ages(lines: Sequence["Line"]) -> list[str]:
    """Each stock counts alike, so that the ages of a small one are not lost among the others."""
    shares: dict[str, float] = {}
    stocks = [line for line in lines if not line.group and line.age_shares]
    for age, share in (each for line in stocks for each in line.age_shares):
        shares[age] = shares.get(age, 0.0) + share / len(stocks)
    ranked = sorted(shares, key=lambda age: -shares[age])
    if len(ranked) > MOST_AGES + 1:
        ranked = [age for age in ranked[:MOST_AGES] if shares[age] >= LEAST_AGE_SHARE]
    return sorted(ranked, key=lambda age: Age(age).sort_key)
