"""What the first release promised. A name may be added here, but never changed or taken away."""

import inspect

import pytest

import reportgen
import runsize
from locations import ROOT

PROMISED = {
    runsize: "InputError Region RegionResult Result Stock backtest forecast load_result read_stock "
    "read_stocks",
    reportgen: "OutputError render",
}
PARAMETERS = {
    runsize.read_stock: "source",
    runsize.read_stocks: "source",
    runsize.forecast: "stock models jobs progress",
    runsize.backtest: "stock last",
    runsize.load_result: "path",
    runsize.Result.save: "self path",
    runsize.Result.table: "self name",
    reportgen.render: "result directory reports formats templates paper figures pdfa save_result "
    "jobs progress",
}


@pytest.mark.parametrize("package", PROMISED)
def test_the_public_names_are_those_promised_and_each_is_in_the_manual(package):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert package.__all__ == PROMISED[package].split()
    for name in package.__all__:
        assert getattr(package, name).__name__ == name
        assert f"`{name}" in manual or f"`{package.__name__}.{name}" in manual


@pytest.mark.parametrize("function", PARAMETERS)
def test_parameters_keep_their_names_and_order(function):
    promised = PARAMETERS[function].split()
    assert list(inspect.signature(function).parameters)[: len(promised)] == promised


def test_a_stock_shows_what_was_read(atnarko):
    assert (atnarko.year, atnarko.has_ages) == (2018, True)
    assert [age.label for age in atnarko.ages] == ["3", "4", "5", "6"]
    assert atnarko.counts.shape == (len(atnarko.years), 4)
    assert atnarko.series("4").tobytes() == atnarko.counts[:, 1].tobytes()


def test_a_model_or_age_that_a_result_lacks_is_a_key_error(ensemble_result):
    assert ensemble_result.model("sibling").at("4").age == ensemble_result.final.at("4").age == "4"
    with pytest.raises(KeyError):
        ensemble_result.model("life-cycle")
    with pytest.raises(KeyError):
        ensemble_result.final.at("9")
