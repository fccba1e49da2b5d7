import re
import signal
import subprocess

import pytest

from tests.live import BCI, open_page

pytestmark = pytest.mark.live


def test_the_games_meters_are_tall_and_alike(browser):
    command = [*BCI, "demo", "--mode", "switch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        try:
            found = (re.search(r"http://[\d.:]+", line) for line in demo.stdout)
            page = open_page(browser, next(filter(None, found))[0])
            page.wait_for_selector(".steering .tube")
            left, right = (tube.bounding_box()["height"] for tube in page.locator(".tube").all())
            assert left == right > page.viewport_size["height"] / 3
        finally:
            demo.send_signal(signal.SIGINT)
            demo.stdout.read()
