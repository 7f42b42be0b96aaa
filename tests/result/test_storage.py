import json
import subprocess
import sys

import pytest

import runsize
from locations import ROOT
from runsize import InputError
from runsize.assembly.forecasting import forecast_with
from runsize.assembly.stock_data import embedded_stock
from runsize.result.storage import result_bytes


@pytest.fixture
def saved(ensemble_result, tmp_path):
    ensemble_result.save(tmp_path / "result.json")
    return tmp_path / "result.json"


def test_a_result_comes_back_whole(ensemble_result, saved):
    assert runsize.load_result(saved) == ensemble_result
    assert saved.stat().st_size < 2_000_000
    assert str(ROOT) not in saved.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_survives_notepad(ensemble_result, saved, encoding):
    saved.write_text(saved.read_text(encoding="utf-8"), encoding=encoding)
    assert runsize.load_result(saved) == ensemble_result


def test_the_embedded_data_give_the_result_again(ensemble_result):
    again = forecast_with(embedded_stock(ensemble_result.stock), ensemble_result.settings)
    assert (again.final, again.models) == (ensemble_result.final, ensemble_result.models)


def test_a_fixed_date_gives_the_same_bytes(atnarko, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    first, second = (runsize.forecast(atnarko, "naive", interval="meboot") for _ in range(2))
    assert result_bytes(first) == result_bytes(second)
    assert first.date.isoformat() == "1970-01-02"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a saved result"),
        (b"Year,Run\n2001,5", "not a saved result"),
        (b"\xff\x00\x13", "not a saved result"),
        (b"[" * 100_000, "not a saved result"),
        (b'{"schema_version": 1, "da', "cut short at line 1"),
        (b'{"schema_version": 1}', "damaged at date"),
        (b'{"schema_version": 99}', "newer release"),
    ],
    ids=range(7),
)
def test_other_files_get_a_clear_message(tmp_path, content, message):
    (tmp_path / "result.json").write_bytes(content)
    with pytest.raises(InputError, match=f"result.json: .*{message}"):
        runsize.load_result(tmp_path / "result.json")


@pytest.mark.parametrize(
    "damage",
    [
        lambda fields: fields["models"].pop(0),
        lambda fields: fields["final"]["forecasts"].pop(),
        lambda fields: fields["stock"]["ages"][0]["counts"].pop(),
        lambda fields: fields["final"]["forecasts"][0]["hindcasts"]["years"].pop(),
    ],
)
def test_parts_that_do_not_fit_together_are_refused(saved, damage):
    fields = json.loads(saved.read_bytes())
    damage(fields)
    saved.write_text(json.dumps(fields))
    with pytest.raises(InputError, match="damaged"):
        runsize.load_result(saved)


def test_a_failed_save_leaves_the_earlier_file_whole(totals_result, saved, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        totals_result.save(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def test_the_published_schema_is_current():
    """`make schema` rewrites it."""
    published = json.loads((ROOT / "docs" / "result.schema.json").read_bytes())
    assert published == runsize.Result.model_json_schema()


def test_loading_a_result_loads_no_model(saved):
    script = (
        "import runsize, sys; runsize.load_result(sys.argv[1]);"
        "assert not {'numba', 'runsize.models', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, saved], check=True)


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("forecasts", "stock model age year description point p10 p25 p50 p75 p90"),
        ("hindcasts", "stock model age year actual forecast"),
        ("measures", "stock model age n mre mae mpe mape mase rmse bias"),
        ("ranks", "stock model age average_rank"),
        ("profile", "stock threshold p_at_most p_above p_between"),
        ("weights", "stock model age weight"),
    ],
)
def test_tidy_tables_begin_with_their_public_columns(ensemble_result, name, columns):
    table = ensemble_result.table(name)
    assert " ".join(table.columns).startswith(columns)
    assert len(table)


def test_a_stock_without_ages_has_one_row_for_each_model(totals_result):
    table = totals_result.table("forecasts")
    assert set(table.age) == {"Total"}
    assert table.model.tolist() == [*(model.spec for model in totals_result.models), "final"]
