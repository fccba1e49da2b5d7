"""The touch mode in Chromium, through `bci run`."""

import contextlib
import re
import signal
import subprocess

import pytest

from appliance.simulate.touch import TouchUser
from tests.live import BCI, Box, open_page, watch
from tests.waiting import until

pytestmark = pytest.mark.live


@contextlib.contextmanager
def touch_box(folder, browser, *overrides):
    with Box(folder, TouchUser(8).eeg, "mode=touch", *overrides) as box:
        page = browser.new_page(has_touch=True, viewport={"width": 1024, "height": 640})
        page.goto(box.status()["page"])
        page.wait_for_selector(".touch:not(.idle)")
        yield box, page


def middle(page, name):
    key = page.locator(f".key[data-name='{name}']")
    box = until(key.bounding_box)  # there is none while new offers rebuild the board
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_touch_or_a_click_types_once_however_the_hand_shakes(tmp_path, browser):
    with touch_box(tmp_path, browser, "touch.repeat_s=2") as (box, page):
        h, i, o, k = (middle(page, name) for name in "HIOK")
        for _ in range(3):
            page.touchscreen.tap(*h)
        page.mouse.dblclick(*i)
        page.mouse.move(*o)
        page.mouse.down()
        page.mouse.move(*k)
        page.mouse.up()
        page.wait_for_timeout(2100)
        page.touchscreen.tap(*o)
        watch(page, lambda: len(box.typed) >= 4)
        assert box.typed == "HIOO"
        page.touchscreen.tap(*middle(page, "HELP"))
        page.get_by_text("Calling for help").wait_for()
        page.touchscreen.tap(*k)
        watch(page, lambda: box.typed == "HIOOK")


def test_a_touch_that_is_too_short_is_ignored(tmp_path, browser):
    with touch_box(tmp_path, browser, "touch.hold_s=1") as (box, page):
        page.mouse.click(*middle(page, "A"))
        page.mouse.click(*middle(page, "B"), delay=1200)
        watch(page, lambda: box.typed)
        assert box.typed == "B"


def test_a_dwell_needs_movement_each_time_and_can_sleep_and_wake(tmp_path, browser):
    def dwell(name):
        page.mouse.move(*middle(page, name))
        page.wait_for_timeout(1000)

    with touch_box(tmp_path, browser, "touch.dwell_s=0.5") as (box, page):
        dwell("X")  # where the pointer was when the page opened
        dwell("A")
        x, y = middle(page, "A")
        for jitter in (3, -3) * 6:
            page.mouse.move(x + jitter, y + jitter)
            page.wait_for_timeout(100)
        for name in ("MENU", "SLEEP"):
            dwell(name)
        page.mouse.move(512, 200)  # WAKE has come up under the pointer, which has to leave it
        dwell("WAKE")
        page.wait_for_timeout(1000)
        assert "standby" in box.status()["holds"]
        assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(0, 0, 0)"
        dwell("CONFIRM")
        page.wait_for_timeout(1000)
        dwell("Z")
        watch(page, lambda: len(box.typed) >= 2)
        assert box.typed == "AZ"


def test_a_visitor_types_hears_the_voice_and_rings_in_the_demo(browser):
    command = [*BCI, "demo", "--mode", "touch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        try:
            page = open_page(browser, re.search(r"http://[\d.:]+", demo.stdout.readline())[0])
            page.evaluate("said = []; speechSynthesis.speak = ({ text }) => said.push(text); null")
            page.wait_for_selector(".touch:not(.idle)")
            for name in ("H", "I", "SPEAK", "HELP"):
                page.mouse.click(*middle(page, name))
            page.get_by_text("Calling for help").wait_for()
            watch(page, lambda: "hi" in page.evaluate("said"))
        finally:
            demo.send_signal(signal.SIGINT)
        assert demo.stdout.read().splitlines()[-1] == "HI"
    assert demo.returncode == 0
