"""The warning for a forecast whose predictor is unlike any that was fitted."""

from runsize.arrays import Floats
from runsize.facts.fact import Words
from runsize.facts.kinds.fit_notes import EXTRAPOLATION
from runsize.stock.notes import Note

FAR_OUTSIDE = 1.5


def extrapolation_notes(name: Words, predictor: Floats, signed: bool = False) -> list[Note]:
    """Says so if the forecast year's value, the last, lies far outside the fitted range."""
    now, low, high = predictor[-1], predictor[:-1].min(), predictor[:-1].max()
    if signed:
        margin = (FAR_OUTSIDE - 1) * (high - low)
        far = not low - margin <= now <= high + margin
    else:
        far = now > FAR_OUTSIDE * high or now < low / FAR_OUTSIDE**2
    if not far:
        return []
    return [Note.of(EXTRAPOLATION(name=name, value=now, low=low, high=high), level="warning")]
