"""Any absolute pointer as a tracker, through evdev. It sends nothing while it is still."""

import select
from contextlib import suppress
from typing import Any

from appliance.drivers.extras import extra
from appliance.drivers.gaze.link import WAIT_S, Reading
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _

_EV_SYN, _EV_ABS = 0, 3
_SYN_REPORT, _SYN_DROPPED = 0, 3
_AXES = (0, 1)


class PointerLink:
    streams = False

    def __init__(self, path: str) -> None:
        self._path = path
        self._device: Any = None
        self._axes: list[Any] = []
        self._values: dict[int, int] = {}
        self._moved = self._dropped = False

    def open(self) -> None:
        with explained():
            self._device = extra("evdev").InputDevice(self._path)
            axes = dict(self._device.capabilities().get(_EV_ABS, ()))
            if not all(code in axes and axes[code].max > axes[code].min for code in _AXES):
                raise Unavailable(_("is not an absolute pointer. Check tracker.port."))
            self._device.grab()  # its own dwell must not click in the kiosk browser
            self._ask_position()

    def read(self) -> list[Reading]:
        readings: list[Reading] = []
        with explained():
            ready, _, _ = select.select([self._device.fd], [], [], WAIT_S)
            for event in self._device.read() if ready else ():
                if event.type == _EV_ABS and event.code in _AXES:
                    self._values[event.code], self._moved = event.value, True
                elif (event.type, event.code) == (_EV_SYN, _SYN_DROPPED):
                    self._dropped = True
                elif (event.type, event.code) == (_EV_SYN, _SYN_REPORT):
                    readings += self._end_frame()
        return readings

    def close(self) -> None:
        device, self._device = self._device, None
        if device:
            with suppress(OSError):
                device.close()

    def _end_frame(self) -> list[Reading]:
        if self._dropped:
            self._ask_position()
        moved, self._moved = self._moved, False
        x, y = ((self._values[k] - a.min) / (a.max - a.min) for k, a in enumerate(self._axes))
        return [(x, y)] if moved else []

    def _ask_position(self) -> None:
        self._axes = [self._device.absinfo(code) for code in _AXES]
        self._values = {code: axis.value for code, axis in enumerate(self._axes)}
        self._dropped = False
