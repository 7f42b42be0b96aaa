"""The project as plain Python: its changes, its history and its config."""

import asyncio
import contextlib
import random
import shutil
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import runsize
from invented_counts import counts, named, revised, unnamed
from locations import SAMPLES
from reportgen.app import options
from reportgen.app.project import judgements, typed
from reportgen.app.project.desk import USUAL_OUTPUT, Desk
from reportgen.app.project.filing import file_as, receive
from reportgen.app.project.saved import counts_csv
from reportgen.config import load_config
from runsize.errors import InputError
from runsize.schema.region import path_key, path_of

HANDWRITTEN = """\
# Agreed at the meeting.
Title = "Outlook"   # As on the cover.
output = "reports/{stock}-{year}"
agency = { en = "Fisheries", fr = "Pêches" }
models = ["naive"]
goal = [5000, 9000]
harvest_rate = 0.2
group = "Bay"

[paragraphs]
closing = "Thanks."

[[stocks]]
# The fence was moved.
data = "both.csv"
stock = "East"
goal = 7000

[[stocks]]
data = 'both.csv'
stock = "West"   # Counted by sonar.
escapement-target = 3000

[[stocks]]
data = "north.csv"

[[stocks]]
stock = "Togiak"
forecast = 900
"""


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "both.csv").write_bytes(named(East=counts(1), West=counts(2)))
    (tmp_path / "north.csv").write_bytes(unnamed(counts(3)))
    (tmp_path / "bay.toml").write_text(HANDWRITTEN, "utf-8")
    return Desk(tmp_path / "bay.toml")


def drop(desk, name, content):
    async def here(task, *arguments):
        return task(*arguments)

    return asyncio.run(receive(desk, {name: content}, here))


def facts(desk):
    """All that decides each stock's numbers and words, as the command line reads the saved file."""
    config, project = load_config(desk.file), desk.project
    found = dict(zip((e.id for e in project.of_kind("outside")), config.outside, strict=True))
    found = {
        id: (one.model_dump(exclude={"group"}), path_key(path_of(one.group)))
        for id, one in found.items()
    }
    for entry, recipe in zip(
        project.of_kind("stock"), config.stocks or config.recipes, strict=True
    ):
        parts = (recipe.reading, recipe.settings, recipe.presentation)
        found[entry.id] = (
            recipe.data,
            recipe.data.read_bytes(),
            path_key(path_of(recipe.group)),
            *(p.model_dump() for p in parts),
        )
    return found


TYPED = [
    (options.GOAL, ["", "100", "200-300", "9-1", "many"]),
    (options.RULE, ["", "40%", "leave 500", "10%; 30% from 9000"]),
    (options.INTERCEPTION, ["", "5%"]),
    (options.GROUP, ["", "Bay", "Bay > Inner", "Sound", "Inner"]),
    (options.YEAR, ["", "2020", "20"]),
    (options.SPECIES, ["", "Chinook"]),
    (options.RANGE[1], ["", "50"]),
]


def act(desk, rng, rivers):
    """Does one thing, and returns the identities of the stocks that it named."""
    project = desk.project
    id = rng.choice(project.of_kind("stock", "outside")).id
    stock, kind = rng.choice(project.of_kind("stock")).id, rng.randrange(12)
    if kind < 4:
        option, texts = rng.choice(TYPED)
        desk.commit("Typing", desk.changed(id, option.changes(rng.choice(texts))))
        return {id}
    if kind == 4:
        changed = rng.choice(
            [
                project.change(stock, {"model": rng.choice([None, ["ets"]])}),
                judgements.override(project, stock, 2023, rng.choice("345"), "Why.", value=5),
                judgements.leave_out(project, stock, rng.randrange(2000, 2020), None, "Why."),
                judgements.comment(
                    project,
                    stock,
                    rng.choice(["summary", "closing"]),
                    rng.choice(["", "a*b"]),
                    2023,
                ),
            ]
        )
        desk.commit("Judging", changed)
        return {stock}
    if kind == 5 and len(project.of_kind("stock")) > 1:
        desk.commit("Removing", project.remove(id))
        return {id}
    if kind == 6:
        rivers.append(counts(100 + len(rivers)))
        drop(desk, "returns.csv", unnamed(rivers[-1]))
    elif kind == 7:
        file, last = project.data(stock), rng.choice([2022, 2023])
        read = runsize.read_stocks(desk.folder / file)
        tables = {
            s.name: revised(
                dict(enumerate(s.counts[:23].astype(int).tolist(), 2000)), rng.randrange(2000, 2020)
            )
            for s in read
        }
        tables = {name: table | {last: table[2022]} for name, table in tables.items()}
        drop(desk, "returns.csv", named(**tables) if len(read) > 1 else unnamed(*tables.values()))
        for arrival in list(desk.waiting):
            file_as(desk, arrival, arrival.meanings[0], stock)
        return {entry.id for entry in project.of_kind("stock") if project.data(entry.id) == file}
    elif kind == 8 and project.groups():
        path, to = (
            rng.choice(project.groups()),
            typed.group(rng.choice(["", "Cove", "Coast > Cove"])),
        )
        desk.commit("Moving", project.move_group(path, tuple(to)))
        return {
            e.id
            for e in project.entries
            if path_key(project.group(e.id))[: len(path)] == path_key(path)
        }
    elif kind == 9 and project.groups():
        goal = options.GOAL.changes(rng.choice(["", "4000"]))
        desk.commit("A group's goal", project.change_group(rng.choice(project.groups()), goal))
    elif kind == 10:
        desk.commit("A title", desk.shared({"title": rng.choice([None, "Runs"])}))
    elif kind == 11:
        desk.commit(
            "Adding", project.add("outside", {"stock": f"Other {project.issued}", "forecast": 9})
        )
    return set()


@pytest.mark.parametrize("seed", range(6))
def test_no_action_changes_a_stock_that_it_did_not_name_and_all_can_be_undone(desk, seed):
    rng, rivers = random.Random(seed), []
    start = before = facts(desk)
    for _ in range(40):
        touched = set()
        with contextlib.suppress(InputError):
            touched = act(desk, rng, rivers)
        after = facts(desk)
        assert {id for id in before if before[id] != after.get(id)} <= touched
        before = after
    assert len(desk.done) > 10 and Desk(desk.file).project.config() == desk.project.config()
    while desk.undo():
        pass
    assert facts(desk) == start
    while desk.redo():
        pass
    assert facts(desk) == before


def test_a_change_touches_only_its_own_line_and_the_first_is_backed_up(desk):
    assert desk.file.read_text("utf-8") == HANDWRITTEN
    desk.commit("Goal", desk.changed("e1", {"goal": 7500}))
    now = desk.file.read_text("utf-8")
    assert "goal = 7500" in now and '{ en = "Fisheries", fr = "Pêches" }' in now
    assert all(line in now for line in HANDWRITTEN.splitlines() if "#" in line)
    [backup] = desk.folder.glob("previous/*/bay.toml")
    assert backup.read_text("utf-8") == HANDWRITTEN


def test_the_config_of_one_stock_stays_plain_and_a_second_stock_takes_nothing_from_it(desk):
    (file := desk.folder / "north.toml").write_text(
        'data = "north.csv"\ngoal = 9  # Ours.\nagency = "Us"\n'
    )
    one = Desk(file)
    one.commit("Goal", one.changed("e1", {"goal": 8}))
    assert file.read_text() == 'data = "north.csv"\ngoal = 8  # Ours.\nagency = "Us"\n'
    drop(one, "south.csv", unnamed(counts(9)))
    recipes = load_config(file).recipes
    assert "goal = 8  # Ours." in file.read_text()
    assert [(r.settings.goal, r.presentation.agency) for r in recipes] == [(8, "Us"), (None, "Us")]


def test_a_change_made_in_an_editor_is_taken_in_and_never_overwritten(desk):
    edited = HANDWRITTEN.replace("[[stocks]]", '[[stocks]]\ndata = "new.csv"\n\n[[stocks]]', 1)
    desk.file.write_text(edited, "utf-8")
    with pytest.raises(InputError, match="changed outside the app"):
        desk.commit("Goal", desk.changed("e1", {"goal": 1}))
    assert desk.catch_up() and desk.project["e1"].table["stock"] == "East"
    assert len(desk.project.entries) == 5 and desk.file.read_text("utf-8") == edited


def test_the_sample_projects_open_as_the_command_line_reads_them(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    configs = list((tmp_path / "samples").rglob("*.toml"))
    assert configs
    for path in configs:
        desk, before = Desk(path), load_config(path)
        desk.commit("Title", desk.shared({"title": "Another"}))
        assert load_config(path) == replace(
            before, project=before.project.model_copy(update={"title": "Another"})
        )


def test_a_stock_may_name_the_cells_of_its_table(desk):
    desk.commit("Cells", desk.changed("e3", {"range": "A1:D20"}))
    assert load_config(desk.file).stocks[2].reading.range == "A1:D20"


def test_a_new_project_says_where_its_reports_go(tmp_path):
    drop(desk := Desk(tmp_path / "project.toml"), "a.csv", unnamed(counts(1)))
    assert tomllib.loads(desk.file.read_text()) == USUAL_OUTPUT | {"data": "data/a.csv"}


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.csv")), ids=lambda path: path.stem)
def test_the_counts_of_a_saved_result_are_written_out_exactly(path, tmp_path):
    stock = runsize.read_stocks(path)[0]
    (copy := tmp_path / "copy.csv").write_bytes(counts_csv(stock))
    again = runsize.read_stock(copy, stock=stock.name)
    for name in ("name", "species", "measure", "year", "ages", "first_year"):
        assert getattr(again, name) == getattr(stock, name)
    for name in ("counts", "covariates", "predictors"):
        np.testing.assert_equal(getattr(again, name), getattr(stock, name))
    assert len(again.companions) == len(stock.companions)


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (typed.span, "12,000 – 15 000", (12000, 15000)),
        (typed.span, "1.5 to 2", (1.5, 2)),
        (typed.span, "", (None, None)),
        (typed.share, "40", 0.4),
        (typed.share, "0.5 %", 0.005),
        (typed.harvest_rule, "Leave 6,000", {"escapement-target": 6000, "harvest-rate": None}),
        (
            typed.harvest_rule,
            "10%; 40% from 500,000",
            {"escapement-target": None, "harvest-rate": [[0, 0.1], [500000, 0.4]]},
        ),
    ],
)
def test_what_is_typed_is_understood(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        *((typed.span, text) for text in ("1,5", "12k", "12000-", "1-2-3", "nan", ".", "-")),
        (typed.share, "0.4"),
        (typed.share, "140%"),
        (typed.harvest_rule, "12000"),
    ],
)
def test_what_could_mean_two_things_is_refused(parse, text):
    with pytest.raises(InputError):
        parse(text)
