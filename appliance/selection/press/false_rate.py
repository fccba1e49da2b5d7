"""The rate of false presses as measured in standby, where no ordinary press is meant."""

import math

from appliance.i18n import _

_LEAST_S, _MEMORY_S = 300.0, 1800.0
_LONGEST_STEP_S = 1.0
_MEANT_PRESSES = 3  # the long ones that wake the box, or call
_SIGMAS = 2


class FalseRate:
    def __init__(self, asked_per_min: float) -> None:
        self._asked_per_min = asked_per_min
        self._presses = self._seconds = self._now = 0.0

    def push(self, now: float, presses: int) -> None:
        """One step of standby. Time that was not pushed does not count."""
        step_s, self._now = min(now - self._now, _LONGEST_STEP_S), now
        kept = 1 - step_s / _MEMORY_S
        self._presses, self._seconds = kept * self._presses + presses, kept * self._seconds + step_s

    @property
    def advice(self) -> str:
        allowed = self._asked_per_min * self._seconds / 60
        most = allowed + _SIGMAS * math.sqrt(allowed) + _MEANT_PRESSES
        if self._seconds < _LEAST_S or self._presses <= most:
            return ""
        return _(
            "At rest the switch presses by itself {rate} times a minute, where {asked} is set. "
            "Check the cap, and calibrate again.",
            rate=f"{60 * self._presses / self._seconds:.1f}",
            asked=f"{self._asked_per_min:g}",
        )
