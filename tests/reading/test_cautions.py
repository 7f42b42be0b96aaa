import pytest

AGES = "Return Year,Age 3,Age 4"


def warnings(stock):
    return [note.kind for note in stock.notes if note.level == "warning"]


def yearly(headings, *rows):
    return "\n".join([headings, *(f"{2001 + n},{row}" for n, row in enumerate(rows))]) + "\n"


@pytest.mark.parametrize(
    ("kind", "suspect", "sound"),
    [
        (
            "scaled-counts",
            yearly(f"Returns in thousands\n{AGES}", "5,6"),
            yearly(f"Returns in the 2000s, goal 12,000\n{AGES}", "5,6"),
        ),
        (
            "lost-thousands",
            yearly("Run Year,Run", 828, 1.234, 2.5, 910, 12.75),
            yearly("Run Year,Run", 828, 1.234, 2.5, 910, 1275),
        ),
        (
            "likely-code",
            yearly("Run Year,Run,Cov_SST", "5,9.5", "6,-99", "7,11"),
            yearly("Run Year,Run,Cov_Upwelling", "5,-60", "6,-99", "7,11"),
        ),
        (
            "stray-year",
            yearly("Run Year,Run", 5, 6, 7) + "2009,8\n",
            yearly("Run Year,Run", 5, 6, 7) + "2008,8\n",
        ),
        (
            "stray-year",
            yearly(AGES, "5,6", "7,8") + "2030,5,6\n",
            yearly(AGES, "5,6", "7,8") + "2020,5,6\n2021,7,8\n",
        ),
        (
            "stray-year",
            yearly("Brood Year,Age 3,Age 4", "5,6", "7,8") + "2030,5,6\n",
            yearly("Brood Year,Age 3,Age 4", "5,6", "7,8") + "2018,5,6\n2019,7,8\n",
        ),
        (
            "stray-year",
            yearly("Run Year,Run", 5, 6, 7) + "2020,8\n",
            yearly("Run Year,Run,Forecast Year", "5,2021", "6,", "7,") + "2020,8,\n",
        ),
        (
            "total-disagrees",
            yearly(f"{AGES},Total", "100,200,400", "100,200,400"),
            yearly(f"{AGES},Total", "100,200,300", "100,200,310"),
        ),
        (
            "fish-without-age",
            yearly("Return Year,Age 3,Fours,Age 5", "5,6,7"),
            yearly("Return Year,Age 3,%,Age 5", "5,6,7"),
        ),
    ],
    ids=lambda value: value[:16],
)
def test_a_likely_slip_brings_a_warning_and_a_near_miss_does_not(read, kind, suspect, sound):
    assert (warnings(read(suspect)), warnings(read(sound))) == ([kind], [])


@pytest.mark.parametrize(("third", "expected"), [(11, ["summed-total"]), (12, [])])
def test_adding_a_total_to_its_parts_brings_a_warning(read, third, expected):
    stock = read(f"Run Year,Run\n2001,5\n2001,6\n2001,{third}\n", sum_duplicates=True)
    assert warnings(stock) == expected
