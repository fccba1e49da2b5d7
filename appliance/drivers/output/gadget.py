"""The box's own USB port as a keyboard and a mouse.

The kernel keeps one report for each interface until the host asks for it, which after a sleep can
be hours later, and a report cannot be taken back. So a press is only written just after the host
was seen to take a harmless one.
"""

import os
import select
from contextlib import suppress
from pathlib import Path

from appliance.actions import Point
from appliance.drivers.output.device import Refused
from appliance.drivers.output.hid import CAPS_LOCK_LED, keyboard_report
from appliance.drivers.unavailable import Unavailable, explained
from appliance.drivers.usb_gadget import configfs
from appliance.drivers.usb_gadget.descriptors import (
    KEYBOARD,
    MOUSE,
    POINTER,
    Interface,
    mouse_report,
    pointer_report,
)
from appliance.i18n import N_, _
from appliance.keyboard.keys import Stroke

TAKE_S = 0.3

_NO_HOST = N_("gets no answer from the computer. Wake the computer, and check the USB cable.")
_NO_MOUSE = N_("is not accepted as a mouse by the computer")


class _Endpoint:
    def __init__(self, interface: Interface) -> None:
        self._interface = interface
        self._idle = self._last = bytes(interface.report_length)
        self._fd = -1

    def open(self) -> None:
        self._fd = os.open(configfs.node(self._interface), os.O_RDWR | os.O_NONBLOCK)

    def free(self, timeout_s: float) -> bool:
        """Whether the host has taken the last report."""
        return bool(select.select([], [self._fd], [], timeout_s)[1])

    def offer(self, report: bytes, timeout_s: float = TAKE_S) -> bool:
        """Hand a report to the kernel, if there is room."""
        try:
            return self.free(timeout_s) and os.write(self._fd, report) == len(report)
        except (BlockingIOError, BrokenPipeError):  # The second is ESHUTDOWN: no cable.
            return False

    def deliver(self, report: bytes) -> bool:
        return self.offer(report) and self.free(TAKE_S)

    def press(self, report: bytes) -> bool:
        """Send a report of the keys or buttons down, once the host shows that it is listening."""
        # Twice, since a controller with a buffer of its own takes the first without the host.
        if report != self._idle and not (self.deliver(self._last) and self.deliver(self._last)):
            return False
        self._last = report
        return self.deliver(report)

    def forget(self) -> None:
        self._last = self._idle

    def lights(self) -> bytes:
        """The newest unread LED report from the host, or nothing."""
        newest = b""
        with suppress(BlockingIOError, BrokenPipeError):
            while report := os.read(self._fd, 8):
                newest = report
        return newest

    def close(self) -> None:
        fd, self._fd = self._fd, -1
        if fd >= 0:
            os.close(fd)


class GadgetLink:
    def __init__(self) -> None:
        self._keyboard, self._pointer, self._mouse = map(_Endpoint, (KEYBOARD, POINTER, MOUSE))
        self._suspended: Path | None = None
        self._mouse_owed = False
        # The host tells of its lights only when they change, so a restart must not forget them.
        runtime = os.environ.get("RUNTIME_DIRECTORY")
        self._caps_file = Path(runtime, "caps-lock") if runtime else None
        self.caps_lock = bool(self._caps_file and self._caps_file.exists())

    def open(self) -> None:
        with explained():
            if not configfs.controller():
                raise Unavailable(_("is not set up. Ask the installer to run bci doctor."))
            self._suspended = configfs.suspended_flag()
            for endpoint in (self._keyboard, self._pointer, self._mouse):
                endpoint.open()

    def release(self) -> None:
        self._mouse.forget()
        self._mouse_owed = True
        try:
            self.keys(Stroke())
        finally:
            self._release_mouse()

    def check(self) -> None:
        with explained():
            asleep = self._suspended and self._suspended.read_text().strip() == "1"
            if asleep or not self._keyboard.free(TAKE_S):
                raise Unavailable(_(_NO_HOST))
            if lights := self._keyboard.lights():
                self._note_caps_lock(bool(lights[0] & CAPS_LOCK_LED))
        self._release_mouse()

    def keys(self, stroke: Stroke) -> None:
        with explained():
            if not self._keyboard.press(keyboard_report(stroke)):
                raise Unavailable(_(_NO_HOST))

    # A host may listen to the keyboard and not to the mice, as a text console does.
    def buttons(self, mask: int) -> None:
        with explained():
            if not self._mouse.press(mouse_report(mask)):
                raise Refused(_(_NO_MOUSE))

    def point(self, point: Point) -> None:
        with explained():
            if not self._pointer.deliver(pointer_report(point)):
                raise Refused(_(_NO_MOUSE))

    def close(self) -> None:
        for endpoint in (self._keyboard, self._pointer, self._mouse):
            endpoint.close()

    def _release_mouse(self) -> None:
        with explained():
            if self._mouse_owed and self._mouse.offer(mouse_report(0), timeout_s=0.02):
                self._mouse_owed = False

    def _note_caps_lock(self, on: bool) -> None:
        self.caps_lock = on
        with suppress(OSError):
            if self._caps_file:
                self._caps_file.touch() if on else self._caps_file.unlink()
