"""The motor input's answers to prompts: graded scores in, evidence for each cell out."""

from collections import deque
from dataclasses import replace
from functools import cached_property

import numpy as np

from appliance.adapt.baseline import STEPS_PER_S
from appliance.adapt.prompt_filter import PromptFilters, first_belief
from appliance.arrays import Arrays, Indices, Vector
from appliance.evidence import Pace
from appliance.i18n import _
from appliance.inputs.motor.prompt_model import DELAY_S, FEWEST_STEPS, PromptModel, roughness

_LONGEST_PROMPT_S = 30
_ROUGHNESS_PROMPTS, _ROUGHNESS_RANGE = 5, (0.2, 10.0)
_FADED_GAIN = 0.5


class MotorResponses:
    """`learned` is what `arrays` last gave, or nothing."""

    def __init__(self, model: PromptModel, learned: Arrays, adapt: bool) -> None:
        self._model, self._adapt = model, adapt
        self._belief, self._roughness = first_belief(model.level), 1.0
        if learned and adapt:
            gain, noise = float(learned["gain"]), float(learned["noise"])
            self._belief = first_belief(learned["level"], gain, noise)
            self._roughness = float(learned["roughness"])
        self._before_selection = self._belief
        self._filters: PromptFilters | None = None
        self._steps: deque[tuple[float, Vector]] = deque(maxlen=_LONGEST_PROMPT_S * STEPS_PER_S)
        self._after_break = True

    @cached_property
    def pace(self) -> Pace:
        return self._model.pace()

    @property
    def advice(self) -> str:
        if self._belief.gain < _FADED_GAIN:
            return _("The movement shows far less than it did. Check the cap, and calibrate again.")
        return ""

    def push(self, now: float, scores: Vector, after_break: bool) -> None:
        self._steps.append((now, scores))
        self._after_break |= after_break

    def answered(self, start: float) -> None:
        """Never early: the whole of a prompt is evidence."""

    def open(self, n_hypotheses: int) -> None:
        self._filters = PromptFilters(self._belief, self._model.heights, n_hypotheses)

    def weigh(self, start: float, end: float, done: Indices) -> Vector:
        assert self._filters
        delay_s = min(DELAY_S, 0.4 * (end - start))
        whole = [scores for time, scores in self._steps if start < time <= end]
        late = [scores for time, scores in self._steps if start + delay_s < time <= end]
        if len(whole) > STEPS_PER_S:
            ratio = (roughness(np.array(whole)) / self._model.roughness).mean()
            ratio = float(ratio.clip(*_ROUGHNESS_RANGE))
            self._roughness += (ratio - self._roughness) / _ROUGHNESS_PROMPTS
        if len(late) >= FEWEST_STEPS:
            noise = self._model.noise * self._roughness / len(late)
            done = np.where(done > len(noise), -1, done)  # a task that this profile lacks
            self._filters.update(np.mean(late, axis=0), noise, done, self._after_break)
            self._after_break = False
        return self._filters.log_likelihoods

    def close(self, prior: Vector, teaches: bool) -> None:
        """Only an answered trial teaches the gain: idle hours must not wear it down."""
        assert self._filters
        merged = self._filters.merged(prior)
        if teaches and self._adapt:
            self._before_selection, self._belief = self._belief, merged
        else:
            noise = merged.noise if self._adapt else self._belief.noise
            self._belief = replace(merged.with_response_of(self._belief), noise=noise)

    def withdraw(self) -> None:
        self._belief = self._belief.with_response_of(self._before_selection)

    def arrays(self) -> Arrays:
        belief = self._belief
        learned = {"level": belief.mean[:-1], "gain": belief.gain, "noise": belief.noise}
        return {k: np.array(v) for k, v in (*learned.items(), ("roughness", self._roughness))}
