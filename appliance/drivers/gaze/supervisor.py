"""Keeps a tracker connected, on a thread of its own."""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Self

import structlog

from appliance.drivers.gaze.link import Link, Reading
from appliance.drivers.unavailable import Unavailable, failure_of, fault_of
from appliance.dsp.sightings import FRESH_S, Sighting
from appliance.i18n import _

SILENCE_S = 1.5
STEADY_S = 5.0
"""How long a still pointer's position is valid: as long as a click takes. Then eyes are lost."""
_RETRY_S = 0.3
_LONGEST_PERIOD_S = 1 / 60
_MOST_WAITING = 2000

log = structlog.get_logger()


class Tracker:
    def __init__(self, link: Link, clock: Callable[[], float] = time.monotonic) -> None:
        self.fault = _("The eye tracker has not answered yet.")
        """Why no gaze is arriving, or ""."""
        self._link, self._clock = link, clock
        self._waiting: deque[Sighting] = deque(maxlen=_MOST_WAITING)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name="tracker", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join(timeout=3)

    def read(self, now: float) -> list[Sighting]:
        """The sightings that have arrived since the last call. Never waits."""
        return [self._waiting.popleft() for _ in range(len(self._waiting))]

    def _supervise(self) -> None:
        while not self._stop.is_set():
            try:
                self._link.open()
                self._stream()
            except Unavailable as why:
                self._fail(fault_of(_("eye tracker"), why))
            except Exception as error:  # a thread that died would leave the tracker looking well
                fault = failure_of(_("eye tracker's driver"), type(error).__name__)
                if fault != self.fault:
                    log.error("the tracker's driver failed", error=repr(error))
                self._fail(fault)
            with contextlib.suppress(Exception):
                self._link.close()
            self._stop.wait(_RETRY_S)

    def _fail(self, fault: str) -> None:
        self.fault = fault
        self._waiting.append(Sighting(self._clock(), None))

    def _stream(self) -> None:
        heard_s = self._clock()
        while not self._stop.is_set():
            readings, now = self._link.read(), self._clock()
            if readings or not self._link.streams:
                self._stamp(readings, heard_s, now)
                heard_s, self.fault = now, ""
            elif now - heard_s > SILENCE_S:
                raise Unavailable(_("sends no gaze. Check that it is on, and its settings."))

    def _stamp(self, readings: list[Reading], after_s: float, now: float) -> None:
        """Timestamp and queue a burst of readings: evenly spaced, with the last at `now`."""
        period_s = min(_LONGEST_PERIOD_S, (now - after_s) / max(1, len(readings)))
        stands_s = FRESH_S if self._link.streams else STEADY_S
        for age, reading in zip(range(len(readings) - 1, -1, -1), readings, strict=True):
            self._waiting.append(Sighting(now - age * period_s, reading, stands_s))
