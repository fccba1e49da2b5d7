"""How boards with pictures, long labels and other scripts look, in Chromium."""

import io

import numpy as np
import pytest
from PIL import Image

from appliance.store.pictures import convert_picture, save_pictures
from tests.care.family import check_page
from tests.live import Box, open_page, watch

pytestmark = pytest.mark.live
LONG = "Could you please turn me a little onto my left side for me?!"


@pytest.fixture
def board(browser, calibrated, colours):
    """A paused speller, whose home board has a white picture and a black one."""
    state, cells = calibrated / "state", []
    for shade in ("white", "black"):
        Image.new("RGB", (64, 64), shade).save(data := io.BytesIO(), "PNG")
        picture = convert_picture(data.getvalue())
        save_pictures(state, {picture.name: picture.data})
        cells.append(f'{{ text = "{shade}", picture = "{picture.name}", colour = "{shade}" }}')
    rows = f'[{", ".join(cells)}, "{LONG}", "مَرحَباً!", "e"], ["f"], ["g"], ["h"]'
    (state / "boards").mkdir()
    (state / "boards/mine.toml").write_text(f"rows = [{rows}]", encoding="utf-8")
    with Box(
        calibrated,
        lambda times: np.zeros((len(times), 8)),
        "boards.home=mine",
        f"screen.colours={colours}",
    ) as box:
        page = open_page(browser, box.status()["page"])
        watch(
            page,
            lambda: page.evaluate("[...document.images].filter((i) => i.naturalWidth).length") == 2,
        )
        box.bci("pause")
        yield page


def luminance(cell):
    return (np.asarray(Image.open(io.BytesIO(cell.screenshot())).convert("L")) / 255).mean()


@pytest.mark.parametrize("colours", ["dark", "light", "yellow"])
def test_no_picture_hides_a_flash_and_every_label_can_be_read(board, colours):
    check_page(board, f"pictures-{colours}")
    for name in ("WHITE", "BLACK"):
        cell = board.locator(f'[data-name="{name}"]')
        before = luminance(cell)
        cell.evaluate("(cell) => cell.classList.add('lit')")
        assert abs(luminance(cell) - before) > 0.5
    size_px, fits = board.get_by_text(LONG).evaluate(
        "(s) => [parseFloat(getComputedStyle(s).fontSize),"
        " s.offsetHeight <= s.parentNode.offsetHeight]"
    )
    assert (size_px >= 17, fits) == (True, True)
    assert board.get_by_text("مَرحَباً!").evaluate("(s) => getComputedStyle(s).direction") == "rtl"
