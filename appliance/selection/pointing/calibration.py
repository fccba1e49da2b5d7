"""Calibration of point-and-click: the dots, then cued attempts with their gaze."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from appliance import events
from appliance.arrays import Array, Arrays, under
from appliance.config import Settings
from appliance.config.switch import SwitchSettings
from appliance.dsp.screen_map import IDENTITY
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.eyes import GOOD_ERROR, Eyes, GazeState, TrackerCalibration
from appliance.inputs.motor import CHECK_THE_CAP, MotorCalibration, TaskScore, TrainingSet
from appliance.inputs.motor import Collector as MotorCollector
from appliance.interfaces import Listener
from appliance.outcomes import Outcome
from appliance.profile import Verdict
from appliance.selection.pointing.methods import DEFAULT, METHODS
from appliance.selection.pointing.regions import Anywhere, Keys

_WEAK_BELOW = 0.4


class Collector(Listener):
    """The data of one stream. The motor collector has the tasks, and the default's features."""

    def __init__(self, stream: Stream, motor: MotorCollector, method: str) -> None:
        self.stream, self._motor = stream, motor
        self.eyes = Eyes(stream, IDENTITY, Anywhere(()))
        self.aiming = TrackerCalibration(self.eyes)
        self.failure = ""
        """Why the guide gave up, if it did."""
        self.steps: list[tuple[Array, GazeState]] = []
        self._reader = None if method == DEFAULT else METHODS[method].reader(stream)

    @property
    def due(self) -> int:
        return min(self.eyes.due, self._motor.due, (self._reader or self._motor).due)

    def step(self) -> Iterable[Outcome]:
        if self.eyes.due == self.stream.now:
            self.eyes.step()
            self.aiming.step(self.stream.time)
        if self._motor.due == self.stream.now:
            self._motor.step()
        reader, now = self._reader, self.stream.now
        if reader and reader.due == now and (measurement := reader.read()) is not None:
            self.steps.append((measurement, self.eyes.gaze()))
        return ()

    def handle(self, event: events.Event) -> Iterable[Outcome]:
        self._motor.handle(event)
        if self._reader:
            self._reader.handle(event)
        if isinstance(event, events.Keys):
            self.eyes.use_targets(Keys(event.rows))
        return self.aiming.handle(event)


class PointingCalibration:
    def __init__(self, settings: Settings) -> None:
        self.collectors: list[Collector] = []
        self._settings, self._tracker = settings.gaze, settings.tracker
        self._motor = MotorCalibration(SwitchSettings())

    def listen(self, stream: Stream) -> Collector:
        self.collectors.append(Collector(stream, self._motor.listen(stream), self._settings.method))
        return self.collectors[-1]

    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        if failure := "".join(each.failure for each in self.collectors):
            raise ApplianceError(failure)
        aiming = next(
            (each.aiming for each in reversed(self.collectors) if each.aiming.rounds), None
        )
        if aiming and not aiming.best:
            raise ApplianceError(aiming.verdict)
        fit = aiming.best if aiming else None
        arrays = under("map", (fit.map if fit else IDENTITY).arrays())
        arrays["tracker"] = np.array(self._tracker.kind)
        # The default is always fitted too, so that going back to it needs no calibration.
        for name in dict.fromkeys([DEFAULT, self._settings.method]):
            fitted, held_out_score = METHODS[name].fit(*self.training(name), self._settings)
            arrays |= under(name, fitted)
        clicks = _verdict(held_out_score)
        text = f"{aiming.verdict} {clicks.text}" if aiming else clicks.text
        return arrays, Verdict(text, clicks.weak or bool(fit and fit.error > GOOD_ERROR))

    def training(self, method: str) -> tuple[TrainingSet, list[GazeState]]:
        training = self._motor.training(DEFAULT)
        if len(training.tasks) > 1:
            found = ", ".join(training.tasks)
            raise ApplianceError(_("A click is one movement. Found: {tasks}.", tasks=found))
        if method == DEFAULT:
            return training, []
        gazes, start = [], 0.0
        for each in self.collectors:
            gazes += [_later(gaze, start) for _measurement, gaze in each.steps]
            start += each.stream.now / each.stream.rate_hz
        measurements = np.array([step[0] for each in self.collectors for step in each.steps])
        times = np.array([gaze.time for gaze in gazes])
        return replace(training, times=times, measurements=measurements), gazes


def _later(gaze: GazeState, by_s: float) -> GazeState:
    look = gaze.look and replace(gaze.look, since=gaze.look.since + by_s)
    return replace(gaze, time=gaze.time + by_s, look=look)


def _verdict(held_out_score: TaskScore) -> Verdict:
    right = held_out_score.right / held_out_score.tasks
    expected = _("Expect about {count} of 10 tries to click.", count=round(10 * right))
    if right >= _WEAK_BELOW:
        return Verdict(expected)
    return Verdict(
        " ".join([_("The signal is too weak to rely on."), expected, _(CHECK_THE_CAP)]), True
    )
