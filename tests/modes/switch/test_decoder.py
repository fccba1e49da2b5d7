"""Calibration and use, on the EEG of a simulated person."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from appliance import events
from appliance.config import load_settings
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.evaluate.summary import score_tasks
from appliance.inputs.motor.guide import plan
from appliance.simulate.motor_user import MotorUser
from appliance.store.modes import open_mode
from tests.motor_recordings import RAIL_UV, record

ELECTRODES = ("FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4")
TASKS = ("right", "left")
METHODS = ["tangent", "tsui", "buttfield", "yilmaz"]
USE = [("rest", 8), ("right", 4), ("rest", 5), ("left", 4), ("rest", 11), ("left", 4)] * 3


def person(rate_hz=128, electrodes=ELECTRODES, depth=0.6):
    motor = MotorUser(electrodes, rate_hz, (*TASKS, "feet"), seed=0)
    motor.depth = depth
    return motor


def mode(*settings):
    return open_mode("switch", load_settings(None, [f"switch.{setting}" for setting in settings]))


@cache
def sitting():
    """One recording, cut into a calibration and a use."""
    motor = person()
    return record(motor, plan(TASKS, 8)), record(motor, USE)


@cache
def profile(method="tangent"):
    return calibrate(mode(f"method={method}"), [sitting()[0]], RAIL_UV)


def play(recording, method="tangent", *settings, fitted=None, **how):
    replay = Replay(mode(f"method={method}", *settings), fitted or profile(method), RAIL_UV)
    return list(replay.play(recording, **how))


def score(recording, *args, **how):
    return score_tasks(recording, play(recording, *args, **how))


@pytest.mark.parametrize("method", METHODS)
def test_each_method_presses_the_right_key_whatever_the_chunks_and_whatever_follows(method):
    use = sitting()[1]
    commands = play(use, method)
    task_score = score_tasks(use, commands)
    assert task_score.right >= 7
    assert task_score.wrong + task_score.false <= 3
    cut = replace(use, samples=use.samples[: 25 * 128])
    assert play(cut, method, chunk_s=0.037) == [c for c in commands if c.time < 25]


@pytest.mark.parametrize("method", METHODS)
def test_an_electrode_that_dies_presses_nothing_and_the_switch_goes_on(method):
    use = sitting()[1]
    samples = use.samples.copy()
    samples[5 * 128 :, ELECTRODES.index("FC3")] = RAIL_UV
    task_score = score(replace(use, samples=samples), method)
    assert task_score.right > task_score.tasks / 2
    assert task_score.false <= 3


def test_blinks_and_clenches_that_came_with_every_task_do_not_press():
    def with_bursts(recording, starts):
        samples, rng = recording.samples.copy(), np.random.default_rng(0)
        seconds = np.arange(len(samples)) / 128
        for start in starts:
            samples += np.outer(400 * np.exp(-(((seconds - start - 1) / 0.08) ** 2)), front)
            clench = np.abs(seconds - start - 2.5) < 0.6
            samples[clench] += rng.normal(0, 45, samples[clench].shape)
        return replace(recording, samples=samples)

    front = np.array([1, 1, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2])
    training = sitting()[0]
    tasks = [event.time for event in training.of_kind(events.Task) if event.words != ("rest",)]
    fitted = calibrate(mode(), [with_bursts(training, tasks)], RAIL_UV)
    idle = with_bursts(record(person(), [("rest", 130)]), range(10, 130, 6))
    assert len(play(idle, fitted=fitted)) <= 1
    assert score(sitting()[1], fitted=fitted).right >= 7


def test_a_new_gain_on_every_electrode_is_followed_without_labels():
    use = record(person(), [("rest", 180), *USE])
    use = replace(use, samples=use.samples * np.linspace(0.5, 1.6, 8))
    assert score(use).right >= 7
    assert score(use, "tangent", "adapt=false").right <= 4


def test_a_profile_works_at_another_sampling_rate():
    assert score(record(person(rate_hz=250), [("rest", 30), *USE])).right >= 7


def test_nothing_is_pressed_while_paused_or_in_standby():
    use = sitting()[1]
    assert play(replace(use, events=(events.Holds(0, ("paused",)),))) == []
    assert play(use, standby=True) == []


def test_a_profile_of_another_method_falls_back_on_the_default_and_says_so():
    decoder = mode("method=tsui").decoder(Stream(ELECTRODES, 250, RAIL_UV), profile())
    assert "Calibrate again" in decoder.advice
    assert play(sitting()[1], "tsui", fitted=profile()) == play(sitting()[1])


def test_the_verdict_tells_a_good_signal_from_none():
    assert not profile().verdict.weak
    assert "of 10 tries to work" in profile().verdict.text
    verdict = calibrate(mode(), [record(person(depth=0), plan(TASKS, 8))], RAIL_UV).verdict
    assert verdict.weak
    assert "too weak" in verdict.text


@pytest.mark.parametrize("method", METHODS)
def test_two_electrodes_beside_a_flat_one_are_enough_for_a_profile(method):
    training = record(person(128, ("C3", "Cz", "CP3"), depth=0.8), plan(["right"], 6))
    training = replace(training, samples=training.samples * (1, 0, 1))
    assert not calibrate(mode(f"method={method}"), [training], RAIL_UV).verdict.weak


def test_three_tasks_are_told_apart():
    motor, tasks = person(depth=0.7), (*TASKS, "feet")
    fitted = calibrate(mode(), [record(motor, plan(tasks, 8))], RAIL_UV)
    task_score = score(record(motor, plan(tasks, 3)), fitted=fitted)
    assert task_score.right >= 7
    assert task_score.wrong <= 1


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        ([("rest", 20)], "Found: 0"),
        ([("rest", 4), ("left", 4)] * 2, 'tries of "left": 2'),
        ([("left", 4), ("right", 4)] * 5, 'too little clean signal of "rest"'),
    ],
)
def test_a_recording_that_cannot_teach_is_refused_by_its_cause(steps, complaint):
    with pytest.raises(ApplianceError, match=complaint):
        calibrate(mode(), [record(person(), steps)], RAIL_UV)
