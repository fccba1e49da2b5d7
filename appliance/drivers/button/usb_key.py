"""Any USB key, pedal or switch interface as the button, through evdev."""

import fcntl
import select
import struct
import time
from contextlib import suppress
from typing import Any

from appliance.drivers.button.wiring import Edge
from appliance.drivers.extras import extra
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _

_EVIOCSCLOCKID = 0x400445A0
_EV_SYN, _EV_KEY, _SYN_DROPPED = 0, 1, 3


class EvdevContact:
    def __init__(self, path: str, key: str, table: str = "[button]") -> None:
        self._path, self._key, self._table = path, key, table
        self._device: Any = None
        self._codes: set[int] = set()
        self._down: set[int] = set()

    def open(self) -> bool:
        evdev = extra("evdev")
        self._device = evdev.InputDevice(self._path)
        self._codes = set(self._device.capabilities().get(_EV_KEY, ()))
        if self._key:
            self._codes &= {evdev.ecodes.ecodes.get(self._key)}
        if not self._codes:
            key, table = self._key or "KEY_*", self._table
            raise Unavailable(
                _("has no key {key}. Check the {table} settings.", key=key, table=table)
            )
        # Otherwise the key would also type into the kiosk browser or a console.
        self._device.grab()
        fcntl.ioctl(self._device.fd, _EVIOCSCLOCKID, struct.pack("i", time.CLOCK_MONOTONIC))
        return self._resynchronise()

    def wait(self, timeout_s: float) -> list[Edge]:
        ready, _, _ = select.select([self._device.fd], [], [], timeout_s)
        edges = []
        for event in self._device.read() if ready else ():
            if (event.type, event.code) == (_EV_SYN, _SYN_DROPPED):
                edges.append((self._resynchronise(), event.timestamp()))
            elif event.type == _EV_KEY and event.code in self._codes:
                (self._down.add if event.value else self._down.discard)(event.code)
                edges.append((bool(self._down), event.timestamp()))
        # The kernel lets go of the keys of a device that it removes. That is not a caregiver's
        # release, and asking again raises the error that says so.
        if edges:
            self._device.leds()
        return edges

    def close(self) -> None:
        device, self._device = self._device, None
        if device:
            with suppress(OSError):
                device.close()

    def _resynchronise(self) -> bool:
        self._down = self._codes & set(self._device.active_keys())
        return bool(self._down)
