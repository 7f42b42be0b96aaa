"""From the options of an update, and the preseason forecast that they name, to its settings."""

from reportgen.config.keys import SeasonKeys
from reportgen.storage.archive import open_result
from reportgen.storage.files import RESULT_NAME
from runsize.assembly.in_season.preseason import given_preseason
from runsize.assembly.in_season.updating import last_count, update
from runsize.in_season.counts import DailyCounts
from runsize.plan import RULE_FIELDS, Plan
from runsize.result.update import Update
from runsize.schema.in_season import UpdateSettings
from runsize.settings import Settings

_GO_TOGETHER = (("goal", "goal_upper"), RULE_FIELDS)


def updated(daily: DailyCounts, keys: SeasonKeys, typed: Settings) -> Update:
    """The goal, harvest rule and level are the preseason forecast's, unless others are given."""
    given, before = None, Settings()
    if path := keys.preseason:
        result = open_result(path / RESULT_NAME if path.is_dir() else path)
        given, before = given_preseason(result, path.name), result.settings
    replaced = set(typed.model_fields_set)
    for fields in _GO_TOGETHER:
        # A new top alone keeps the goal under it. A new goal or rule replaces the old one whole.
        if replaced.intersection(fields) - {"goal_upper"}:
            replaced.update(fields)
    now = before.model_copy(update={name: getattr(typed, name) for name in replaced})
    settings = UpdateSettings(
        as_of=keys.as_of or last_count(daily),
        level=now.level,
        counted_share=keys.counted_share,
        plan=Plan.of(now),
    )
    return update(daily, settings, given)
