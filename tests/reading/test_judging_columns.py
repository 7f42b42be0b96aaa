"""Columns are judged by what they hold, and each offered cure works. Counts are invented."""

import shlex

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from runsize import InputError, read_stocks

YEARS, AGES = range(2005, 2017), (3, 4, 5)


def fish(year, age, stock=0):
    return 100 * age + 37 * (year % 7) * (age - 2) + 5 * (year % 11) + 1000 * stock


def total(year):
    return sum(fish(year, age) for age in AGES)


COUNTS = np.array([[fish(year, age) for age in AGES] for year in YEARS], dtype=float)


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def long(header, cells):
    return table(header, [(y, a, *cells(y, a)) for y in YEARS for a in AGES])


def wide(header, *blocks, beside=lambda year: ()):
    return table(header, [(y, *beside(y), *(b(y, a) for b in blocks for a in AGES)) for y in YEARS])


def by(header, values):
    rows = [(v, y, a, fish(y, a, n)) for n, v in enumerate(values) for y in YEARS for a in AGES]
    return table(f"{header},Return Year,Age,Return", rows)


def share(year, age):
    return fish(year, age) / total(year)


def kinds(stock, level=None):
    return {note.kind for note in stock.notes if level in (None, note.level)}


SAME_COUNTS = {
    "total and unnamed parts": long("Return Year,Age,Run,Est", lambda y, a: (total(y), fish(y, a))),
    "total, share and parts": long(
        "Return Year,Age,Total,Prop,N", lambda y, a: (total(y), share(y, a), fish(y, a))
    ),
    "total and shares down": long(
        "Return Year,Age,Escapement,Part", lambda y, a: (total(y), share(y, a))
    ),
    "percent signs down": long(
        "Return Year,Age,Escapement,Part", lambda y, a: (total(y), f"{100 * share(y, a)}%")
    ),
    "percentages across": wide(
        "Return Year,Run,Age 3,Age 4,Age 5",
        lambda y, a: 100 * share(y, a),
        beside=lambda y: [total(y)],
    ),
    "headed shares across": wide("Return Year,Run,p3,p4,p5", share, beside=lambda y: [total(y)]),
    "prefix beside a total": wide("Return Year,Run,TR3,TR4,TR5", fish, beside=lambda y: [total(y)]),
    "the same ages as shares": wide("Return Year,3,4,5,3,4,5", share, fish),
    "counts after plain shares": wide("Return Year,Age 3,Age 4,Age 5,Rec3,Rec4,Rec5", share, fish),
    "lengths": wide(
        "Return Year,Len_Age3,Len_Age4,Len_Age5,Ret_3,Ret_4,Ret_5", lambda y, a: 200 * a, fish
    ),
    "hatchery, wild and both": wide(
        "Return Year," + ",".join(f"{k} Age {a}" for k in ("All", "Hatch", "Wild") for a in AGES),
        fish,
        lambda y, a: 70,
        lambda y, a: fish(y, a) - 70,
    ),
    "years across": table(
        "Age / Return Year," + ",".join(map(str, YEARS)) + ",Mean",
        [(f"Age {a}", *(fish(y, a) for y in YEARS), 7) for a in AGES],
    ),
    "years across, labels last": table(
        ",".join(map(str, YEARS)) + ",Return Year",
        [(*(fish(y, a) for y in YEARS), f"Age {a}") for a in AGES],
    ),
    "years across, latest first": table(
        ",,Return Year\nStock,Age," + ",".join(map(str, YEARS[::-1])),
        [("Elk" * (a == 3), a, *(fish(y, a) for y in YEARS[::-1])) for a in AGES],
    ),
}


@pytest.mark.parametrize("layout", SAME_COUNTS)
def test_the_counts_are_found_by_what_the_columns_hold(read, layout):
    stock = read(SAME_COUNTS[layout])
    assert_allclose(stock.counts, COUNTS, rtol=1e-8)
    assert (stock.first_year, kinds(stock, "warning")) == (2005, set())


def test_districts_that_add_up_to_the_run_are_not_ages(read):
    stock = read(wide("Year,Run,Area 3,Area 4,Area 5", fish, beside=lambda y: [total(y)]))
    assert_array_equal(stock.counts[:, 0], COUNTS.sum(axis=1))


def test_the_measure_picks_one_block_of_several(read):
    blocks = (fish, lambda y, a: 9, lambda y, a: fish(y, a) + 9)
    content = wide(",Females,,,Males,,,Both,,\nReturn Year" + ",Age 3,Age 4,Age 5" * 3, *blocks)
    assert_array_equal(read(content, measure="females").counts, COUNTS)
    assert_array_equal(read(content).counts, COUNTS + 9)


def test_a_broods_escapement_is_its_spawners_and_not_each_ages_count(read):
    stock = read(long("Brood Year,Age,Escapement,Recruits", lambda y, a: (y, fish(y, a))))
    assert stock.series("4")[1] == fish(2005, 4)
    assert stock.predictors["Escapement"][2].tolist() == [2007, 2006, 2005]


@pytest.mark.parametrize("heading", ["Stocks", "CUnm", "production_stock_name", "Site", "Gewässer"])
def test_what_tells_repeated_rows_apart_is_the_stock(write, heading):
    elk, sixes = read_stocks(write(by(heading, ["Elk", "Sixes"])))
    assert (elk.name, sixes.name) == ("Elk", "Sixes")
    assert_array_equal(sixes.counts, COUNTS + 1000)


@pytest.mark.parametrize("name", ["NA", "None", "null"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_stock_may_be_named_with_a_word_for_nothing(write, name, order):
    stocks = read_stocks(write(by("Stock", ["Elk", name][::order])), sum_duplicates=True)
    assert [stock.name for stock in stocks] == ["Elk", name][::order]
    assert_array_equal(stocks[0].counts, COUNTS)


def test_a_row_or_two_without_a_stock_join_the_one_above_with_a_warning(read):
    stock = read(by("Stock", ["Elk"]) + "NA,2017,3,5\n")
    assert "stock-not-named" in kinds(stock, "warning")


BLOCK = wide("Return Year,Age 3,Age 4,Age 5", fish)


@pytest.mark.parametrize("form", ["{}", "Stock: {}"])
def test_the_same_years_under_two_titles_are_two_stocks(write, form):
    other = wide("Return Year,Age 3,Age 4,Age 5", lambda y, a: fish(y, a, 1))
    content = f"{form.format('Elk')}\n{BLOCK}\n{form.format('Sixes')}\n{other}"
    elk, sixes = read_stocks(write(content))
    assert (elk.name, sixes.name) == ("Elk", "Sixes")
    assert_array_equal(sixes.counts - elk.counts, np.full(COUNTS.shape, 1000))


@pytest.mark.parametrize(
    ("rows", "options"), [("2017,1,2,3\n2018,4,5,6\n", {}), (BLOCK, {"sum_duplicates": True})]
)
def test_rows_under_two_titles_never_merge_without_a_word(read, rows, options):
    assert "title-among-rows" in kinds(read(f"Elk\n{BLOCK}Sixes\n{rows}", **options), "warning")


PINKS = "Stock,Species,Brood Year,Escapement,Recruits\n" + "".join(
    f"{name},{species},{year},{year - 1000},{total(year)}\n"
    for name, species in (("Elk", "Pink"), ("Sixes", "Chum"))
    for year in YEARS
)


def test_a_brood_table_without_ages_serves_for_pink_salmon(read):
    stock = read(PINKS, stock="Elk")
    assert (stock.first_year, stock.ages[0].label, stock.year) == (2007, "2", 2019)
    assert_array_equal(stock.counts[:, 0], COUNTS.sum(axis=1))
    assert stock.predictors["Escapement"][0, 0] == 1005


def test_a_fault_in_a_table_of_years_across_is_placed_as_in_the_file(refusal, read):
    content = "Return Year,2001,2002,2003,2004\nAge 3,5,6,7,8\nAge 4,9,{},11,12\n"
    [problem] = refusal(content.format("ten")).problems
    assert (problem.line, problem.column) == (3, "C")
    assert "(column C)" in read(content.format("-")).notes[0].text


def options_of(flags):
    words, options = shlex.split(flags), {}
    for place, word in enumerate(words):
        if word == "--sum-duplicates":
            options["sum_duplicates"] = True
        elif word in ("--column", "--where"):
            key = "columns" if word == "--column" else "where"
            options.setdefault(key, []).append(words[place + 1])
        elif word.startswith("--"):
            options[word[2:]] = words[place + 1]
    return options


@pytest.mark.parametrize(
    ("content", "offered", "withheld"),
    [
        (by("Origin", ["Hatchery", "Wild"]), ["--where Origin=Hatchery", "--sum-duplicates"], ""),
        (by("Week", [1, 2, 3]), ["--sum-duplicates"], ""),
        (
            table(
                "Sex,Return Year,Run",
                [(s, y, k * y) for s, k in (("F", 1), ("M", 2), ("Both", 3)) for y in YEARS],
            ),
            ["--where Sex=Both"],
            "--sum-duplicates",
        ),
        (
            by("Stock,Timing", ["Elk,Spring", "Elk,Fall"]),
            ["--column stock=Stock --column stock=Timing"],
            "--sum-duplicates",
        ),
        (
            long("Return Year,Age,Run,A,B", lambda y, a: (y, fish(y, a), -1)),
            ['--measure "A"'],
            '--measure "',
        ),
        (
            wide("Return Year" + ",Age 3,Age 4,Age 5" * 2, fish, lambda y, a: y),
            ["--column ignore=E --column ignore=F --column ignore=G"],
            "",
        ),
        (
            wide(
                "Brood Year,Catch Age3,Catch Age4,Catch Age5,Rec3,Rec4,Rec5", lambda y, a: y, fish
            ),
            ['--measure "Catch"', '--measure "Rec"'],
            "",
        ),
        (BLOCK + "\nYear,PDO,SST\n2003,1,2\n", ['--range "A1:D13"'], ""),
        (PINKS, ['--stock "Sixes" --column age:4=Recruits'], ""),
        (
            "Saison,Poissons\n2001,5\n2002,6\n",
            ["--column return-year=Saison --column count=Poissons"],
            "brood-year=",
        ),
        ("2001,5\n2002,6\n", ["--column return-year=A --column count=B"], "brood-year="),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_cure_is_offered_first_once_and_only_if_it_works(write, content, offered, withheld):
    with pytest.raises(InputError) as caught:
        read_stocks(write(content))
    rest = str(caught.value)
    for flags in offered:
        assert flags in caught.value.problems[0].text and rest.count(flags) == 1
        assert read_stocks(write(content), **options_of(flags))
        rest = rest.replace(flags, "")
    assert not withheld or withheld not in rest


def test_a_total_with_no_counts_by_age_is_refused(refusal):
    error = refusal(long("Return Year,Age,Run", lambda y, a: [total(y)]))
    assert "same number on each age's row" in str(error) and "--measure" not in str(error)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (wide("Return Year,Escapement,3,4,5", fish, beside=lambda y: [90 * y]), "total-disagrees"),
        (table("Year,Spawners,Recruits", [(y, 5, y) for y in YEARS]), "guessed-year-kind"),
        (
            table("Return Year,Run,3,4", [(y, y, 0.3, 0.7 - 0.2 * (y == 2010)) for y in YEARS]),
            "total-disagrees",
        ),
    ],
    ids=["ages of a sample", "recruits by year", "shares that fall short"],
)
def test_counts_that_may_not_be_what_they_seem_bring_a_warning(read, content, kind):
    assert kinds(read(content), "warning") == {kind}


def test_hatchery_and_wild_columns_add_up_as_the_message_says(read, refusal):
    header = "Return Year,H_Age3,H_Age4,H_Age5,W_Age3,W_Age4,W_Age5"
    content = wide(header, lambda y, a: y % 9, lambda y, a: fish(y, a) - y % 9)
    flags = str(refusal(content)).rpartition("add them up with")[2].removesuffix(".")
    assert_array_equal(read(content, **options_of(flags)).counts, COUNTS)
