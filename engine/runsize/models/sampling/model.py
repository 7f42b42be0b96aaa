"""A model whose ages are all forecast from one joint posterior."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from runsize.models.base import Fits, Model, Sampling, Unsuitable
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.models.sampling.inference import Inference


class BayesianModel(Model):
    """Every forecast imports every family, so a subclass imports its workings only when fitted."""

    bayesian: ClassVar[bool] = True

    @abstractmethod
    def infer(self, past: Stock, sampling: Sampling) -> "Inference":
        """Raises Unsuitable where the data cannot support the model."""

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        return [self._fit(past, sampling) for past in pasts]

    def _fit(self, past: Stock, sampling: Sampling) -> Fits:
        try:
            return self.infer(past, sampling).fits()
        except Unsuitable as refusal:
            return dict.fromkeys(past.targets, refusal.with_traceback(None))
