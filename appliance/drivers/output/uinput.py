"""A keyboard and a mouse for software on the box itself."""

import os
from contextlib import suppress
from typing import Any

from appliance.actions import Point
from appliance.drivers.extras import extra
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _
from appliance.keyboard.codes import key_codes, known_codes
from appliance.keyboard.keys import RELEASED, Stroke

NODE = "/dev/uinput"

_EV_KEY, _EV_ABS, _EV_LED = 0x01, 0x03, 0x11
_X, _Y = 0, 1
_LED_CAPS_LOCK = 1
_BUTTONS = {0x01: 272, 0x02: 273, 0x04: 274}
_STEPS = 32_768


class UinputLink:
    """HID through uinput. The kernel releases every key when the process ends, however it ends."""

    def __init__(self) -> None:
        self.caps_lock = False
        self._keyboard: Any = None
        self._mouse: Any = None
        self._down: list[int] = []

    def open(self) -> None:
        evdev = extra("evdev")
        if not os.access(NODE, os.W_OK):
            raise Unavailable(
                _("cannot use {node}. Ask the installer to run bci doctor.", node=NODE)
            )
        axis = evdev.AbsInfo(value=0, min=0, max=_STEPS - 1, fuzz=0, flat=0, resolution=0)
        keyboard = {_EV_KEY: known_codes(), _EV_LED: [_LED_CAPS_LOCK]}
        mouse = {_EV_KEY: list(_BUTTONS.values()), _EV_ABS: [(_X, axis), (_Y, axis)]}
        self._down = []
        with explained():
            self._keyboard = evdev.UInput(keyboard, name="bci-appliance keyboard")
            self._mouse = evdev.UInput(mouse, name="bci-appliance mouse")

    def release(self) -> None:
        self.keys(RELEASED)
        self.buttons(0)

    def check(self) -> None:
        with explained():
            if self._keyboard.device:
                self.caps_lock = _LED_CAPS_LOCK in self._keyboard.device.leds()

    def keys(self, stroke: Stroke) -> None:
        wanted = key_codes(stroke)
        up = [(code, 0) for code in self._down if code not in wanted]
        down = [(code, 1) for code in wanted if code not in self._down]
        self._emit(self._keyboard, _EV_KEY, up + down)
        self._down = wanted

    def buttons(self, mask: int) -> None:
        states = [(code, int(bool(mask & bit))) for bit, code in _BUTTONS.items()]
        self._emit(self._mouse, _EV_KEY, states)

    def point(self, point: Point) -> None:
        x, y = point.scaled(_STEPS, _STEPS)
        self._emit(self._mouse, _EV_ABS, [(_X, x), (_Y, y)])

    def close(self) -> None:
        for device in filter(None, (self._keyboard, self._mouse)):
            with suppress(OSError):
                device.close()
        self._keyboard = self._mouse = None

    def _emit(self, device: Any, kind: int, values: list[tuple[int, int]]) -> None:
        with explained():
            for code, value in values:
                device.write(kind, code, value)
            device.syn()
