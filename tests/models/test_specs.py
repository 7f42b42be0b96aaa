import pytest

from runsize import InputError
from runsize.models.spec import parse_spec


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (" Naive : Years = 5 ", "naive:years=5"),
        ("log_power", "log-power"),
        ("arima:boxcox=true,biasadj=false", "arima:boxcox"),
        ("SibRegLogPower", "log-power"),
        ("sibregkalman:years=3", "kalman:scale=raw,years=3"),
        ("SibRegPooledSimple:pool=2", "sibling:pool=2"),
    ],
)
def test_spellings_and_aliases_name_the_same_model(typed, plain):
    assert parse_spec(typed) == parse_spec(plain)


def test_families_with_the_same_options_are_different_models():
    assert parse_spec("arima") != parse_spec("ets")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("arma", "Did you mean 'arima'"),
        ("naive:yeers=5", "Did you mean 'years'"),
        ("naive:years=0", "greater than or equal to 1"),
        ("naive:years", "needs a value"),
        ("glm:family=binomial", "poisson"),
        ("", "There is no model"),
    ],
)
def test_a_bad_spec_says_what_is_wrong(typed, message):
    with pytest.raises(InputError, match=message):
        parse_spec(typed)


@pytest.mark.parametrize("name", ["sibling", "log-power", "glm", "dynamic", "ricker"])
def test_covariates_none_switches_them_off(name):
    assert parse_spec(f"{name}:covariates=None") == parse_spec(f"{name}:covariates=false")
