"""Writes to the disk that run off the loop, and are reported and tried again if they fail."""

import math
from collections.abc import Callable
from concurrent.futures import Executor, Future

from appliance.errors import reason
from appliance.i18n import _

_RETRY_S = 3.0


class RetriedWrite:
    """One file's writes. `what` names it for a caregiver; a newer write replaces a failed one."""

    def __init__(self, what: str, writer: Executor) -> None:
        self.fault = ""
        self._what, self._writer = what, writer
        self._work: Callable[[], None] | None = None
        self._writing: Future[None] | None = None
        self._retry_at = math.inf

    @property
    def is_done(self) -> bool:
        return self._work is None

    def submit(self, work: Callable[[], None]) -> None:
        self._work, self._writing, self._retry_at = work, self._writer.submit(work), math.inf

    def tick(self, now: float) -> None:
        if self._writing and self._writing.done():
            error, self._writing = self._writing.exception(), None
            self.fault = ""
            if error:
                self.fault = _("{what} cannot be saved: {why}.", what=self._what, why=reason(error))
            self._work, self._retry_at = (self._work, now + _RETRY_S) if error else (None, math.inf)
        elif self._work and now >= self._retry_at:
            self.submit(self._work)
