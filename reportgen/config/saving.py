"""A recipe written as a config."""

from pathlib import Path
from typing import Any

from reportgen.config.keys import key_name
from reportgen.config.recipe import Recipe


def recipe_toml(recipe: Recipe) -> str:
    """A config that gives this recipe again, with only the keys that are not at their defaults.

    Paths are written as the recipe has them. The logo and the Office templates are named as files
    beside the config, and overridden templates as a folder `templates` there.
    """
    import tomli_w

    look = recipe.presentation
    fields: dict[str, Any] = {"data": recipe.data, "group": recipe.group, "date": recipe.date}
    for part in (recipe.reading, recipe.settings, recipe.output, recipe.in_season, look):
        fields |= part.model_dump(exclude_defaults=True)
    fields |= {
        "logo": look.logo and look.logo.name,
        "word_template": look.word_template and look.word_template.name,
        "powerpoint_template": look.powerpoint_template and look.powerpoint_template.name,
        "templates": "templates" if look.templates else None,
    }
    rules = fields.pop("paragraph_rules", {})
    for place in rules.keys() & look.paragraphs.keys():
        rule = {
            "year": rules[place].get("year"),
            "live": None if rules[place].get("live") else False,
        }
        given = {key: value for key, value in rule.items() if value is not None}
        fields["paragraphs"][place] = {"text": look.paragraphs[place], **given}
    if recipe.official_files:
        inline = fields.get("official_forecasts")
        fields["official_forecasts"] = [*recipe.official_files, *([inline] if inline else [])]
    keys = {key_name(name): _plain(value) for name, value in fields.items() if value is not None}
    return tomli_w.dumps(keys, multiline_strings=True)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value.as_posix() if isinstance(value, Path) else value
