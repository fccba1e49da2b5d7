"""The thread that keeps one output connected, and feeds it."""

import math
import threading
import time
from collections.abc import Callable

import structlog

from appliance.actions import Action, Click, Point
from appliance.drivers.output.backlog import FRESH_S, Backlog, Job
from appliance.drivers.output.device import Contacts, Device, Refused
from appliance.drivers.unavailable import Unavailable, fault_of
from appliance.i18n import _

CHECK_S = 0.5
RETRY_S = 0.25

log = structlog.get_logger()


def why_dropped(label: str, trouble: str) -> str:
    """The clause that blames an output for a lost action."""
    return _("the {device} {trouble}", device=label, trouble=trouble)


class Worker:
    """Delivers one output's actions. Public methods never wait for it: I/O is outside the lock."""

    def __init__(
        self,
        device: Device,
        label: str,
        dropped: Callable[[Action, str], None],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.fault: str | None = None
        """Why the output is down, as a sentence; None while it is up."""
        self.connected = False
        """Unlike having no fault, this is false until the device has first answered."""
        self._device, self._label, self._dropped, self._clock = device, label, dropped, clock
        self._backlog = Backlog()
        self._changed = threading.Condition()
        self._wanted: Contacts = {}
        self._contacts: Contacts = {}
        self._working = True  # on a job, or on the first connection
        self._pointed: Point | None = None
        self._stop_by_s: float | None = None
        self._thread = threading.Thread(target=self._run, name=label, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def put(self, action: Action) -> None:
        with self._changed:
            if not self._backlog.put(action, self._clock()):
                self._drop(action, _("had too much waiting"))
            self._changed.notify()

    def busy(self) -> bool:
        with self._changed:
            waiting = bool(self._backlog) or self._wanted != self._contacts
            return self.fault is None and (self._working or waiting)

    def set_contacts(self, contacts: Contacts) -> None:
        with self._changed:
            self._wanted = contacts
            self._changed.notify()

    def stop(self, grace_s: float) -> None:
        """Go on delivering for at most `grace_s`, then release everything and end."""
        with self._changed:
            self._stop_by_s = self._clock() + grace_s
            self._changed.notify()

    def join(self, timeout_s: float) -> None:
        self._thread.join(timeout_s)

    def _run(self) -> None:
        while True:
            began_s, last_try = time.monotonic(), self._stop_by_s is not None
            # After a failure something may still be down, so a stop is worth one more try.
            if self._connection() or last_try:
                break
            with self._changed:
                self._expire()
                pause_s = began_s + RETRY_S - time.monotonic()
                self._changed.wait_for(lambda: self._stop_by_s is not None, pause_s)
        with self._changed:
            for action in self._backlog.expire(math.inf):
                self._drop(action, _("was stopped"))

    def _connection(self) -> bool:
        """Serve one connection to its end. Returns whether that was an orderly stop."""
        try:
            self._connect()
            self._serve()
            self._release_all()
        except Unavailable as error:
            self._report(fault_of(self._label, error))
        except Exception as error:
            # A driver's bug must not end the thread that would release its keys. The error's
            # text could contain what was being typed, so only its type is told.
            trouble = _("failed ({error}). Restart the box.", error=type(error).__name__)
            self._report(fault_of(self._label, trouble))
        else:
            return True
        finally:
            self.connected = False
            self._device.close()
        return False

    def _connect(self) -> None:
        self._device.open()
        self._device.release()
        self._pointed, self._contacts = None, {}
        self._update_contacts()
        self._device.check()
        self.connected = True
        self._report(None)

    def _serve(self) -> None:
        while not self._out_of_time():
            with self._changed:
                self._working = False
                self._changed.wait_for(self._has_work, CHECK_S)
                self._expire()
                job, stopping = self._backlog.take(), self._stop_by_s is not None
                self._working = job is not None
            self._update_contacts()
            if job:
                self._deliver(job)
            elif stopping:
                return
            else:
                self._device.check()

    def _deliver(self, job: Job) -> None:
        why = _("stopped working")
        try:
            if isinstance(job.action, Click) and job.aim and job.aim != self._pointed:
                self._perform(job.aim)
            self._perform(job.action)
            why = ""
        except Refused as refusal:
            why = str(refusal)
            self._device.release()
        finally:
            if why:
                self._drop(job.action, why)
        with self._changed:
            self._backlog.delivered(self._clock())

    def _perform(self, action: Action) -> None:
        for seconds in self._device.perform(action):
            self._wait(seconds)
        if isinstance(action, Point):
            self._pointed = action

    def _wait(self, seconds: float) -> None:
        """Wait between two steps, while still answering to calls and stops."""
        due_s, until_s = self._clock() + seconds, time.monotonic() + seconds
        while (left_s := until_s - time.monotonic()) > 0 and not self._out_of_time():
            self._update_contacts()
            with self._changed:
                self._changed.wait(min(left_s, 0.05))
        if self._out_of_time():
            raise Refused(_("was stopped"))
        if self._clock() > due_s + FRESH_S:  # The whole process stood still.
            raise Refused(_("was held up"))

    def _release_all(self) -> None:
        try:
            self._update_contacts()
        finally:
            self._device.release()

    def _update_contacts(self) -> None:
        if (wanted := self._wanted) != self._contacts:
            self._device.set_contacts(wanted)
            self._contacts = wanted

    def _has_work(self) -> bool:
        return bool(self._backlog) or self._wanted != self._contacts or self._stop_by_s is not None

    def _out_of_time(self) -> bool:
        return self._stop_by_s is not None and self._clock() > self._stop_by_s

    def _expire(self) -> None:
        for action in self._backlog.expire(self._clock()):
            self._drop(action, _("could not take it in time"))

    def _drop(self, action: Action, why: str) -> None:
        self._dropped(action, why_dropped(self._label, why))

    def _report(self, fault: str | None) -> None:
        if fault != self.fault:
            if fault:
                log.warning("output down", fault=fault)
            else:
                log.info("output back", output=self._label)
        self.fault = fault
