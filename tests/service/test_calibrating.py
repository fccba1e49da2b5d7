"""A calibration never leaves the person without a way out, or without a call for help."""

import pytest

from appliance.modes.gate import Hold
from appliance.simulate.gaze import go_round
from appliance.simulate.story import calibration, wait
from appliance.simulate.switch import hold_long
from tests.stages import wait_for
from tests.users import USERS, in_use


def attend_to_help(stage, person):
    for _ in wait(stage, 30):
        person.meant = "HELP" if "calibration" in stage.holds else None
        yield


def hold_three_times(stage, person):
    person.see = lambda *_: None
    yield from wait(stage, 30)
    for _ in range(3):
        yield from hold_long(stage, person, "left-hand", 7)


def look_round_the_corners(stage, person):
    person.see = lambda *_: None
    yield from go_round(stage, person, clockwise=False)


@pytest.mark.parametrize(
    ("mode", "call"),
    [("speller", attend_to_help), ("switch", hold_three_times), ("gaze", look_round_the_corners)],
)
def test_a_call_is_heard_and_ends_the_calibration(calibrated, mode, call):
    with in_use(mode, calibrated) as stage:
        stage.act("calibrate")
        stage.play(call(stage, stage.user.person))
        assert stage.status()["calling"]
        assert (stage.typed, stage.holds) == ("", set())
        assert stage.status()["profile"]["number"] == 1


@pytest.mark.parametrize("mode", USERS)
def test_following_the_cues_calls_nobody_and_types_nothing(calibrated, mode):
    with in_use(mode, calibrated) as stage:
        stage.play(calibration(stage))
        status = stage.status()
        assert (stage.typed, status["calling"], status["profile"]["number"]) == ("", False, 2)


@pytest.mark.parametrize("mode", ["switch"])
def test_a_calibration_with_no_screen_gives_the_switch_back(calibrated, mode):
    with in_use(mode, calibrated) as stage:
        stage.ports.screen.fault = Hold.NO_PAGE
        stage.act("calibrate")
        stage.wait(110)
        assert "calibration" in stage.holds
        wait_for(stage, lambda: not stage.holds, 15)
        assert "could not go on" in stage.status()["notices"][0]
        stage.wait(5)
        stage.play(stage.user.try_once(stage))
        assert stage.typed == stage.user.key
