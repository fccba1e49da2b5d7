"""Selection by dwell: a steady look clicks."""

from appliance.inputs.eyes import Look

_SHORTEST_S = 0.4


class Dwell:
    def __init__(self, dwell_s: float) -> None:
        self.progress, self.stretch = 0.0, 1.0
        self._dwell_s = dwell_s
        self._spent_until = 0.0

    def spend(self, time: float) -> None:
        """No look that has begun by now will click."""
        self._spent_until, self.progress = time, 0.0

    def update(self, time: float, look: Look | None, confirmed: bool) -> bool:
        """Whether to click. Only a tracker's word can finish a dwell, and never its silence."""
        is_new = look and look.since > self._spent_until
        dwell_s = max(self.stretch * self._dwell_s, min(self._dwell_s, _SHORTEST_S))
        self.progress = (time - look.since) / dwell_s if look and is_new else 0.0
        if self.progress < 1 or not confirmed:
            return False
        self.spend(time)
        return True
