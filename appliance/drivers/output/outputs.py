"""The daemon loop's interface to all outputs."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import Self

from appliance.actions import Action, Click, Key, Point, Pulse, Text
from appliance.config.outputs import OutputSettings
from appliance.drivers.output.device import Contacts, Device
from appliance.drivers.output.kinds import device_for
from appliance.drivers.output.worker import Worker, why_dropped
from appliance.i18n import N_, _

GRACE_S = 2.0
_RELEASE_S = 3.0
_DROPPED = {
    Text: N_("Some text was dropped: {why}."),
    Key: N_("A key press was dropped: {why}."),
    Click: N_("A click was dropped: {why}."),
    Pulse: N_("A switch press was dropped: {why}."),
}


class Outputs:
    """Sends actions to the outputs, each on its own thread. Only leaving the context waits.

    Entering releases whatever an earlier process left down. Leaving delivers what is still
    fresh, then releases it all again. The call, alarm and healthy relays are apart from this:
    they stay as they are until the first `signal`, and leaving only opens the healthy ones.
    """

    def __init__(
        self,
        configs: Iterable[OutputSettings],
        make_device: Callable[[OutputSettings], Device] = device_for,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._dropped: deque[str] = deque(maxlen=64)
        self._outputs = [(c, Worker(make_device(c), c.label, self._drop, clock)) for c in configs]
        self._for_commands = [worker for c, worker in self._outputs if c.carries_commands]
        self._contacts: Contacts = {}
        self._restarting = False

    def __enter__(self) -> Self:
        for _each, worker in self._outputs:
            worker.start()
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error or not self._restarting:
            self._set_contacts({**self._contacts, "healthy": False})
        for _config, worker in self._outputs:
            worker.stop(GRACE_S)
        deadline_s = time.monotonic() + GRACE_S + _RELEASE_S
        for _config, worker in self._outputs:
            worker.join(max(0, deadline_s - time.monotonic()))

    def accepts(self, action: Action) -> bool:
        """Whether any output, up or down, is able to do this."""
        return any(c.accepts(action) and _can_type(c, action) for c, _ in self._outputs)

    def send(self, action: Action) -> None:
        """Hand an action to every output that is for its sort."""
        if isinstance(action, Point) and not math.isfinite(action.x + action.y):
            return
        accepting = [(c, worker) for c, worker in self._outputs if c.accepts(action)]
        if self._for_commands and not accepting:
            self._drop(action, _("no output can do that"))
        for config, worker in accepting:
            if _can_type(config, action):
                worker.put(action)
            else:
                self._drop(action, why_dropped(config.label, _("lacks one of its characters")))

    def signal(self, calling: bool, alarm: bool, silenced: bool = False) -> None:
        """Set the call, alarm and healthy relays, and keep them so through any replug."""
        rings = calling or (alarm and not silenced)
        self._set_contacts({"call": calling, "alarm": rings, "healthy": not alarm})

    def keep_call(self, calling: bool) -> None:
        """Signal for a daemon that is gone: it never closes healthy, and never ends an alarm."""
        self._set_contacts({"call": True, "alarm": True} if calling else {"call": False})

    def restarting(self) -> None:
        """Have the healthy relays stay as they are on leaving, since a new daemon follows."""
        self._restarting = True

    def can_ring(self) -> bool:
        """Whether a board with a call or an alarm relay is connected."""
        return any(worker.connected and c.jobs - {"healthy"} for c, worker in self._outputs)

    def bell_faults(self) -> tuple[str, ...]:
        """A sentence for each board with a call, alarm or healthy relay that is down now."""
        return tuple(fault for c, worker in self._outputs if c.jobs and (fault := worker.fault))

    def faults(self) -> tuple[str, ...]:
        """A sentence for each output that is down now."""
        return tuple(fault for _, worker in self._outputs if (fault := worker.fault))

    def usable(self) -> bool:
        """Whether commands can go out: False if there are outputs for them and all are down."""
        return not self._for_commands or any(worker.fault is None for worker in self._for_commands)

    def busy(self) -> bool:
        """Whether an output that is up has something left to deliver, or is yet to be tried."""
        return any(worker.busy() for _, worker in self._outputs)

    def take_dropped(self) -> list[str]:
        """A sentence for each command lost since the last call. None tells what was typed."""
        return [self._dropped.popleft() for _ in range(len(self._dropped))]

    def _set_contacts(self, contacts: Contacts) -> None:
        if contacts != self._contacts:
            self._contacts = contacts
            for _each, worker in self._outputs:
                worker.set_contacts(contacts)

    def _drop(self, action: Action, why: str) -> None:
        if not isinstance(action, Point):  # The next move makes up for a lost one.
            self._dropped.append(_(_DROPPED[type(action)], why=why))


def _can_type(config: OutputSettings, action: Action) -> bool:
    return not isinstance(action, Text) or all(map(config.types, action.text))
