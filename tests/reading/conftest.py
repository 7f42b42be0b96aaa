import csv

import numpy as np
import pytest

from locations import ATNARKO
from runsize.errors import InputError
from runsize.reading.read import read_stock


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes as a data file."""

    def write(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    return lambda content, **options: read_stock(write(content), **options)


@pytest.fixture
def refusal(read):
    def refusal(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return caught.value

    return refusal


@pytest.fixture(scope="session")
def atnarko_counts():
    """Return years from 1990 by ages from 3, read without the code under test."""
    counts = np.full((28, 4), np.nan)
    with ATNARKO.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            counts[int(row["Run_Year"]) - 1990, int(row["Age_Class"]) - 3] = row[
                "Average_Escapement"
            ]
    return counts
