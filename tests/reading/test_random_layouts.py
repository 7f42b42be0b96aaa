"""Simulated stocks in layouts drawn at random: each file is read exactly, or refused."""

import csv
import io
import random

import pytest

from runsize import InputError, read_stocks

AGE_SETS = (
    ("3", "4", "5"),
    ("2", "3", "4", "5", "6"),
    ("1.1", "1.2", "1.3", "2.2"),
    ("1.2", "2.1"),
)
NAMES = ("Elk", "Sixes River", "NA", "None", "Upper Elk")
STOCK_HEADINGS = ("Stock", "River", "cu_name", "Stocks", "Site", "production_stock_name")
YEAR_HEADINGS = {
    False: ("Return Year", "Run_Year", "retYr", "y_return_year"),
    True: ("Brood Year", "BY", "brood.yr", "the_brood_year"),
}
AGE_HEADINGS = ("Age {}", "AgeClass_{}", "Rec_Age{}", "Sum of Age {}", "Ret{}", "TR{}", "({})")
COUNT_HEADINGS = ("Return", "Count", "num_recruits", "ret", "Estimate", "recruit_abundance")
TOTAL_HEADINGS = ("Total", "total_returns", "Run", "Abundance")


def years_of(age):
    return sum(map(int, age.split("."))) + ("." in age)


class Drawing:
    """One file. `truth` has each count by stock, return year and age."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.ages, self.by_brood = chance.choice(AGE_SETS), chance.random() < 0.5
        self.names = chance.sample(NAMES, chance.choice([2, 3])) if self.maybe() else ["Elk"]
        self.years = range(2024 - chance.randint(6, 16), 2024)
        size = chance.choice([400, 3000, 900_000])
        self.cells = {
            (name, year, age): chance.randint(1, size)
            for name in self.names
            for year in self.years
            for age in self.ages
        }
        self.truth = {
            (name, year + self.by_brood * years_of(age), age): fish
            for (name, year, age), fish in self.cells.items()
        }
        self.spawners = {
            (name, year): chance.randint(1, size)
            for name in self.names
            for year in range(1990, 2030)
        }

    def maybe(self):
        return self.chance.random() < 0.5

    def total(self, name, year):
        return sum(self.cells[name, year, age] for age in self.ages)

    def keys(self):
        """Each column is a heading, and a function of a row's stock, year and perhaps age."""
        pick = self.chance.choice
        year = (pick(YEAR_HEADINGS[self.by_brood]), lambda *row: row[1])
        stock = (pick(STOCK_HEADINGS), lambda *row: row[0])
        remark = (pick(["Notes", "method"]), lambda *row: pick(["weir", "sonar", ""]))
        return [[stock] * (len(self.names) > 1 or self.maybe()), [year], [remark] * self.maybe()]

    def long(self):
        pick, cells = self.chance.choice, self.cells
        ages = [(pick(["Age", "a_age", "total_age", "Euro"]), lambda n, y, a: a)]
        if "." in self.ages[0] and self.maybe():
            ages = [("fwAge", lambda n, y, a: a[0]), ("oAge", lambda n, y, a: a[2])]
        extras = [
            (pick(TOTAL_HEADINGS), lambda n, y, a: self.total(n, y)),
            (pick(["Prop", "Part"]), lambda n, y, a: cells[n, y, a] / self.total(n, y)),
            ("Length", lambda n, y, a: 100 * years_of(a) + y % 9),
        ]
        counts = [(pick(COUNT_HEADINGS), lambda *row: cells[row])]
        return [*self.keys(), ages, counts, *([one] for one in extras if self.maybe())], list(cells)

    def wide(self):
        pick, cells = self.chance.choice, self.cells

        def block(form, value):
            return [(form.format(a), lambda n, y, a=a: value(n, y, a)) for a in self.ages]

        form, total = pick(AGE_HEADINGS), [(pick(TOTAL_HEADINGS), self.total)]
        whole = pick([1, 100])
        shares = block(
            pick([form, "Age {}", "p{}"]), lambda n, y, a: whole * cells[n, y, a] / self.total(n, y)
        )
        rates = block(pick(["ER_Age{}", "Age {} M.S."]), lambda *row: cells[row] % 97 / 100)
        counts = block(form, lambda *row: cells[row])
        females = block(form, lambda *row: cells[row] // 3)
        males = block(form, lambda *row: cells[row] - cells[row] // 3)
        blocks = pick(
            [[counts], [counts, total], [shares, total], [counts, shares], [counts, rates, total],
             [counts, females, males]]
        )  # fmt: skip
        return [*self.keys(), *blocks], [(name, year) for name in self.names for year in self.years]

    def across(self):
        above = ["", "", YEAR_HEADINGS[self.by_brood][0]]
        rows = [
            [name, age, *(self.cells[name, year, age] for year in self.years)]
            for name in self.names
            for age in self.ages
        ]
        return [above, ["Stock", "Age", *self.years], *rows]

    def counts_table(self):
        if self.chance.random() < 0.15:
            return self.across()
        blocks, keys = self.long() if self.maybe() else self.wide()
        self.chance.shuffle(blocks)
        columns = [column for block in blocks for column in block]
        if self.maybe():
            self.chance.shuffle(keys)
        return [[heading for heading, _ in columns], *([f(*k) for _, f in columns] for k in keys)]

    def spawners_table(self):
        names, years = self.chance.sample(self.names, len(self.names)), range(1990, 2030)
        if self.maybe():
            rows = ([year, *(self.spawners[name, year] for name in names)] for year in years)
            return [["Brood Year", *names], *rows]
        if self.maybe():
            return [["Stock", *years], *([n, *(self.spawners[n, y] for y in years)] for n in names)]
        rows = ([name, year, self.spawners[name, year]] for name in names for year in years)
        return [[self.chance.choice(STOCK_HEADINGS), "BY", "Spawners"], *rows]

    def written(self, rows):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=self.chance.choice(",;\t"))
        writer.writerows([["Simulated, by age"], []] * self.maybe() + rows)
        return text.getvalue()


def outcome(seed, write):
    """Whether the file was read. Fails if it was read wrongly."""
    drawing = Drawing(seed)
    counts = write(drawing.written(drawing.counts_table()), "Elk.csv")
    spawners = write(drawing.written(drawing.spawners_table()), "spawners.csv")
    try:
        stocks = read_stocks(counts, with_files=[spawners])
    except InputError:
        return False
    found = {}
    for stock in stocks:
        for row, year in enumerate(stock.years.tolist()):
            for column, age in enumerate(stock.ages):
                if stock.counts[row, column] >= 0:
                    found[stock.name, year, age.label] = stock.counts[row, column]
                parents = drawing.spawners[stock.name, year - years_of(age.label)]
                assert stock.predictors["Spawners"][row, column] == parents, seed
    assert found == pytest.approx(drawing.truth, rel=1e-6), seed
    return True


def test_each_is_read_exactly_or_refused_and_most_are_read(write):
    assert sum(outcome(seed, write) for seed in range(300)) > 280
