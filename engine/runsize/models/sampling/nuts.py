"""NumPyro's No-U-Turn sampler, compiled once for each model and shape of data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

import jax
import jax.numpy as jnp
import numpy as np
from numpyro.infer.hmc import hmc

from runsize.arrays import Floats, Mask
from runsize.models.sampling.summaries import Normal, mixing
from runsize.schema.posterior import Convergence

CHAINS = 4
WARM_UP = 400
DRAWS = 750
ATTEMPTS = ((0.85, 1), (0.95, 3), (0.99, 5))
"""The acceptance rate and thinning of each try. A later one is made only if the last failed."""

Derived = TypeVar("Derived")


class Position(NamedTuple):
    """The few parameters, which may be strongly correlated, and the many latent values."""

    parameters: Any
    latents: Any


@dataclass(frozen=True, eq=False)
class Chains(Generic[Derived]):
    parameters: Floats
    """By chain, draw and parameter."""
    derived: Derived
    """Each array has the draws of all the chains on its first axis."""
    convergence: Convergence

    def repeated(self, times: int) -> tuple[Floats, Derived]:
        """Each draw several times over, so that each can be given several futures."""
        pooled = self.parameters.reshape(-1, self.parameters.shape[-1])
        return jax.tree.map(lambda each: np.repeat(each, times, axis=0), (pooled, self.derived))


def log_prior(prior: Normal, values: Any) -> Any:
    return -0.5 * jnp.sum(((values - prior.mean) / prior.sd) ** 2)


def sample(
    density: Callable[[Position, Any], tuple[Any, Derived]],
    data: Any,
    start: Position,
    in_use: Position,
    rng: np.random.Generator,
    brief: bool = False,
) -> Chains[Derived]:
    """`density` gives the log posterior and whatever else is wanted of each draw.

    `data` is a named tuple of arrays, padded so that their shapes seldom change. `in_use` masks
    out the places in a position that are only padding. A `brief` run, for a side trial, has half
    the chains and one try.
    """
    for acceptance, thinning in ATTEMPTS[:1] if brief else ATTEMPTS:
        # A cohort of millions of smolts is beyond single precision.
        with jax.enable_x64(True):
            runs = [
                _chain(density, data, _scattered(start, rng), _key(rng), acceptance, thinning)
                for _ in range(CHAINS // 2 if brief else CHAINS)
            ]
        positions, diverged, derived = jax.tree.map(lambda *each: np.stack(each), *runs)
        convergence = _convergence(positions, in_use, diverged)
        if convergence.reached:
            break
    pooled = jax.tree.map(lambda each: each.reshape(-1, *each.shape[2:]), derived)
    return Chains(positions.parameters, pooled, convergence)


def _scattered(start: Position, rng: np.random.Generator) -> Position:
    """Chains must start apart for R-hat to mean anything."""
    return Position(*(part + rng.uniform(-1, 1, part.shape) for part in start))


def _key(rng: np.random.Generator) -> Any:
    return rng.integers(2**32, size=2, dtype=np.uint32)


def _convergence(positions: Position, in_use: Position, diverged: Mask) -> Convergence:
    used = [part[:, :, mask] for part, mask in zip(positions, in_use, strict=True)]
    r_hat, effective_size = mixing(np.concatenate(used, axis=-1))
    return Convergence(
        chains=len(diverged),
        draws=diverged.size,
        divergences=int(diverged.sum()),
        r_hat=r_hat,
        effective_size=effective_size,
    )


@partial(jax.jit, static_argnums=0)
def _chain(
    density: Callable[..., Any],
    data: Any,
    start: Position,
    key: Any,
    acceptance: Any,
    thinning: Any,
) -> Any:
    """Warm-up and sampling share one loop, so the sampler is compiled only once."""
    begin, step = hmc(lambda place: -density(Position(**place), data)[0], algo="NUTS")
    state = begin(
        start._asdict(),
        WARM_UP,
        step_size=0.1,
        dense_mass=[("parameters",)],
        target_accept_prob=acceptance,
        max_tree_depth=8,
        rng_key=key,
    )

    def move(_: Any, carried: tuple[Any, Any]) -> tuple[Any, Any]:
        moved = step(carried[0])
        return moved, carried[1] | moved.diverging

    def draw(state: Any, steps: Any) -> tuple[Any, Any]:
        state, diverged = jax.lax.fori_loop(0, steps, move, (state, jnp.array(False)))
        position = Position(**state.z)
        return state, (position, diverged, density(position, data)[1])

    steps = jnp.full(DRAWS + 1, thinning).at[0].set(WARM_UP)
    return jax.tree.map(lambda each: each[1:], jax.lax.scan(draw, state, steps)[1])
