"""Every figure stays on its canvas, with its labels apart, whatever the stock."""

import inspect
import re
from itertools import combinations

import pytest
from PIL import Image

from figure_marks import layout_faults
from reportgen.figures import available
from reportgen.figures.drawing.axis import Axis, from_zero, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_points, label_right
from reportgen.figures.drawing.marks import Label, Style
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.registry import FIGURES, lay_out
from reportgen.language.language import ENGLISH

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning:reportgen")
# Figures of other subjects, or that need options, are checked with those subjects.
OF_A_RESULT = {
    name: inspect.signature(figure).parameters
    for name, figure in FIGURES.items()
    if [p.name for p in inspect.signature(figure).parameters.values() if p.default is p.empty]
    == ["language", "result"]
}


def faults(result):
    """Of every figure, for the final forecast and for the second model."""
    assert len(OF_A_RESULT) > 30
    found = []
    for name, parameters in OF_A_RESULT.items():
        models = result.models[1:2] if "model" in parameters else ()
        for options in [{}, *({"model": model.spec} for model in models)]:
            if sheet := lay_out(name, result, **options):
                found += [f"{name} {options}: {fault}" for fault in layout_faults(sheet)]
                if not re.search(r"\w", sheet.alt) or re.search(r"\b(nan|inf|None)\b", sheet.alt):
                    found.append(f"{name} {options}: the alt text is '{sheet.alt}'")
    return found


@pytest.mark.parametrize(
    "fixture", ["ensemble_result", "appendix_a_result", "best_by_age_result", "totals_result"]
)
def test_published_stocks_are_laid_out_cleanly(request, fixture):
    assert faults(request.getfixturevalue(fixture)) == []


@pytest.mark.parametrize("name", ["eight-years", "constant-age", "true-zeros", "year-not-surveyed"])
def test_awkward_stocks_are_laid_out_cleanly(awkward_result, name):
    assert faults(awkward_result(name)) == []


def test_extreme_stocks_are_laid_out_cleanly(extreme_result):
    assert faults(extreme_result) == []


def blank(**room):
    return Sheet(ENGLISH, [Frame(Axis(0, 1), Axis(0, 1))], alt="", height=100, **room)


def test_the_check_sees_overlapping_and_clipped_labels():
    sheet = blank()
    sheet.panels[0].labels += [Label("one", 99, 50), Label("two", 104, 53), Label("edge", 460, 50)]
    assert layout_faults(sheet) == ["'edge' is clipped", "'one' overlaps 'two'"]


def test_callouts_of_nearly_one_value_move_apart_and_keep_their_order():
    sheet = blank(right=60)
    label_right(sheet.panels[0], [Callout(n / 1000, f"label {n}") for n in (1, 3, 0, 2)])
    downwards = sorted(sheet.panels[0].labels, key=lambda label: label.y)
    assert [label.text for label in downwards] == ["label 3", "label 2", "label 1", "label 0"]
    assert layout_faults(sheet) == []


def test_crowded_point_labels_are_thinned_and_the_first_is_kept():
    sheet = blank()
    label_points(sheet.panels[0], [(0.5, 0.5, str(year)) for year in range(2000, 2020)])
    kept = [label.text for label in sheet.panels[0].labels]
    assert kept[0] == "2000"
    assert len(kept) < 20
    assert layout_faults(sheet) == []


def test_a_point_label_takes_the_side_that_no_line_crosses():
    (panel,) = blank().panels
    panel.upright(0.52, Style("#000000"))
    label_points(panel, [(0.5, 0.5, "2015")])
    assert panel.labels[0].box.right < panel.x.at(0.5)


@pytest.mark.parametrize("years", [1, 2, 8, 16, 70])
@pytest.mark.parametrize("length", [70, 130, 420])
def test_year_ticks_are_whole_years_within_the_data(years, length):
    span = range(2020 - years, 2020)
    ticks = whole_numbers(span).ticks(ENGLISH, length, upright=False)
    assert len(ticks) >= min(years, 2)
    assert all(value in span and text == str(int(value)) for value, text in ticks)


@pytest.mark.parametrize(
    ("most", "labels"),
    [
        (0.4, ["0", "0.1", "0.2", "0.3", "0.4"]),
        (40, ["0", "10", "20", "30", "40"]),
        (40_000, ["0", "10,000", "20,000", "30,000", "40,000"]),
        (40e6, ["0", "10 M", "20 M", "30 M", "40 M"]),
        (2e6, ["0", "0.5 M", "1.0 M", "1.5 M", "2.0 M"]),
    ],
)
def test_fish_ticks_suit_the_size_of_the_run(most, labels):
    assert [text for _, text in from_zero([most]).ticks(ENGLISH, 100, upright=True)] == labels


@pytest.mark.parametrize("height", [2.3, 3.4])
def test_history_is_as_tall_as_asked(ensemble_result, height):
    assert lay_out("history", ensemble_result, height=height).height == pytest.approx(
        72 * height, abs=1
    )


def test_figures_with_nothing_to_show_say_so(appendix_a_result, totals_result, simulated):
    one_model = ["intervals", "model_errors", "model_spread"]
    no_inputs = ["covariates", "predictors", "goal_regions", "effects", "influence", "intercept"]
    assert not any(available(name, appendix_a_result) for name in one_model + no_inputs)
    assert not any(available(name, totals_result) for name in ["history_by_age", "composition"])
    no_hindcasts = ["hindcast_panels", "hindcast_scatter", "bias", "coverage", "calibration"]
    assert not any(available(name, simulated("three years")) for name in no_hindcasts)
    assert all(available(name, appendix_a_result) for name in ["history", "hindcast_panels"])


def in_grey(style):
    """A style's form, and its lightness from 0 to 255."""
    form = style.marker, style.dash, bool(style.stroke), bool(style.fill)
    colour = style.fill if style.fill and style.fill != "#FFFFFF" else style.stroke
    return form, Image.new("RGB", (1, 1), colour).convert("L").getpixel((0, 0))


def test_no_two_things_in_a_key_differ_by_colour_alone(ensemble_result, simulated):
    alike = set()
    for result in (ensemble_result, simulated("twelve ages, seventy years")):
        for name in OF_A_RESULT:
            key = sheet.key if (sheet := lay_out(name, result)) else ()
            for (one, first), (other, second) in combinations(key, 2):
                (form, grey), (other_form, other_grey) = in_grey(first), in_grey(second)
                if form == other_form and abs(grey - other_grey) < 20:
                    alike.add((name, one, other))
    assert alike == set()
