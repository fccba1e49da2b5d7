"""Long holds: how a person with one switch and no screen sleeps, wakes and calls for help."""

import math

from appliance.effects import HELP, SLEEP, WAKE

_APART_S = 25.0
_LONGEST = 3.0  # times the least; what lasts longer is a change in the signal


class LongHolds:
    """Two in a row enter or leave standby. A third calls for help, and leaves the box awake."""

    def __init__(self, least_s: float) -> None:
        self.count = 0
        self.progress = 0.0
        """How far the press that is held now has got towards being long, up to 1."""
        self._least_s = least_s
        self._held_since: float | None = None
        self._ended_at = -math.inf

    def update(self, now: float, held_since: float | None, asleep: bool) -> list[str]:
        began, self._held_since = self._held_since, held_since
        self.progress = 0 if held_since is None else min(1, (now - held_since) / self._least_s)
        if began is None and now - self._ended_at > _APART_S:
            self.count = 0
        if began is None or held_since is not None:
            return []
        if not self._least_s <= now - began <= _LONGEST * self._least_s:
            return []
        self.count, self._ended_at = self.count + 1, now
        if self.count == 2:
            return [WAKE if asleep else SLEEP]
        if self.count == 3:
            self.count = 0
            return [HELP, WAKE] if asleep else [HELP]
        return []

    def interrupt(self) -> None:
        """Nobody saw the hold that was under way being let go."""
        self._held_since, self.progress = None, 0
