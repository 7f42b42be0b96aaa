import hashlib
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from locations import ATNARKO, FIELD, SAMPLES, needs_field_files
from runsize.errors import InputError
from runsize.reading.read import read_stock, read_stocks
from runsize.stock.age import Age

TABLES = FIELD.parent / "tables"
TAKU = FIELD / "taku-sockeye-2025.csv"
LONG_FILES = [
    path
    for path in sorted(SAMPLES.glob("*.csv")) + sorted(set(FIELD.glob("*.csv")) - {TAKU})
    if b"Stock_Abundance" in path.read_bytes()[:500]
]


@pytest.mark.parametrize("path", LONG_FILES, ids=lambda path: path.stem)
def test_every_number_lands_where_pandas_finds_it(path):
    frame = pd.read_csv(path, dtype={"Age_Class": str})
    frame["Age_Class"] = frame.get("Age_Class", "Total")
    counts = "Average_" + frame["Stock_Abundance"][0].replace(" ", "_")
    for stock in read_stocks(path):
        rows = frame[frame["Stock_Name"].ffill() == stock.name]
        rows = rows[(rows["Age_Class"] != "Total") == stock.has_ages]
        grids = {counts: stock.counts}
        grids |= {f"Cov_{name}": grid for name, grid in stock.covariates.items()}
        grids |= {n if n in rows else f"Pred_{n}": grid for n, grid in stock.predictors.items()}
        assert set(rows.filter(regex="^Cov_|^Pred_|Spawners").dropna(axis=1, how="all")) == (
            set(grids) - {counts}
        )
        for column, grid in grids.items():
            table = rows.pivot(index="Run_Year", columns="Age_Class", values=column)
            table = table.reindex(index=stock.years, columns=[age.label for age in stock.ages])
            assert_allclose(grid, table, rtol=1e-14)
            assert np.isfinite(grid).sum() == rows[column].count()


@needs_field_files
def test_taku_explains_its_repeated_rows_and_then_agrees_with_its_brood_table():
    with pytest.raises(InputError, match=r"life histories.*--sum-duplicates"):
        read_stock(TAKU)
    summed = read_stock(TAKU, sum_duplicates=True)
    table = read_stock(TABLES / "taku-brood-table.csv", pool_ages=True)
    assert (table.ages, table.first_year, table.year) == (summed.ages, 1984, 2025)
    expected = summed.before(2025).counts.copy()
    # The agency typed 1 for 0 in the brood table alone, at age 2 from 2019 to 2022.
    expected[2019 - 1984 : 2023 - 1984, 0] += 1
    assert_allclose(table.before(2025).counts, expected, rtol=1e-8)
    assert np.isnan(table.counts[2025 - 1984 :]).all()


@needs_field_files
def test_the_columbia_table_agrees_with_the_long_file():
    wide = read_stock(TABLES / "columbia-returns-by-age.csv", stock="okanagan")
    long = read_stock(FIELD / "columbia-subbasins-2026.csv", stock="Okanagan")
    assert [other.name for other in wide.companions] == ["Bonneville", "Wenatchee"]
    assert_array_equal(wide.series(Age("2.2")), long.series(Age("2.2"))[:-1])
    assert "2003" in wide.notes[0].text
    assert "2004" in wide.notes[0].text


def test_the_source_is_the_name_and_hash_of_the_file():
    source = read_stock(str(ATNARKO)).source
    assert source.file == "atnarko-chinook.csv"
    assert source.sha256 == hashlib.sha256(ATNARKO.read_bytes()).hexdigest()


def test_a_csv_is_read_without_a_heavy_library():
    program = (
        "import sys; from runsize.reading.read import read_stock; read_stock(sys.argv[1]);"
        "sys.exit(bool({'pandas', 'openpyxl', 'scipy'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", program, str(ATNARKO)], check=True)
