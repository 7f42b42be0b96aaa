import csv
import io

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from locations import AWKWARD, SAMPLES
from runsize.errors import InputError
from runsize.reading.read import read_stocks
from runsize.reading.survey import survey

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
COUNTS = st.one_of(st.integers(1, 3_000_000), st.integers(1, 10**7).map(lambda n: n / 100))
SEEDS = [
    path.read_bytes()[:700]
    for path in (SAMPLES / "snake-river-chinook.csv", AWKWARD / "wide-by-brood-year.csv")
]
SPLINTERS = [b",", b";", b"\n", b'"', b"\xff", b"0", b".", b"-", b"Total", b"Age 4", b"Year", b""]


@st.composite
def grids(draw):
    """Simulated counts from 2001 for ages 3 to 5, with gaps between the first and last year."""
    full = st.lists(COUNTS, min_size=3, max_size=3)
    holed = st.lists(st.one_of(COUNTS, st.sampled_from([0, np.nan])), min_size=3, max_size=3)
    # The half fish shows which mark is the decimal one.
    return np.array([[0.5, 1, 2], *draw(st.lists(holed, max_size=6)), draw(full)], dtype=float)


def laid_out(counts, layout, spell):
    cells = {(2001 + row, 3 + age): spell(n) for (row, age), n in np.ndenumerate(counts)}
    if layout == "long":
        rows = [[year, year - age, age, cell] for (year, age), cell in cells.items()]
        return ["Run_Year", "Brood_Year", "Age_Class", "Average_Escapement"], rows
    lag = layout == "Brood Year"
    years = sorted({year - lag * age for year, age in cells})
    rows = [[y, *(cells.get((y + lag * age, age), "") for age in (3, 4, 5))] for y in years]
    return [layout, "Age 3", "Age 4", "Age 5"], rows


@seeded
@given(counts=grids(), data=st.data())
def test_respelling_or_reordering_a_file_changes_nothing(read, counts, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    marks = pick(("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ","), ("'", "."))
    missing, padding = pick("", "NA", "n/a", "#N/A", "."), pick("", " ")

    def spell(number):
        text = f"{number:,.2f}".removesuffix(".00")
        text = text.translate({ord(","): marks[0], ord("."): marks[1]})
        return missing if np.isnan(number) else padding + text + padding

    header, rows = laid_out(counts, pick("long", "Return Year", "Brood Year"), spell)
    header = list(map(pick(str, str.upper, str.lower, lambda h: h.replace("_", " ")), header))
    order = data.draw(st.permutations(range(4)))
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=pick(",", ";", "\t"),
        lineterminator=pick("\n", "\r\n"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
    )
    writer.writerows(pick([], [["Rivière returns, 2001 on"], []]))
    writer.writerows([row[i] for i in order] for row in [header, *data.draw(st.permutations(rows))])
    writer.writerows(pick([], [[], ["* Counts are preliminary"]]))
    stock = read(text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    assert (stock.first_year, stock.year) == (2001, 2001 + len(counts))
    assert_array_equal(stock.counts, counts)


@st.composite
def damaged(draw):
    content = bytearray(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(1, 5))):
        start = draw(st.integers(0, len(content)))
        content[start : start + draw(st.integers(0, 8))] = draw(st.sampled_from(SPLINTERS))
    return bytes(content)


@seeded
@given(content=st.one_of(damaged(), st.binary(), st.binary().map(b"PK\x03\x04".__add__)))
def test_any_bytes_give_stocks_or_our_own_error(write, content):
    path = write(content)
    if survey(path).problems:
        with pytest.raises(InputError):
            read_stocks(path)
    else:
        for stock in read_stocks(path):
            assert stock.counts.shape[1] == len(stock.ages)
            assert np.nanmin(stock.counts) >= 0
