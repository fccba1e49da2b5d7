"""The default method: the brain switch's scores, judged look by look."""

import math
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from appliance.adapt.baseline import threshold_for
from appliance.adapt.wander import Wander
from appliance.arrays import Array, Arrays, Mask
from appliance.config.gaze import GazeSettings
from appliance.config.switch import SwitchSettings
from appliance.dsp.stream import Stream
from appliance.modes.gaze.attempts import STAY_S, Attempts
from appliance.modes.gaze.eyes import Sight
from appliance.modes.gaze.method import STEPS_PER_S, Method
from appliance.modes.switch import tangent as switch
from appliance.modes.switch.lesson import Lesson
from appliance.modes.switch.method import Intent
from appliance.modes.switch.reader import Reader
from appliance.modes.switch.tally import Tally
from appliance.modes.switch.tangent.detector import TangentDetector

_SWITCH = SwitchSettings()
_PART_OF_AN_ATTEMPT = 0.5  # someone with a strong signal has no need of all the false clicks
_RELEASE, _RELEASE_STEPS = 0.7, 12
_LONGEST_ATTEMPT_S = 6.0
_SURELY_RESTING_S = 2.0  # an attempt may outlast its look by this much
_EXPOSURE_STEPS = 60 * STEPS_PER_S
_EXPOSURE_AT_FIRST = 0.5
_MISSED_ATTEMPTS = 0.2  # so much of the exposure is, as a rule, no rest
_FEWEST_CHANCES = 0.2


class TangentClicker:
    """The more of the time the eyes rest on targets, the higher it sets its threshold."""

    def __init__(self, arrays: Arrays, settings: GazeSettings) -> None:
        self.meter = 0.0
        self._detector = TangentDetector(arrays, _SWITCH)
        self._baseline = self._detector.judge.baseline
        self._attempts = Attempts(self._baseline.window, settings.dwell_s)
        self._false_per_min = settings.false_per_min
        self._least = _PART_OF_AN_ATTEMPT * float(arrays["judge.heights"][0])
        self._recent: deque[float] = deque(maxlen=min(_RELEASE_STEPS, self._baseline.window))
        self._exposure = float(arrays.get("exposure", _EXPOSURE_AT_FIRST))
        """The share of the time in which noise could click."""
        self._wander, self._quiet_since = Wander(1), 0.0
        self._clicked_at: float | None = None
        self._off_since: float | None = None

    @property
    def held_since(self) -> float | None:
        return self._detector.judge.trigger.held_since

    def step(self, measurement: Array, sight: Sight) -> Iterator[Sight]:
        score = self._score(measurement, sight)
        self._recent.append(score)
        if self._clicked_at is not None and not self._has_let_go(self._clicked_at, sight):
            return
        self._clicked_at = None
        self._attempts.push(score, sight)
        self._exposure += (sight.has_dwelt(STAY_S) - self._exposure) / _EXPOSURE_STEPS
        height, n_steps = self._attempts.highest()
        self.meter = height / self._threshold()
        if self.meter > 1:
            aim = self._attempts.aim(n_steps)
            self._exposure -= n_steps * (1 - self._exposure) / _EXPOSURE_STEPS  # it was no rest
            self._clicked_at = self._quiet_since = sight.time
            self.forget_looks()
            if aim:
                yield aim

    def restart(self, usable: Mask) -> None:
        self._detector.restart(usable)
        self._detector.judge.trigger.disarm()
        self.forget_looks()

    def forget_looks(self) -> None:
        self._attempts.clear()
        self.meter = 0.0

    def arrays(self) -> Arrays:
        return {**self._detector.arrays(), "exposure": np.array(self._exposure)}

    def _score(self, measurement: Array, sight: Sight) -> float:
        """The switch learns its level at rest, and the eyes tell it when that surely is."""
        if not sight.no_control:
            self._off_since = None
        elif self._off_since is None:
            self._off_since = sight.time
        rest = None if self._off_since is None else Intent(0, self._off_since + _SURELY_RESTING_S)
        list(self._detector.step(sight.time, measurement, rest))
        judge, baseline = self._detector.judge, self._baseline
        self._wander.push(judge.meter * judge.thresholds, sight.time - self._quiet_since)
        return float(baseline.latest(1)[0] / baseline.spread[0]) / math.sqrt(baseline.window)

    def _has_let_go(self, clicked_at: float, sight: Sight) -> bool:
        if sight.time - clicked_at > _LONGEST_ATTEMPT_S and not sight.has_dwelt(STAY_S):
            return True
        return sum(self._recent) / math.sqrt(len(self._recent)) < _RELEASE

    def _threshold(self) -> float:
        chances = max(self._exposure - _MISSED_ATTEMPTS, _FEWEST_CHANCES)
        for_rate = threshold_for(self._false_per_min / chances, self._baseline.window)
        return max(for_rate * float(np.max(self._wander.factor)), self._least)


def _reader(stream: Stream) -> Reader:
    return Reader(stream, switch.TANGENT.sensor(stream))


def _fit(lesson: Lesson, sights: Sequence[Sight], settings: GazeSettings) -> tuple[Arrays, Tally]:
    return switch.TANGENT.fit(lesson, _SWITCH)


TANGENT = Method(_reader, _fit, TangentClicker)
