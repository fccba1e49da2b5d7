"""Calibration of the eye tracker by dots: showing them, and fitting a map to the looks."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from appliance import events
from appliance.dsp.screen_map import Fit, fit_map
from appliance.effects import Cue, Effect, Scene
from appliance.i18n import _
from appliance.inputs.eyes.looks import Eyes
from appliance.outcomes import Refit
from appliance.safety.gate import Gate, Hold

_ACROSS, _DOWN = (0.07, 0.5, 0.93), (0.07, 0.5, 0.88)  # the lowest keep clear of the messages
DOTS = tuple(
    complex(_ACROSS[i], _DOWN[j])
    for i, j in [(1, 1), (0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
)
GOOD_ERROR = 0.05
"""About half the height of a key."""
USELESS_ERROR = 0.12
DOT_S = 2.0
_ARRIVING_S = 0.8
_FEWEST_SAMPLES = 6
_INTRODUCTION_S = 3.0
_ROUNDS = 3


class TrackerCalibration:
    """Fits a map to each round of dots, and puts the best so far to work."""

    def __init__(self, eyes: Eyes, on_fit: Callable[[], None] = lambda: None) -> None:
        self.best: Fit | None = None
        self.rounds = 0
        self._eyes, self._on_fit = eyes, on_fit
        self._samples: dict[complex, list[tuple[float, float]]] = {}
        self._dot: complex | None = None
        self._since = 0.0

    @property
    def verdict(self) -> str:
        if not self.best:
            return _("The eyes did not follow the dots. Check that the tracker sees them.")
        text = _(
            "Gaze is true to {percent}% of the screen.", percent=f"{100 * self.best.error:.1f}"
        )
        if self.best.error > GOOD_ERROR:
            text += " " + _(
                "That is too coarse for small keys: move the tracker, or dim the light."
            )
        return text

    def step(self, time: float) -> None:
        if self._dot is not None and self._eyes.raw and _ARRIVING_S < time - self._since < DOT_S:
            self._samples[self._dot].append(self._eyes.raw)

    def handle(self, event: events.Event) -> Iterable[Refit]:
        if not isinstance(event, events.Dot):
            return ()
        if event.place is None:
            seen = {d: np.array(s) for d, s in self._samples.items() if len(s) >= _FEWEST_SAMPLES}
            self._dot, self._samples = None, {}
            return [Refit(partial(fit_map, list(seen), list(seen.values())), self._adopt)]
        self._dot, self._since = event.place, event.time
        self._samples[self._dot] = []
        return ()

    def _adopt(self, fit: Fit | None) -> None:
        self.rounds += 1
        if fit and fit.error < (self.best.error if self.best else USELESS_ERROR):
            self.best = fit
            self._eyes.use_map(fit.map)
            self._on_fit()


class Dots:
    """Shows the dots, and shows them again if the error is large."""

    def __init__(self, aiming: TrackerCalibration) -> None:
        self.done = False
        self._aiming = aiming
        self._round, self._index = 0, -1
        self._ends_at: float | None = None

    @property
    def scene(self) -> Scene:
        dot = DOTS[self._index] if 0 <= self._index < len(DOTS) else None
        text = (_("Once more.") + " ") * bool(self._round) + _("Follow the dot with your eyes.")
        place = None if dot is None else [dot.real, dot.imag]
        return {"kind": "dots", "dot": place, "text": text if self._index < 0 else ""}

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        if self._index == len(DOTS):
            self._await_fit()
        elif not gate.listening or Hold.TRACKER in gate.holds:
            self._ends_at = None  # this dot is shown afresh
        elif self._ends_at is None or now >= self._ends_at:
            self._index += self._ends_at is not None
            self._ends_at = now + (DOT_S if self._index >= 0 else _INTRODUCTION_S)
            if self._index == len(DOTS):
                yield events.Dot(now)
            elif self._index >= 0:
                yield from (events.Dot(now, DOTS[self._index]), Cue({"sound": "dot"}))

    def _await_fit(self) -> None:
        best = self._aiming.best
        if self._aiming.rounds > self._round:
            self.done = self._aiming.rounds >= _ROUNDS or bool(best and best.error <= GOOD_ERROR)
            if not self.done:
                self._round, self._index, self._ends_at = self._round + 1, -1, None
