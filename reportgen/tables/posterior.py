"""What a Bayesian model learned. `spec` names the model."""

from functools import partial

from reportgen.document.blocks import Cell, Table
from reportgen.language import numbers
from reportgen.tables import grid
from reportgen.tables.fit import candidate_row
from reportgen.tables.grid import Cells, number, row
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.schema.posterior import Posterior

NONE = "No covariate"
UNSETTLED = "† The sampler’s chains did not agree in this trial, so do not rely on it."
_percent = partial(numbers.percent, places=1)


def _posterior(result: Result, spec: str) -> Posterior:
    if posterior := result.model(spec).posterior:
        return posterior
    raise InputError(f"The model '{spec}' has no posterior. In a template, ask model.posterior.")


def parameters(result: Result, spec: str) -> Table:
    """Each parameter's posterior, and for a sampler, how well it was explored."""
    posterior = _posterior(result, spec)
    sampled = posterior.convergence is not None
    rows = [
        row(
            each.name,
            *(number(x, numbers.significant) for x in (each.median, each.lower, each.upper)),
            *[number(each.r_hat, partial(numbers.decimal, places=3))] * sampled,
            *[number(each.effective_size, partial(numbers.decimal, places=0))] * sampled,
        )
        for each in posterior.parameters
    ]
    headings = ["Parameter", "Median", "From", "To", *["R-hat", "Effective size"] * sampled]
    above = [Cell(span=2), Cell("95% interval", span=2), *[Cell(span=2)] * sampled]
    return grid.table(headings, rows, above=above)


def outlooks(result: Result, spec: str, threshold: float | None = None) -> Table:
    """The percentiles of each quantity predicted. `threshold` is for one year's run."""
    cells, shown, rows = Cells.of(result), _posterior(result, spec).outlooks, []
    ranks = (10, 25, 50, 75, 90)
    for each in shown:
        own = [cells.fish(each.percentile(rank)) for rank in ranks]
        if threshold:
            chance = each.chance_below(threshold * each.runs) if each.runs else None
            own.append(number(chance, numbers.chance))
        rows.append(row(each.label, *own))
    headings = ["Quantity", *("Median" if rank == 50 else f"{rank}th" for rank in ranks)]
    above = [Cell(), Cell("Percentile", span=len(ranks))]
    if threshold:
        headings.append(cells.write_fish(threshold))
        above.append(Cell("Chance below"))
    summed = bool(threshold) and any(each.runs > 1 for each in shown)
    footnote = "Two years together are held against twice the threshold." * summed
    return grid.table(headings, rows, [footnote], above=above)


def predictive_scores(result: Result, spec: str) -> Table:
    """How the past predictive distributions scored, beside those of the model's other forms."""
    cells, family, rows = Cells.of(result), result.model(spec).family, []
    forms = {m.title: m.posterior for m in result.models if m.family == family and m.posterior}
    for title, posterior in forms.items():
        dic = f": DIC {numbers.decimal(posterior.survival.dic, 1)}" if posterior.survival else ""
        rows.append(grid.group(title + dic))
        rows += [
            row(
                past.label,
                grid.whole(len(past.years)),
                grid.whole(past.inside_80),
                cells.fish(past.rmse),
                number(past.deviance, partial(numbers.decimal, places=0)),
            )
            for past in posterior.past
        ]
    footnote = (
        "RMSE here is taken over every posterior draw, so it counts a forecast’s width as well as "
        "its miss, and is larger than the RMSE of the point forecasts."
    )
    headings = ["Forecast", "Years", "Inside 80% range", "RMSE", "Predictive deviance"]
    return grid.table(headings, rows, [footnote])


def single_fits(result: Result, spec: str) -> Table:
    """Ricker curves by maximum likelihood, with one covariate at a time."""
    cells, found = Cells.of(result), _posterior(result, spec).ricker
    fits, rate = (found.single_fits, found.harvest_rate) if found else ((), None)
    rows = [
        row(
            f"With {fit.covariate}" if fit.covariate else "Spawners alone",
            number(fit.mse, partial(numbers.decimal, places=3)),
            cells.fish(fit.run),
            *([cells.fish(rate * fit.run)] if rate else []),
        )
        for fit in fits
    ]
    footnote = (
        "MSE is the mean squared residual of ln(R/S). These forecasts are means, not medians."
    )
    return grid.table(["Curve", "MSE", "Run", *["Harvest"] * bool(rate)], rows, [footnote])


def screening(result: Result, spec: str) -> Table:
    """The beta regressions from which the covariates of survival were chosen."""
    found = _posterior(result, spec).survival
    forms = found.screening if found else ()
    rows = [candidate_row(form, forms[0]) for form in forms]
    return grid.table(["Covariates", "Parameters", "AICc", "Difference", "Weight"], rows)


def covariate_pairs(result: Result, spec: str) -> Table:
    """The life-cycle model's hindcast error with each pair of covariates."""
    cells, found, rows = Cells.of(result), _posterior(result, spec).life_cycle, []
    pairs = found.pairs if found else ()
    for pair in pairs:
        used = found and (pair.freshwater, pair.marine) == (found.freshwater, found.marine)
        rows.append(
            row(
                pair.freshwater or NONE,
                (pair.marine or NONE) + (" (used)" if used else "") + " †" * (not pair.converged),
                number(pair.mape, _percent),
                cells.fish(pair.run),
                emphasis="best" if pair is pairs[0] else None,
            )
        )
    footnote = UNSETTLED * any(not pair.converged for pair in pairs)
    return grid.table(["Freshwater", "Marine", "MAPE", "Forecast"], rows, [footnote], words=(0, 1))


def prior_trials(result: Result, spec: str) -> Table:
    """The life-cycle model's posterior medians under other priors."""
    cells, found = Cells.of(result), _posterior(result, spec).life_cycle
    trials = found.priors if found else ()
    rows = [
        row(
            trial.label + " †" * (not trial.converged),
            number(trial.fecundity, partial(numbers.decimal, places=0)),
            number(trial.freshwater_survival, _percent),
            number(trial.marine_survival, _percent),
            cells.fish(trial.run),
        )
        for trial in trials
    ]
    headings = ["Priors", "Eggs per spawner", "Freshwater survival", "Marine survival", "Forecast"]
    return grid.table(headings, rows, [UNSETTLED * any(not each.converged for each in trials)])
