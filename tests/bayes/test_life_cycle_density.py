"""What the life-cycle sampler is given, and its density against SciPy's. Nothing is sampled."""

from dataclasses import replace

import numpy as np
import pytest
from reportgen.samples import simulate
from scipy import special, stats

import runsize
from runsize.models.life_cycle.basin import Pair, read_basin
from runsize.models.life_cycle.model import LifeCycle
from runsize.models.life_cycle.priors import Priors

jax = pytest.importorskip("jax")
from runsize.models.life_cycle.density import log_density, padded_data  # noqa: E402
from runsize.models.sampling.nuts import Position  # noqa: E402

EAST, WEST = "Simulated East Lake", "Simulated West Lake"
PAIR, PRIORS = Pair("Flow", "Upwelling"), Priors(1500, 0.03, 0.06)


@pytest.fixture
def table():
    return simulate.sockeye_lakes(np.random.default_rng(1)).table


def basin_of(table, year=2025):
    return read_basin(LifeCycle(), runsize.read_stock(table, stock=EAST).before(year))


def notes_of(table):
    return " ".join(note.text for note in basin_of(table).notes(PAIR))


def by_scipy(table, parameters, marine):
    """The log density of the parameters and the logits of `marine`, which starts in 1999."""
    eggs, sea, flow_effect, upwelling_effect, year_sd, brood_sd, east, west = parameters
    means = [np.log(1500), special.logit(0.06), 0, 0, np.log(0.5), np.log(0.5)]
    prior = stats.norm([*means, *special.logit([0.03, 0.03])], [0.25, 0.6, *[0.5] * 4, 0.6, 0.6])
    rows = table.assign(entry=table["Run_Year"] - table["Age_Class"].str[-1].astype(int))
    upwelling = stats.zscore(rows.groupby("entry")["Cov_Upwelling"].first(), ddof=1)
    years = stats.norm(sea + upwelling_effect * upwelling, np.exp(year_sd))

    rows = rows.assign(smolts=rows["Average_Return"] / marine[rows["entry"] - 1999])
    by_brood = rows.query("Brood_Year <= 2019").groupby(["Stock_Name", "Brood_Year"])
    broods = by_brood.first()
    freshwater = np.repeat([east, west], 23)
    freshwater += flow_effect * stats.zscore(broods["Cov_Flow"], ddof=1)
    expected = broods["Pred_Spawners"] * np.exp(eggs) * special.expit(freshwater)
    errors = np.log(by_brood["smolts"].sum() / expected)
    return (
        prior.logpdf(parameters).sum()
        + years.logpdf(special.logit(marine)).sum()
        + stats.norm(0, np.exp(brood_sd)).logpdf(errors).sum()
    )


def test_a_broods_smolts_are_each_ages_return_over_the_survival_of_its_year_at_sea(table):
    table.loc[table["Brood_Year"] > 2019, "Average_Return"] = None
    data, rng = padded_data(basin_of(table), PAIR, PRIORS), np.random.default_rng(1)
    density, gaps = jax.jit(log_density), []
    for _ in range(2):
        parameters, latents = data.prior_means + rng.normal(0, 0.3, 8), np.zeros(32)
        latents[:26] = rng.standard_normal(26)
        with jax.enable_x64(True):
            ours, draw = density(Position(parameters, latents), data)
            moved = density(Position(parameters, latents + 1), data)[1]
        marine, moved = np.array([draw.marine_survival, moved.marine_survival])[:, :26]
        jacobian = np.log(special.logit(moved) - special.logit(marine)).sum()
        gaps.append(float(ours) - jacobian - by_scipy(table, parameters, marine))
    assert gaps[0] == pytest.approx(gaps[1], abs=1e-6)


def test_a_hindcast_sees_no_stocks_counts_from_its_own_year_on(table):
    changed = table.copy()
    changed.loc[changed["Run_Year"] >= 2020, "Average_Return"] *= 3
    changed.loc[changed["Run_Year"] > 2020, ["Pred_Spawners", "Cov_Flow", "Cov_Upwelling"]] += 5
    first, second = (padded_data(basin_of(each, 2020), PAIR, PRIORS) for each in (table, changed))
    np.testing.assert_equal(first, second)


def test_a_hindcast_takes_its_shares_from_the_last_five_broods_then_complete(table):
    rows = table.query("Stock_Name == @EAST and 2010 <= Brood_Year <= 2014")
    counts = rows.pivot(index="Brood_Year", columns="Age_Class", values="Average_Return")
    expected = counts.div(counts.sum(axis=1), axis=0).mean()
    assert basin_of(table, 2020).own.shares == pytest.approx(expected.to_numpy())


def test_a_companion_without_spawners_is_left_out_with_a_note(table):
    stock = runsize.read_stock(table, stock=EAST)
    alone = replace(stock, companions=(replace(stock.companions[0], predictors={}),))
    (note,) = read_basin(LifeCycle(), alone.before(2025)).notes(PAIR)
    assert f"leaves out {WEST}" in note.text


def test_a_companion_without_this_years_spawners_is_said_to_have_no_forecast(table):
    table.loc[table.eval("Stock_Name == @WEST and Brood_Year == 2021"), "Pred_Spawners"] = None
    assert f"fitted to {WEST} but cannot forecast it" in notes_of(table)
    assert "Spawners for the brood of 2021" in notes_of(table)


def test_a_marine_covariate_is_noted_as_missing_only_if_every_stock_lacks_it(table):
    table.loc[table.eval("Stock_Name == @EAST and Run_Year == 2025"), "Cov_Upwelling"] = None
    assert notes_of(table) == ""
    table.loc[table["Run_Year"] == 2025, "Cov_Upwelling"] = None
    assert "no value of Upwelling for 2024" in notes_of(table)
