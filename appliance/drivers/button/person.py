"""The person's own physical switch, on a thread of its own."""

import math
import threading
import time
from collections import deque
from contextlib import suppress
from typing import Self

import structlog

from appliance.config.switch import ContactSettings
from appliance.drivers.button.panel import RETRY_S, contact_for
from appliance.drivers.button.wiring import Contact, Edge
from appliance.drivers.unavailable import Unavailable, explained, failure_of, fault_of
from appliance.i18n import N_, _

_POLL_S = 0.25
_STEADY_S = 0.02  # a wire can pick up a spike; USB cannot, and may report a mere instant
_NAME = N_("person's switch")

log = structlog.get_logger()


class PersonSwitch:
    """Gives debounced edges, and reconnects. Only leaving the context waits."""

    def __init__(self, settings: ContactSettings, contact: Contact | None = None) -> None:
        self.fault = ""
        """Why no press would be seen; or nothing."""
        self._contact = contact or contact_for(settings.wiring, "[switch.contact]")
        self._steady_s = 0 if settings.kind == "evdev" else _STEADY_S
        self._edges: deque[Edge] = deque(maxlen=64)
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name="switch", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._thread.join(timeout=2)

    def poll(self, now: float) -> list[Edge]:
        """The edges since the last call."""
        return [self._edges.popleft() for _ in range(len(self._edges))]

    def _supervise(self) -> None:
        while self._contact and not self._stopped.is_set():
            try:
                with explained():
                    self._listen(self._contact)
            except Unavailable as error:
                self._report(fault_of(_(_NAME), error))
            except Exception as error:  # a dead thread would be a dead switch, unreported
                self._report(failure_of(_(_NAME), repr(error)))
            finally:
                with suppress(OSError):
                    self._contact.close()
            self._stopped.wait(RETRY_S)

    def _listen(self, contact: Contact) -> None:
        raw = closed = contact.open()
        self._report(_("The person's switch is stuck down. Free it.") if closed else "")
        since = -math.inf
        try:
            while not self._stopped.is_set():
                before = time.monotonic()
                edges = contact.wait(_POLL_S if raw == closed else self._steady_s)
                for state, at_s in [*edges, (None, before if self._steady_s else math.inf)]:
                    if raw != closed and at_s - since >= self._steady_s:
                        closed, self.fault = raw, ""
                        self._edges.append((closed, since))
                    if state is not None and state != raw:
                        raw, since = state, at_s
        finally:
            if closed:
                self._edges.append((False, time.monotonic()))

    def _report(self, fault: str) -> None:
        if fault and fault != self.fault:
            log.warning("device down", fault=fault)
        self.fault = fault
