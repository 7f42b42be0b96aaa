"""What a Bayesian model learned."""

from runsize.record import Record


class Posterior(Record):
    converged: bool
