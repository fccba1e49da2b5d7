"""The scorer on the real recordings, with default settings. These hold what has been reached."""

import json
import shlex
import subprocess
import sys
from functools import cache

import pytest

from tests.live import BCI, bci
from tests.needs import shared

pytestmark = pytest.mark.xdist_group("speller scores")


@cache
def score(test, *settings):
    command = [sys.executable, shared("tools/score.py"), test, "--bci", shlex.join(BCI)]
    command += [word for setting in settings for word in ("--set", setting)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize(
    ("test", "right", "wrong", "unit", "most", "false"),
    [
        ("keypad", 98, 2, "seconds", 4.1, 1),
        ("matrix", 84, 4, "flashes", 52, 0),
        ("akimpech", 96, 3, "flashes", 43, 0),
        ("transfer", 90, 4, "flashes", 60, 0),
        ("elsewhere", 96, 2, "seconds", 5.0, 1),
    ],
)
def test_the_targets_are_met(test, right, wrong, unit, most, false):
    figures = score(test)
    assert figures["right_pct"] >= right
    assert figures["wrong_pct"] <= wrong
    assert figures[unit] <= most
    assert figures["false"] <= false


@pytest.mark.parametrize(("test", "language"), [("akimpech", "es"), ("matrix", "en")])
def test_language_saves_flashes_at_the_cost_of_one_error_at_most(test, language):
    without, with_it = score(test), score(test, f"speller.language={language}")
    assert with_it["flashes"] < without["flashes"]
    assert round((with_it["wrong_pct"] - without["wrong_pct"]) * without["n"] / 100) <= 1


def test_language_does_nothing_to_a_board_without_letters():
    assert score("keypad", "speller.language=en") == score("keypad")


def test_real_idle_eeg_does_not_wake_the_box_whichever_cell_would(tmp_path):
    bci("calibrate", "--from", shared("data/keypad/H/calibration-1.bdf"), "--state", tmp_path)
    idle = sorted(shared("data/elsewhere").iterdir())
    assert bci("replay", *idle, "--standby", "--json", "--state", tmp_path).stdout == ""
