"""The default decision rule: press when a task's score is far enough above its baseline."""

import numpy as np

from appliance.adapt.baseline import STEPS_PER_S, Baseline, threshold_for
from appliance.adapt.drift import DriftEstimate
from appliance.adapt.press_limit import PressLimit
from appliance.arrays import Arrays, Mask, Vector
from appliance.config.switch import SwitchSettings
from appliance.inputs.motor.trigger import Trigger

CHOICE_STEPS = 6
"""Which task it is gets judged on the latest scores alone: the window begins before the task."""
_DWELL_S = 1 / STEPS_PER_S
_RELEASE = 1.0
_PART_OF_A_TASK = 0.6
_LEAST_LOG_ODDS = 0.6
_LONGEST_TASK_BEYOND_HOLD_S = 5.0


class FalseRateRule:
    """A threshold that keeps to a false-press rate. Heights are in spreads of the score at rest."""

    def __init__(self, arrays: Arrays, settings: SwitchSettings) -> None:
        window, n_tasks = int(arrays["window"]), len(arrays["level"])
        self.baseline = Baseline(arrays["level"], arrays["spread"], window, settings.adapt)
        self.trigger = Trigger([_DWELL_S] * n_tasks, settings.refractory_s)
        # Scores that go together cross their thresholds together, and make one false press.
        chances = 1 + (n_tasks - 1) * (1 - float(arrays["likeness"]))
        self._for_rate = threshold_for(settings.false_per_min / chances, window)
        # Someone with a strong signal has no need of all the false presses that are allowed.
        self._least = _PART_OF_A_TASK * arrays["heights"]
        self.thresholds: Vector = np.maximum(self._for_rate, self._least)
        self._drift = DriftEstimate(n_tasks) if settings.adapt else None
        self._limit = PressLimit(settings.false_per_min, arrays["heights"].max(), self._for_rate)
        self._busy_at = 0.0
        self._task_scores, self._slopes = arrays["task_scores"], arrays["slopes"]
        self._longest_task_s = settings.long_hold_s + _LONGEST_TASK_BEYOND_HOLD_S
        self._heights = np.zeros(n_tasks)

    @property
    def meter(self) -> Vector:
        return self._heights / self.thresholds

    @property
    def is_settled(self) -> bool:
        return self.baseline.is_settled

    def __call__(self, now: float, scores: Vector, resting: bool | None = None) -> int | None:
        self._heights = self.baseline.push(scores, resting)
        margins = (self._heights - self.thresholds).tolist()
        allowed = self._clear().tolist() if len(margins) > 1 and max(margins) > 0 else None
        released = self.baseline.is_full and self._heights.max() < _RELEASE
        choice = self.trigger.update(now, margins, released, allowed)
        pressed_since = self.trigger.pressed_since
        if pressed_since is not None or resting is False:
            self._busy_at = now
        if self._drift:
            self._drift.push(self._heights, now - self._busy_at)
            self._limit.push(choice is not None and resting is not False)
            for_rate = self._for_rate * self._drift.factor + self._limit.rise
            self.thresholds = np.maximum(for_rate, self._least)
        # A press that goes on and on is a jump in the level, which has to be learned.
        if pressed_since is not None and now - pressed_since < self._longest_task_s:
            self.baseline.exclude_recent()
        return choice

    def _clear(self) -> Mask:
        """For each task, whether it is clearly the likeliest. A miss is better than a mistake."""
        scores, usual = self.baseline.latest(CHOICE_STEPS), self._task_scores
        effort = np.clip(scores.sum() / max(usual.sum() / len(usual), 1e-9), 0, 1.5)
        lead_in_own_task = np.diag(usual)[:, None] - usual
        halfway = (lead_in_own_task - lead_in_own_task.T) / 2
        log_odds = (scores[:, None] - scores - effort * halfway) * self._slopes
        np.fill_diagonal(log_odds, np.inf)
        return np.asarray(log_odds.min(axis=1) > _LEAST_LOG_ODDS)
