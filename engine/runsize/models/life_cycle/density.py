"""The life-cycle model's posterior density.

Each brood enters once, with one lognormal error: its smolts are its returns at each age over the
marine survival that those fish met, added up. Weighting the survivals by the brood's own shares
instead would count a good year at sea twice, because that year has already swollen its share.
"""

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import log_sigmoid, sigmoid

from runsize.models.life_cycle import priors
from runsize.models.life_cycle.basin import Basin, Pair
from runsize.models.sampling.nuts import Chains, Position, sample
from runsize.models.sampling.preparation import padded, room_for

LEAST_BROODS, LEAST_YEARS, LEAST_STOCKS = 64, 32, 2


class Broods(NamedTuple):
    """A row for each piece of evidence, stock by stock."""

    present: Any
    stock: Any
    log_productivity: Any
    variance: Any
    freshwater: Any
    entries: Any
    """The part of the fish seen that went to sea in each year."""


class Data(NamedTuple):
    broods: Broods
    marine: Any
    marine_unknown: Any
    prior_means: Any
    prior_sds: Any


class Draw(NamedTuple):
    marine_survival: Any
    residuals: Any


def sample_posterior(
    basin: Basin, pair: Pair, assumed: priors.Priors, rng: np.random.Generator, brief: bool
) -> Chains[Draw]:
    data = padded_data(basin, pair, assumed)
    start = Position(data.prior_means, np.zeros(len(data.marine)))
    in_use = Position(
        np.arange(len(start.parameters)) < priors.FRESHWATER + len(basin.populations),
        np.arange(len(start.latents)) < len(basin.entry_years),
    )
    return sample(log_density, data, start, in_use, rng, brief)


def padded_data(basin: Basin, pair: Pair, assumed: priors.Priors) -> Data:
    marine = basin.marine(pair.marine)
    stocks = room_for(len(basin.populations), LEAST_STOCKS)
    years = room_for(len(marine), LEAST_YEARS)
    means, sds = np.array([(prior.mean, prior.sd) for prior in assumed.normals(stocks)]).T
    broods = _broods(basin, pair, stocks, years)
    size = room_for(len(broods.present), LEAST_BROODS)
    return Data(
        Broods(*(padded(part, size) for part in broods)),
        padded(np.nan_to_num(marine), years),
        padded(np.isnan(marine).astype(float), years),
        means,
        sds,
    )


def _broods(basin: Basin, pair: Pair, stocks: int, years: int) -> Broods:
    freshwater = basin.freshwater(pair.freshwater)
    rows = [
        Broods(
            present=1.0,
            stock=np.eye(stocks)[number],
            log_productivity=each.log_productivity,
            variance=float(each.variance),
            freshwater=freshwater[number][each.row],
            entries=np.bincount(basin.entry_columns(population)[each.row], each.shares, years),
        )
        for number, population in enumerate(basin.populations)
        for each in population.evidence
    ]
    return Broods(*map(np.array, zip(*rows, strict=True)))


def log_density(position: Position, data: Data) -> tuple[Any, Draw]:
    p, broods = position.parameters, data.broods
    freshwater = broods.stock @ p[priors.FRESHWATER :]
    freshwater += p[priors.FRESHWATER_SLOPE] * broods.freshwater
    at_sea = broods.log_productivity - p[priors.FECUNDITY] - log_sigmoid(freshwater)
    brood_variance = jnp.exp(2 * p[priors.BROOD_SPREAD]) + broods.variance
    slope = p[priors.MARINE_SLOPE]
    regression = p[priors.MARINE] + slope * data.marine
    # Where the covariate is unknown, its effect joins the year effect.
    year_variance = jnp.exp(2 * p[priors.YEAR_SPREAD]) + slope**2 * data.marine_unknown

    # Were survival log-linear, the year effects could be integrated out. It nearly is, so each
    # latent counts standard deviations from where its year effect would then lie.
    weights = broods.entries / brood_variance[:, None]
    precision = 1 / year_variance + weights.sum(axis=0)
    centre = (at_sea @ weights - weights.sum(axis=0) * log_sigmoid(regression)) / precision
    effects = centre + position.latents / jnp.sqrt(precision)

    marine = sigmoid(regression + effects)
    residuals = at_sea + jnp.log(broods.entries @ (1 / marine) + (1 - broods.present))
    misfit = broods.present @ (residuals**2 / brood_variance + jnp.log(brood_variance))
    misfit += jnp.sum(effects**2 / year_variance + jnp.log(year_variance * precision))
    misfit += jnp.sum(((p - data.prior_means) / data.prior_sds) ** 2)
    return -misfit / 2, Draw(marine, residuals)
