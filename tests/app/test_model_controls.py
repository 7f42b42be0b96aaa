"""Controls come from each model's declared options."""

from typing import ClassVar, Literal

import pytest

import runsize
from locations import ATNARKO, SAMPLES
from runsize.models.naive import Naive
from runsize.models.registry import FAMILIES
from runsize.models.spec import parse_spec

pytest.importorskip("shiny", reason="the app needs Shiny")

from reportgen.app.model_fields import families, in_play, option_fields, spec_of


class Tide(Naive):
    name: ClassVar[str] = "tide"

    moon_phase: Literal["new", "full"] = "new"
    """When the fish `run`."""
    pull: float = 0.5
    gauges: bool | str = True


@pytest.fixture(scope="module")
def pink():
    return runsize.read_stock(SAMPLES / "simulated-pink-spawners.csv")


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_every_option_has_a_control_and_defaults_give_the_bare_name(family):
    fields = option_fields(family, runsize.read_stock(ATNARKO))
    assert {field.name for field in fields} == set(family.model_fields)
    assert spec_of(family, {field.name: field.default for field in fields}) == family.name


def test_a_new_model_needs_no_change_to_the_app(monkeypatch, pink):
    monkeypatch.setitem(FAMILIES, "tide", Tide)
    assert "tide" in families()
    fields = {field.label: field for field in option_fields(Tide, pink)}
    kinds = [fields[name].widget for name in ("Moon phase", "Pull", "Gauges", "Gauges: only these")]
    assert kinds == ["select", "text", "switch", "text"]
    assert fields["Pull"].parse("0.25") == 0.25
    assert fields["Moon phase"].hint == "When the fish run."

    spec = spec_of(Tide, {"moon_phase": "full", "pull": 0.25, "gauges": False, "geometric": True})
    assert spec == "tide:geometric,moon-phase=full,pull=0.25,gauges=false"
    assert parse_spec(spec).gauges is False
    assert spec_of(Tide, {"gauges": True, "gauges_named": "PDO"}) == "tide:gauges=PDO"


@pytest.mark.parametrize("typed", ["PDO+SST", "PDO, SST", "PDO ; SST,"])
def test_a_list_may_be_typed_with_commas(typed):
    assert spec_of(Tide, {"gauges": True, "gauges_named": typed}) == "tide:gauges=PDO+SST"


def test_a_list_is_offered_only_while_its_switch_is_on(pink):
    fields = option_fields(Tide, pink)
    on, off = ({f.name for f in in_play(fields, lambda _, v=value: v)} for value in (True, False))
    assert on - off == {"gauges_named"}


def test_predictors_and_covariates_are_each_suggested_in_their_own_box(pink):
    fields = {field.name: field for field in option_fields(FAMILIES["ricker"], pink)}
    assert tuple(fields["predictor"].choices) == tuple(pink.predictors) != ()
    assert tuple(fields["covariates_named"].choices) == tuple(pink.covariates) != ()
