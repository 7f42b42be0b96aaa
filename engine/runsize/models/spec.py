"""A SPEC, such as `arima:boxcox` or `naive:years=5`, and the model that it names."""

from functools import lru_cache

from pydantic import ValidationError

from runsize.errors import InputError, Problem
from runsize.models.base import Model
from runsize.models.registry import ALIASES, FAMILIES
from runsize.settings import option_problems, suggestion

_ALIASES = {name.lower(): spec for name, spec in ALIASES.items()}
_SWITCHES = {"true": True, "false": False}


def named_options(model: Model) -> dict[str, bool | int | float | str | None]:
    """The options that its SPEC gives, as the model understood them."""
    return model.model_dump(exclude_unset=True, by_alias=True)


@lru_cache(maxsize=256)
def parse_spec(spec: str) -> Model:
    name, options = _split(spec)
    if name in _ALIASES:
        name, implied = _split(_ALIASES[name])
        options = implied | options
    if name not in FAMILIES:
        hint = suggestion(name, list(FAMILIES))
        raise InputError(Problem(f"There is no model '{spec}'. {hint}", option="models"))
    family = FAMILIES[name]
    known = [field.alias or key for key, field in family.model_fields.items()]
    try:
        model = family.model_validate({key: _typed(value) for key, value in options.items()})
    except ValidationError as error:
        texts = [problem.text for problem in option_problems(error, known)]
    else:
        # Pydantic would take a bare `years` as the number 1.
        texts = [
            f"The option '{key}' needs a value, as in {key}=5."
            for key, value in options.items()
            if value is None and getattr(model, key.replace("-", "_")) is not True
        ]
        if not texts:
            return model
    raise InputError(*(Problem(f"In the model '{spec}': {t}", option="models") for t in texts))


def _split(spec: str) -> tuple[str, dict[str, str | None]]:
    name, _, rest = spec.partition(":")
    parts = (part.partition("=") for part in rest.split(",") if part.strip())
    options = {_key(key): value.strip() if equals else None for key, equals, value in parts}
    return _key(name), options


def _key(typed: str) -> str:
    return typed.strip().lower().replace("_", "-")


def _typed(value: str | None) -> str | bool:
    return True if value is None else _SWITCHES.get(value.lower(), value)
