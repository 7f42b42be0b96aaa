"""A stock's result, cut down to be held in its region's."""

from runsize.result.result import Result
from runsize.schema.performance import Hindcasts
from runsize.schema.presentation import Presentation

_NO_HINDCASTS = Hindcasts(years=(), actual=(), forecast=(), counted=())


def abridged(result: Result) -> Result:
    """All that a region needs, in about a twentieth of the space. It can still be verified."""
    *ages, total = (
        each.model_copy(update={"density": None, "error_density": None})
        for each in result.final.forecasts
    )
    forecasts = (*(age.model_copy(update={"hindcasts": _NO_HINDCASTS}) for age in ages), total)
    bare = {"forecasts": (), "refusals": (), "posterior": None}
    return result.model_copy(
        update={
            "final": result.final.model_copy(update={"forecasts": forecasts}),
            "models": tuple(model.model_copy(update=bare) for model in result.models),
            "selections": (),
            "goal": result.goal and result.goal.model_copy(update={"records": ()}),
            "presentation": Presentation(digits=result.presentation.digits),
        }
    )
