"""The PNG and the SVG."""

import io
import shutil
import subprocess
import warnings
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image, ImageFilter

from figure_marks import texts
from reportgen.document import palette
from reportgen.figures import available, draw, styles
from reportgen.figures.drawing.axis import from_zero
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.registry import FIGURES, lay_out
from reportgen.language.language import ENGLISH
from runsize.errors import InputError

SVG = "{http://www.w3.org/2000/svg}"
HREF = "{http://www.w3.org/1999/xlink}href"


def picture(png):
    return Image.open(io.BytesIO(png)).convert("RGB")


def test_the_png_has_the_stated_size_at_200_dpi_and_is_small(ensemble_result):
    drawing = draw("history", ensemble_result)
    image = Image.open(io.BytesIO(drawing.png))
    assert drawing.width == 6.5
    assert image.size == (1300, round(200 * drawing.height))
    assert image.info["dpi"] == pytest.approx((200, 200), abs=0.01)
    assert len(drawing.png) < 5e6 / 60


def test_the_png_has_a_white_ground_and_its_bars_where_the_marks_are(ensemble_result):
    image = picture(draw("history", ensemble_result).png)
    (panel,) = lay_out("history", ensemble_result).panels

    def colour(year, fish):
        return image.getpixel([round(at * 200 / 72) for at in (panel.x.at(year), panel.y.at(fish))])

    assert colour(2015, 44_000) == palette.channels(styles.RUN_BAR.fill)
    assert colour(2015, 45_200) == (255, 255, 255)


def test_only_the_formats_asked_for_are_made(ensemble_result):
    assert draw("profile", ensemble_result, formats=("png",)).svg == b""
    assert draw("profile", ensemble_result, formats=("svg",)).png == b""


def test_threads_and_matplotlib_settings_do_not_change_the_bytes(ensemble_result):
    names = ["history", "profile", "intervals", "hindcast_scatter"]
    first = [draw(name, ensemble_result) for name in names]
    theirs = {"font.family": "serif", "text.usetex": True, "path.simplify_threshold": 1.0}
    with matplotlib.rc_context(theirs), ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda name: draw(name, ensemble_result), names * 2)) == first * 2


def test_a_user_s_text_is_literal_and_warns_of_nothing(simulated):
    result = simulated("awkward names")
    with warnings.catch_warnings(action="error"):
        svg = ElementTree.fromstring(draw("covariates", result).svg)
    assert "$SST^2$ <b>&amp; 海面" in svg.find(f"{SVG}title").text
    assert "$PDO$" in texts(lay_out("covariates", result))
    spelt = [[use.get(HREF) for use in g] for g in svg.iter(f"{SVG}g")]
    assert [f"#glyph-b{ord(letter):x}" for letter in "$PDO$"] in spelt


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler is not installed")
def test_the_svg_looks_like_the_png(ensemble_result):
    try:
        import weasyprint
    except OSError:
        pytest.skip("Pango is not installed")
    drawing = draw("history", ensemble_result)
    page = f"<style>@page {{size: 6.5in {drawing.height}in; margin: 0}} body {{margin: 0}}"
    page += f" svg {{position: absolute}}</style>{drawing.svg.decode()}"
    pdf = weasyprint.HTML(string=page).write_pdf()
    command = ["pdftoppm", "-r", "200", "-png", "-singlefile", "-"]
    theirs = picture(subprocess.run(command, input=pdf, capture_output=True, check=True).stdout)
    ours = picture(drawing.png)
    a, b = (
        np.asarray(image.crop((0, 0, 1299, ours.height - 1)).filter(ImageFilter.BoxBlur(4)), float)
        for image in (ours, theirs)
    )
    # Antialiasing alone differs by about 25 of 255, and one missing digit by about 60.
    assert np.abs(a - b).max() < 45


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("histroy", {}, "Did you mean 'history'"),
        ("history", {"modle": "arima"}, "Did you mean 'model'"),
        ("profile", {"model": "arima"}, "It takes none"),
        ("fitted", {"model": "arima:boxcx"}, "Did you mean 'arima:boxcox'"),
    ],
)
def test_a_slip_in_a_template_is_explained(appendix_a_result, name, options, message):
    with pytest.raises(InputError, match=message):
        available(name, appendix_a_result, **options)


def test_drawing_a_figure_with_nothing_to_show_is_explained(appendix_a_result):
    with pytest.raises(InputError, match="has_figure"):
        draw("goal_regions", appendix_a_result)


def test_stacked_ages_differ_from_their_neighbours_in_grey():
    greys = [Image.new("RGB", (1, 1), s.fill).convert("L").getpixel((0, 0)) for s in styles.LAYERS]
    assert np.abs(np.diff(greys)).min() > 50


def test_a_new_figure_of_any_subject_is_one_function_and_one_line(monkeypatch):
    def sizes(_, runs, title):
        return Sheet(ENGLISH, [Frame(from_zero(runs), from_zero(runs))], alt=title, height=72)

    monkeypatch.setitem(FIGURES, "sizes", sizes)
    assert draw("sizes", [3, 5], title="Two runs").alt == "Two runs"
    with pytest.raises(InputError, match="needs the option 'title'"):
        draw("sizes", [3, 5])
