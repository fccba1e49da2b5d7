"""Gathers the dots, and then cued attempts with the gaze that went with them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from appliance.arrays import Array, Arrays, under
from appliance.config import Settings
from appliance.config.switch import SwitchSettings
from appliance.dsp.screen_map import IDENTITY
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.modes.events import Event, Outcome
from appliance.modes.gaze.aiming import GOOD_ERROR, Aiming
from appliance.modes.gaze.eyes import Eyes, Sight
from appliance.modes.gaze.methods import DEFAULT, METHODS
from appliance.modes.gaze.targets import Anywhere, Keys
from appliance.modes.profile import Verdict
from appliance.modes.switch.calibration import SwitchCalibration
from appliance.modes.switch.calibration import Take as SwitchTake
from appliance.modes.switch.lesson import Lesson
from appliance.modes.switch.tally import Tally

_WEAK_BELOW = 0.4


class Take:
    """Listens to one stream. The switch's own take has the tasks, and the default's steps."""

    def __init__(self, stream: Stream, switch: SwitchTake, method: str) -> None:
        self.stream, self._switch = stream, switch
        self.eyes = Eyes(stream, IDENTITY, Anywhere(()))
        self.aiming = Aiming(self.eyes)
        self.failure = ""
        """Why the guide gave up, if it did."""
        self.steps: list[tuple[Array, Sight]] = []
        self._reader = None if method == DEFAULT else METHODS[method].reader(stream)

    @property
    def due(self) -> int:
        return min(self.eyes.due, self._switch.due, (self._reader or self._switch).due)

    def step(self) -> Iterable[Outcome]:
        if self.eyes.due == self.stream.now:
            self.eyes.step()
            self.aiming.step(self.stream.time)
        if self._switch.due == self.stream.now:
            self._switch.step()
        reader, now = self._reader, self.stream.now
        if reader and reader.due == now and (measurement := reader.read()) is not None:
            self.steps.append((measurement, self.eyes.sight()))
        return ()

    def handle(self, event: Event) -> Iterable[Outcome]:
        self._switch.handle(event)
        if self._reader:
            self._reader.handle(event)
        if event.kind == "keys":
            self.eyes.use_targets(Keys.from_words(event.words))
        return self.aiming.handle(event)


class GazeCalibration:
    def __init__(self, settings: Settings) -> None:
        self.takes: list[Take] = []
        self._settings, self._tracker = settings.gaze, settings.tracker
        self._switch = SwitchCalibration(SwitchSettings())

    def listen(self, stream: Stream) -> Take:
        self.takes.append(Take(stream, self._switch.listen(stream), self._settings.method))
        return self.takes[-1]

    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        if failure := "".join(take.failure for take in self.takes):
            raise ApplianceError(failure)
        aiming = next((take.aiming for take in reversed(self.takes) if take.aiming.rounds), None)
        if aiming and not aiming.best:
            raise ApplianceError(aiming.verdict)
        fit = aiming.best if aiming else None
        arrays = under("map", (fit.map if fit else IDENTITY).arrays())
        arrays["tracker"] = np.array(self._tracker.kind)
        # The default is always fitted too, so that going back to it needs no calibration.
        for name in dict.fromkeys([DEFAULT, self._settings.method]):
            fitted, rehearsal = METHODS[name].fit(*self.lesson(name), self._settings)
            arrays |= under(name, fitted)
        clicks = _verdict(rehearsal)
        text = f"{aiming.verdict} {clicks.text}" if aiming else clicks.text
        return arrays, Verdict(text, clicks.weak or bool(fit and fit.error > GOOD_ERROR))

    def lesson(self, method: str) -> tuple[Lesson, list[Sight]]:
        lesson = self._switch.lesson(DEFAULT)
        if len(lesson.tasks) > 1:
            raise ApplianceError(f"A click is one movement. Found: {', '.join(lesson.tasks)}.")
        if method == DEFAULT:
            return lesson, []
        sights, start = [], 0.0
        for take in self.takes:
            sights += [_later(sight, start) for _, sight in take.steps]
            start += take.stream.now / take.stream.rate_hz
        measurements = np.array([step[0] for take in self.takes for step in take.steps])
        times = np.array([sight.time for sight in sights])
        return replace(lesson, times=times, measurements=measurements), sights


def _later(sight: Sight, by_s: float) -> Sight:
    look = sight.look and replace(sight.look, since=sight.look.since + by_s)
    return replace(sight, time=sight.time + by_s, look=look)


def _verdict(rehearsal: Tally) -> Verdict:
    right = rehearsal.right / rehearsal.tasks
    expected = f"about {round(10 * right)} of 10 tries to click."
    if right >= _WEAK_BELOW:
        return Verdict(f"Expect {expected}")
    advice = "Check the electrodes over C3, Cz and C4, or try another movement, or another day."
    return Verdict(f"The signal is too weak to rely on: expect only {expected} {advice}", True)
