import numpy as np
import pytest

from appliance.inputs.motor.calibration import verdict
from appliance.inputs.motor.task_score import TaskScore
from appliance.selection.press.false_rate import FalseRate


def standby(rate, per_min, minutes, start_s=0):
    steps = np.arange(480 * minutes)
    for step in steps:
        rate.push(start_s + step / 8, int(step % (480 / per_min) == 0))
    return rate.advice


@pytest.mark.parametrize(("per_min", "minutes"), [(2, 60), (3, 6), (6, 4)])
def test_a_rate_that_is_kept_or_not_yet_known_gets_no_advice(per_min, minutes):
    assert standby(FalseRate(2.5), per_min, minutes) == ""


def test_a_rate_that_is_not_kept_is_named_until_it_is_kept_again():
    rate = FalseRate(2.5)
    assert "5.0 times a minute, where 2.5 is set" in standby(rate, 5, 30)
    assert standby(rate, 1, 45, start_s=86_400) == ""


@pytest.mark.parametrize(("false", "says_so"), [(4, False), (8, True)])
def test_a_calibration_says_when_it_found_more_false_presses_than_are_set(false, says_so):
    text = verdict(TaskScore(right=20, false=false, idle_s=120), False, 2.5).text
    assert ("more than the 2.5 that is set" in text) == says_so
