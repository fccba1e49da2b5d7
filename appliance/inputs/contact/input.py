"""The input of a physical switch: `contact` events in, presses and answers to prompts out."""

import math
from collections import deque

import numpy as np

from appliance import events
from appliance.arrays import Arrays, Indices, Vector
from appliance.config.switch import SwitchSettings
from appliance.dsp.stream import Stream
from appliance.evidence import Activity, Pace
from appliance.i18n import _
from appliance.safety.gate import Hold

_STEPS_PER_S = 25
_TREMOR_S = 0.3  # a contact that closes again so soon after opening is the same press
_STUCK_S = 45.0
_QUICKEST_S = 0.15  # a press any sooner was meant for the prompt before
_MISSED, _STRAY = 0.04, 0.02
_PACE = Pace(prompt_s=3.0, tasks=(0,), bits=0.8)
_SURELY_MEANT = 1e6


class ContactResponses:
    """A prompt is answered by a press, or by none. People make both mistakes now and then."""

    pace, advice = _PACE, ""

    def __init__(self) -> None:
        self.presses: deque[float] = deque(maxlen=16)
        self._log_likelihoods = np.zeros(0)

    def answered(self, start: float) -> float | None:
        return next((t - start for t in self.presses if t > start + _QUICKEST_S), None)

    def open(self, n_hypotheses: int) -> None:
        self._log_likelihoods = np.zeros(n_hypotheses)

    def weigh(self, start: float, end: float, done: Indices) -> Vector:
        pressing = np.where(done == 0, _STRAY, 1 - _MISSED)
        self._log_likelihoods += np.log(pressing if self.answered(start) else 1 - pressing)
        return self._log_likelihoods

    def close(self, prior: Vector, teaches: bool) -> None:
        """There is nothing to learn but the timing, which is the controller's."""

    def withdraw(self) -> None:
        pass


class ContactInput:
    """It keeps whatever profile there is as it was, for a day on which the EEG works again."""

    waives = frozenset({Hold.AMPLIFIER, Hold.SIGNAL})
    is_certain = True
    advice = ""

    def __init__(self, stream: Stream, arrays: Arrays, settings: SwitchSettings) -> None:
        self.stream, self.tasks, self.responses = stream, settings.tasks[:1], ContactResponses()
        self._arrays, self._refractory_s = arrays, settings.refractory_s
        self._closed_since: float | None = None
        self._began = self._opened_at = self._found_at = -math.inf
        self._is_new = self._suspended = False
        self._steps = 1

    @property
    def due(self) -> int:
        return self.stream.samples_in(self._steps / _STEPS_PER_S)

    @property
    def meter(self) -> Vector:
        return np.array([1.5 * (self._closed_since is not None)])

    @property
    def cannot_hear(self) -> str:
        if self._closed_since is not None and self.stream.time - self._closed_since > _STUCK_S:
            return _("The person's switch is stuck down. Free it, or move it within their reach.")
        return ""

    def handle(self, event: events.Event) -> None:
        match event:
            case events.Contact(time, "closed") if self._closed_since is None:
                if time - self._opened_at > _TREMOR_S:
                    self._began, self._is_new = time, not self._suspended
                    self.responses.presses.append(time)
                self._closed_since = self._began
            case events.Contact(time, "open") if self._closed_since is not None:
                self._closed_since, self._opened_at = None, time
            case events.Suspend() | events.Resume():
                self._suspended = isinstance(event, events.Suspend)

    def read(self) -> Activity:
        now, is_new = self.stream.time, self._is_new
        self._steps, self._is_new = self._steps + 1, False
        if is_press := is_new and now - self._found_at >= self._refractory_s:
            self._found_at = now
        is_down = self._closed_since is not None or now - self._opened_at <= _TREMOR_S
        since = self._began if is_down and not self._suspended else None
        return Activity(
            [0] if is_press else [], since, self._suspended, True, _SURELY_MEANT * is_new
        )

    def ignore_press(self) -> None:
        self._is_new = False

    def arrays(self) -> Arrays:
        return self._arrays
