"""What a Bayesian model learned. `spec` names the model."""

from functools import partial

from reportgen.document.blocks import Cell, Table
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.fit import candidate_row
from reportgen.tables.grid import Cells, number, row
from runsize.errors import InputError
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.posterior import Posterior

UNSETTLED = message("† The sampler’s chains did not agree in this trial, so do not rely on it.")


def _posterior(result: Result, spec: str) -> Posterior:
    if posterior := result.model(spec).posterior:
        return posterior
    raise InputError(f"The model '{spec}' has no posterior. In a template, ask model.posterior.")


def parameters(language: Language, result: Result, spec: str) -> Table:
    """Each parameter's posterior, and for a sampler, how well it was explored."""
    posterior = _posterior(result, spec)
    sampled = posterior.convergence is not None
    rows = [
        row(
            each.name,
            *(number(x, language.significant) for x in (each.median, each.lower, each.upper)),
            *[number(each.r_hat, partial(language.decimal, places=3))] * sampled,
            *[number(each.effective_size, partial(language.decimal, places=0))] * sampled,
        )
        for each in posterior.parameters
    ]
    headings = [
        language.say("Parameter"),
        language.say("Median"),
        language.say("From"),
        language.say("To"),
        *[language.say("R-hat"), language.say("Effective size")] * sampled,
    ]
    above = [Cell(span=2), Cell(language.say("95% interval"), span=2), *[Cell(span=2)] * sampled]
    return grid.table(headings, rows, above=above)


def outlooks(
    language: Language, result: Result, spec: str, threshold: float | None = None
) -> Table:
    """The percentiles of each quantity predicted. `threshold` is for one year's run."""
    cells, shown, rows = Cells.of(language, result), _posterior(result, spec).outlooks, []
    ranks = (10, 25, 50, 75, 90)
    for each in shown:
        own = [cells.fish(each.percentile(rank)) for rank in ranks]
        if threshold:
            chance = each.chance_below(threshold * each.runs) if each.runs else None
            own.append(number(chance, language.chance))
        rows.append(row(each.label, *own))
    headings = [
        language.say("Quantity"),
        *(language.say("Median") if rank == 50 else language.percentile(rank) for rank in ranks),
    ]
    above = [Cell(), Cell(language.say("Percentile"), span=len(ranks))]
    if threshold:
        headings.append(cells.write_fish(threshold))
        above.append(Cell(language.say("Chance below")))
    summed = bool(threshold) and any(each.runs > 1 for each in shown)
    footnote = language.say("Two years together are held against twice the threshold.") * summed
    return grid.table(headings, rows, [footnote], above=above)


def predictive_scores(language: Language, result: Result, spec: str) -> Table:
    """How the past predictive distributions scored, beside those of the model's other forms."""
    cells, family, rows = Cells.of(language, result), result.model(spec).family, []
    forms = {m.title: m.posterior for m in result.models if m.family == family and m.posterior}
    for title, posterior in forms.items():
        dic = language.decimal(posterior.survival.dic, 1) if posterior.survival else ""
        rows.append(
            grid.group(language.say("{title}: DIC {dic}", title=title, dic=dic) if dic else title)
        )
        rows += [
            row(
                past.label,
                grid.whole(language, len(past.years)),
                grid.whole(language, past.inside_80),
                cells.fish(past.rmse),
                number(past.deviance, partial(language.decimal, places=0)),
            )
            for past in posterior.past
        ]
    footnote = language.say(
        "RMSE here is taken over every posterior draw, so it counts a forecast’s width "
        "as well as its miss, and is larger than the RMSE of the point forecasts."
    )
    headings = [
        language.say("Forecast"),
        language.say("Years"),
        language.say("Inside 80% range"),
        language.say("RMSE"),
        language.say("Predictive deviance"),
    ]
    return grid.table(headings, rows, [footnote])


def single_fits(language: Language, result: Result, spec: str) -> Table:
    """Ricker curves by maximum likelihood, with one covariate at a time."""
    cells, found = Cells.of(language, result), _posterior(result, spec).ricker
    fits, rate = (found.single_fits, found.harvest_rate) if found else ((), None)
    rows = [
        row(
            language.say("With {covariate}", covariate=fit.covariate)
            if fit.covariate
            else language.say("Spawners alone"),
            number(fit.mse, partial(language.decimal, places=3)),
            cells.fish(fit.run),
            *([cells.fish(rate * fit.run)] if rate else []),
        )
        for fit in fits
    ]
    footnote = language.say(
        "MSE is the mean squared residual of ln(R/S). These forecasts are means, not medians."
    )
    return grid.table(
        [
            language.say("Curve"),
            language.say("MSE"),
            language.say("Run"),
            *[language.say("Harvest")] * bool(rate),
        ],
        rows,
        [footnote],
    )


def screening(language: Language, result: Result, spec: str) -> Table:
    """The beta regressions from which the covariates of survival were chosen."""
    found = _posterior(result, spec).survival
    forms = found.screening if found else ()
    rows = [candidate_row(language, form, forms[0]) for form in forms]
    return grid.table(
        [
            language.say("Covariates"),
            language.say("Parameters"),
            language.say("AICc"),
            language.say("Difference"),
            language.say("Weight"),
        ],
        rows,
    )


def covariate_pairs(language: Language, result: Result, spec: str) -> Table:
    """The life-cycle model's hindcast error with each pair of covariates."""
    cells, found, rows = Cells.of(language, result), _posterior(result, spec).life_cycle, []
    pairs = found.pairs if found else ()
    for pair in pairs:
        marine = pair.marine or language.say("No covariate")
        used = found and (pair.freshwater, pair.marine) == (found.freshwater, found.marine)
        rows.append(
            row(
                pair.freshwater or language.say("No covariate"),
                (language.say("{marine} (used)", marine=marine) if used else marine)
                + " †" * (not pair.converged),
                number(pair.mape, partial(language.percent, places=1)),
                cells.fish(pair.run),
                emphasis="best" if pair is pairs[0] else None,
            )
        )
    footnote = language.say(UNSETTLED) * any(not pair.converged for pair in pairs)
    return grid.table(
        [
            language.say("Freshwater"),
            language.say("Marine"),
            language.say("MAPE"),
            language.say("Forecast"),
        ],
        rows,
        [footnote],
        words=(0, 1),
    )


def prior_trials(language: Language, result: Result, spec: str) -> Table:
    """The life-cycle model's posterior medians under other priors."""
    cells, found = Cells.of(language, result), _posterior(result, spec).life_cycle
    trials = found.priors if found else ()
    rows = [
        row(
            trial.label + " †" * (not trial.converged),
            number(trial.fecundity, partial(language.decimal, places=0)),
            number(trial.freshwater_survival, partial(language.percent, places=1)),
            number(trial.marine_survival, partial(language.percent, places=1)),
            cells.fish(trial.run),
        )
        for trial in trials
    ]
    headings = [
        language.say("Priors"),
        language.say("Eggs per spawner"),
        language.say("Freshwater survival"),
        language.say("Marine survival"),
        language.say("Forecast"),
    ]
    return grid.table(
        headings, rows, [language.say(UNSETTLED) * any(not each.converged for each in trials)]
    )
