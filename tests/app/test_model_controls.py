"""Controls come from each model's declared options."""

from typing import ClassVar, Literal

import pytest

from runsize.models.naive import Naive
from runsize.models.registry import FAMILIES
from runsize.models.spec import parse_spec

pytest.importorskip("shiny", reason="the app needs Shiny")
from reportgen.app.fields import Choice, Number, Switch, Words
from reportgen.app.model_fields import family_field, option_fields, spec_of


class Tide(Naive):
    name: ClassVar[str] = "tide"

    moon_phase: Literal["new", "full"] = "new"
    """When the fish `run`."""
    pull: float = 0.5
    gauges: bool | str = True


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_every_option_has_a_control_and_defaults_give_the_bare_name(family):
    fields = option_fields(family, ())
    assert {field.name for field in fields} == set(family.model_fields)
    assert spec_of(family, {field.name: field.default for field in fields}) == family.name


def test_a_new_model_needs_no_change_to_the_app(monkeypatch):
    monkeypatch.setitem(FAMILIES, "tide", Tide)
    assert "tide" in family_field().choices
    fields = {field.label: field for field in option_fields(Tide, ("PDO",))}
    kinds = [type(fields[name]) for name in ("Moon phase", "Pull", "Gauges", "Gauges: only these")]
    assert kinds == [Choice, Number, Switch, Words]
    assert fields["Moon phase"].hint == "When the fish run."

    spec = spec_of(Tide, {"moon_phase": "full", "pull": 0.25, "gauges": False, "geometric": True})
    assert spec == "tide:geometric,moon-phase=full,pull=0.25,gauges=false"
    assert parse_spec(spec).gauges is False
    assert spec_of(Tide, {"gauges": True, "gauges_named": "PDO"}) == "tide:gauges=PDO"
