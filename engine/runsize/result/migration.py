"""Results of format 1, which release 1 saved. They lack a method, and hold English for facts.

Loading one works out what it lacks. Saving it takes that out again, so its file never changes.
This is the only code that reads a result's English, and it reads only release 1's, which is fixed.
"""

import re
from typing import Any

from runsize.facts.fact import Fact, sentences
from runsize.facts.kinds.model_notes import AS_SAVED, ON_FIT_OF_AGES, SAVED_ON_MODEL
from runsize.result.result import Result
from runsize.schema.forecast import ModelForecast, ModelResult
from runsize.stock.notes import Note

RELEASE_1_MODELS = {
    "dynamic": 4,
    "dynamic:parents": 2,
    "naive:years=1": 1,
    "sibling:window=10": 1,
    "arima:boxcox": 1,
    "ricker": 1,
    "naive:years=5": 0,
    "ets:boxcox": 0,
    "sibling": 0,
    "log-power": 0,
    "kalman": 0,
    "glm": 0,
    "cohort-ratio": 0,
    "percent-by-age": 0,
    "return-rate": 0,
}
ADDED_TO_FORMAT_1: Any = {
    "method": True,
    "notes": {"__all__": {"facts"}},
    "models": {"__all__": {"options": True, "forecasts": {"__all__": {"inputs"}}}},
}
"""In the form of pydantic's `exclude`."""
_OFF = ("false", "no", "off", "0", "n", "f", "none")


def with_release_1_method(saved: dict[str, Any]) -> dict[str, Any]:
    """The saved fields, made fit to validate."""
    settings = saved.get("settings")
    named = settings.get("models") if isinstance(settings, dict) else None
    models = dict.fromkeys(map(str, named), 1) if isinstance(named, list) else None
    return saved | {"method": {"edition": 1, "models": models or RELEASE_1_MODELS}}


def with_facts(result: Result) -> Result:
    names = [name for age in result.stock.ages[:1] for name in (*age.predictors, *age.covariates)]
    titles = {model.spec: model.title.removesuffix(f" [{model.spec}]") for model in result.models}
    return result.model_copy(
        update={
            "models": tuple(_model(model, names) for model in result.models),
            "notes": tuple(_note(note, titles) for note in result.notes),
        }
    )


def _model(model: ModelResult, names: list[str]) -> ModelResult:
    typed = (part.partition("=") for part in model.spec.partition(":")[2].split(","))
    options = {
        key.strip().lower().replace("_", "-"): not equals
        or (value.strip().lower() not in _OFF and value.strip())
        for key, equals, value in typed
        if key.strip()
    }
    forecasts = tuple(_forecast(forecast, names) for forecast in model.forecasts)
    return model.model_copy(update={"options": options, "forecasts": forecasts})


def _forecast(forecast: ModelForecast, names: list[str]) -> ModelForecast:
    terms = [term.name for term in forecast.fit.coefficients] if forecast.fit else []
    form = "\n".join([forecast.description, *terms])
    inputs = tuple(name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", form))
    return forecast.model_copy(update={"inputs": inputs})


def _note(note: Note, titles: dict[str, str]) -> Note:
    """A note on a model begins with its title, by which reports merge like notes."""
    title = titles.get(note.model or "") or note.text.partition(" was left out")[0]
    if not note.model or title == note.text or not note.text.startswith(title):
        return note
    rest = note.text.removeprefix(title)
    fact: Fact = SAVED_ON_MODEL(model=title, text=rest)
    if rest.startswith(of_age := f", age {note.age}: "):
        parts = re.split(r"(?<=\.) ", rest.removeprefix(of_age), maxsplit=1)
        remark = sentences(*(AS_SAVED(text=part) for part in parts))
        fact = ON_FIT_OF_AGES(model=title, ages=[note.age], remark=remark)
    return note.model_copy(update={"facts": {"text": fact}})
