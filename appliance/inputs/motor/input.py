"""The motor input in use, whatever its method: EEG in, activations of each task out."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from appliance import events
from appliance.adapt.baseline import STEPS_PER_S
from appliance.arrays import Arrays, Mask, Vector, part, under
from appliance.config.switch import REST, SwitchSettings
from appliance.dsp.stream import Stream
from appliance.evidence import Activity, Pace
from appliance.i18n import N_, _
from appliance.inputs.motor.method import Intent
from appliance.inputs.motor.papers.buttfield import BUTTFIELD
from appliance.inputs.motor.papers.tsui import TSUI
from appliance.inputs.motor.papers.yilmaz import YILMAZ
from appliance.inputs.motor.prompt_model import PromptModel
from appliance.inputs.motor.reader import Reader
from appliance.inputs.motor.responses import MotorResponses
from appliance.inputs.motor.tangent import TANGENT
from appliance.inputs.motor.tangent.detector import TangentDetector
from appliance.safety.gate import Hold

DEFAULT = "tangent"
METHODS = {DEFAULT: TANGENT, "tsui": TSUI, "buttfield": BUTTFIELD, "yilmaz": YILMAZ}
_UNKNOWN: Mask = np.zeros(0, bool)
_STALE_S = 3.0
_LEARNED = "responses"
_SPOILED_STEPS, _MOSTLY = 15 * STEPS_PER_S, 0.7
_DROWNED = N_("Movement or a loose electrode is drowning the signal, so nothing is pressed.")
_STUCK_S = 90.0
_STUCK = N_("The signal looks like one endless movement. Check the cap, and calibrate again.")
_HIGHEST = 6.0


def pace_of(arrays: Arrays) -> Pace:
    """The prompts that suit the person of a profile."""
    return PromptModel.of(part(DEFAULT, arrays)).pace()


class _Detection:
    """One method at work: its reader and its detector."""

    def __init__(self, stream: Stream, name: str, arrays: Arrays, settings: SwitchSettings) -> None:
        self.reader = Reader(stream, METHODS[name].extractor(stream))
        self.detector = METHODS[name].detector(part(name, arrays), settings)
        self.read_at = -math.inf
        self._stream, self._usable = stream, _UNKNOWN

    def handle(self, event: events.Event) -> None:
        self.reader.handle(event)
        if isinstance(event, events.Gap | events.Suspend):
            self._usable = _UNKNOWN

    def read(self, intent: Intent | None) -> Activity | None:
        now, rule, usable = self._stream.time, self.detector.rule, self._stream.usable
        if (measurement := self.reader.read()) is None:
            rule.trigger.interrupt()
            return None
        is_same = usable is self._usable or np.array_equal(usable, self._usable)
        if after_break := now - self.read_at > _STALE_S or not is_same:
            self.detector.restart(usable)
            rule.trigger.disarm()
        self._usable, self.read_at = usable, now
        found = list(self.detector.step(now, measurement, intent))
        return Activity(found, rule.trigger.pressed_since, after_break, rule.is_settled, 0)


class MotorInput:
    """The method that is set gives the presses. The default always gives the graded scores."""

    waives: frozenset[Hold] = frozenset()
    is_certain = False

    def __init__(self, stream: Stream, arrays: Arrays, settings: SwitchSettings) -> None:
        self.tasks: tuple[str, ...] = tuple(arrays["tasks"].tolist())
        self.stream, self._arrays, self._asked_for = stream, arrays, settings.method
        self._name = settings.method if part(settings.method, arrays) else DEFAULT
        self._methods = {n: _Detection(stream, n, arrays, settings) for n in (DEFAULT, self._name)}
        self._pressing = self._methods[self._name]
        self.reader, self.detector = self._pressing.reader, self._pressing.detector
        self._graded = cast(TangentDetector, self._methods[DEFAULT].detector)
        model = PromptModel.of(part(DEFAULT, arrays))
        self.responses = MotorResponses(model, part(_LEARNED, arrays), settings.adapt)
        self._intent: Intent | None = None
        self._spoiled = self._effort = self._released_at = 0.0

    @property
    def due(self) -> int:
        return min(method.reader.due for method in self._methods.values())

    @property
    def meter(self) -> Vector:
        """For each task, 0 at rest and 1 at the threshold."""
        return self.detector.rule.meter * (self.stream.time - self._pressing.read_at <= _STALE_S)

    @property
    def advice(self) -> str:
        if self._name != self._asked_for:
            return _(
                'The profile was not made for the method "{method}", so the default is in use. '
                "Calibrate again.",
                method=self._asked_for,
            )
        return _(_DROWNED) if self._spoiled > _MOSTLY else ""

    @property
    def cannot_hear(self) -> str:
        if self._spoiled > _MOSTLY:
            return _(_DROWNED)
        return _(_STUCK) if self.stream.time - self._released_at > _STUCK_S else ""

    def handle(self, event: events.Event) -> None:
        for method in self._methods.values():
            method.handle(event)
        match event:
            case events.Intent(name=name) if name in (names := (REST, *self.tasks)):
                if not self._intent or self._intent.label != names.index(name):
                    self._intent = Intent(names.index(name), self.stream.time)
            case events.Intent() | events.Train():
                self._intent = None

    def read(self) -> Activity | None:
        """The step that is due, or None if the signal is spoiled."""
        due = [name for name, m in self._methods.items() if m.reader.due <= self.stream.now]
        steps = {name: self._methods[name].read(self._intent) for name in due}
        if DEFAULT in steps:
            self._follow(steps[DEFAULT])
        if not (activity := steps.get(self._name)):
            return None
        effort, self._effort = self._effort, 0.0
        return replace(activity, effort=effort)

    def ignore_press(self) -> None:
        self.detector.rule.trigger.disarm()

    def arrays(self) -> Arrays:
        learned = under(_LEARNED, self.responses.arrays())
        return {**self._arrays, **under(self._name, self.detector.arrays()), **learned}

    def _follow(self, graded: Activity | None) -> None:
        now, rule = self.stream.time, self._graded.rule
        self._spoiled += (self._methods[DEFAULT].reader.spoiled - self._spoiled) / _SPOILED_STEPS
        if not graded or self.detector.rule.trigger.pressed_since is None:
            self._released_at = now
        if graded:
            self.responses.push(now, self._graded.scores, graded.after_break)
        if graded and graded.pressed_since is not None:
            height = min(float((rule.meter * rule.thresholds).max()), _HIGHEST)
            self._effort += height**2 / STEPS_PER_S
