"""The false-press rate, on made-up scores."""

import numpy as np
import pytest

from appliance.config.switch import SwitchSettings
from appliance.inputs.motor.tangent.rule import FalseRateRule


def rule(n_tasks=1, window=18, height=2.5, **settings):
    arrays = {
        "window": window,
        "level": np.zeros(n_tasks),
        "spread": np.full(n_tasks, window**-0.5),
        "heights": np.full(n_tasks, height),
        "likeness": 0,
        "task_scores": 0.6 * np.eye(n_tasks),
        "slopes": np.full((n_tasks, n_tasks), 3.0),
    }
    return FalseRateRule(arrays, SwitchSettings(**settings))


def rest(minutes, n_tasks=1):
    white = np.random.default_rng(0).normal(size=(480 * minutes + 2, n_tasks))
    return 0.2 * white[2:] + 0.5 * white[1:-1] + 0.3 * white[:-2]


def presses(rule, scores):
    choices = ((i / 8, rule(i / 8, step)) for i, step in enumerate(scores))
    return [(time, choice) for time, choice in choices if choice is not None]


@pytest.mark.parametrize(
    ("asked", "n_tasks", "window"), [(0.5, 1, 18), (2.5, 1, 18), (2.5, 1, 8), (2.5, 3, 18)]
)
def test_half_an_hour_of_rest_has_the_false_presses_that_were_asked_for(asked, n_tasks, window):
    found = presses(rule(n_tasks, window, false_per_min=asked), rest(30, n_tasks))
    least = 0.4 if window == 18 else 0.2  # the dwell takes more from a short window
    assert least * asked < len(found) / 30 < 1.3 * asked


def test_the_rate_holds_while_the_level_creeps_and_the_noise_doubles():
    scores = rest(20)
    minutes = np.arange(len(scores))[:, None] / 480
    scores = scores * (1 + minutes / 20) + minutes / 15
    assert len(presses(rule(false_per_min=1), scores)) < 1.7 * 20
    assert len(presses(rule(false_per_min=1, adapt=False), scores)) > 3 * 20


def test_the_rate_holds_when_rest_also_wanders_over_seconds():
    slow = np.convolve(np.random.default_rng(2).normal(size=14_400), np.ones(64) / 8, "same")
    found = presses(rule(false_per_min=0.5), rest(30) + 0.25 * slow[:, None])
    assert sum(time > 600 for time, _ in found) < 0.75 * 20


@pytest.mark.parametrize("asked", [0.5, 2.5])
def test_a_detector_that_found_no_response_keeps_its_rate_on_restless_eeg(asked):
    spells = np.repeat(np.random.default_rng(3).random(450) < 0.4, 32)
    scores = rest(30) + 0.5 * spells[:, None]
    assert len(presses(rule(height=0.1, false_per_min=asked), scores)) <= 30 * asked
    # For someone whose response is as high as those spells, they are tries.
    assert len(presses(rule(height=2.5, false_per_min=asked), scores)) > 30 * asked


@pytest.mark.parametrize("every_s", [9, 45])
def test_tasks_are_caught_whether_they_come_often_or_seldom(every_s):
    scores, rng = rest(15, 2), np.random.default_rng(1)
    starts = np.arange(10, 880, every_s)
    starts, tasks = starts + rng.integers(0, 2, len(starts)), rng.integers(0, 2, len(starts))
    for start, task in zip(starts, tasks, strict=True):
        scores[8 * start : 8 * (start + 4), task] += 0.8
    found = presses(rule(2), scores)
    caught = [
        any(start < time < start + 5 and choice == task for time, choice in found)
        for start, task in zip(starts, tasks, strict=True)
    ]
    assert np.mean(caught) > 0.8


def test_tasks_that_cannot_be_told_apart_press_nothing():
    scores = np.zeros((400, 2))
    scores[200:240] = 2
    assert presses(rule(2), scores) == []
    scores[200:240, 0] = 1
    assert [choice for _, choice in presses(rule(2), scores)] == [1]
