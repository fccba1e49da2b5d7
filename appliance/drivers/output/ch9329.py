"""A keyboard and a mouse through a CH9329 serial-to-HID bridge."""

import time

from appliance.actions import Point
from appliance.config.outputs import Ch9329Settings
from appliance.drivers.output import ch9329_frames as frames
from appliance.drivers.output.ch9329_frames import Frame
from appliance.drivers.output.hid import CAPS_LOCK_LED, keyboard_report
from appliance.drivers.output.port import Port
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import N_, _
from appliance.keyboard.keys import RELEASED, Stroke

ANSWER_S = 0.5
_TRIES = 3
_NO_HOST = N_("gets no answer from the computer. Wake the computer, and check the cable.")


class Ch9329Link:
    def __init__(self, settings: Ch9329Settings) -> None:
        self.caps_lock = False
        self._port = Port(settings.port, settings.baud)
        self._absolute_clicks = settings.clicks == "absolute"
        self._point: Point | None = None

    def open(self) -> None:
        self._port.open()

    def release(self) -> None:
        self.keys(RELEASED)
        self._ask(frames.relative(0))
        if self._absolute_clicks:  # An absolute frame has to name some position.
            self._ask(frames.absolute(0, self._point or Point(0.5, 0.5)))

    def check(self) -> None:
        _version, enumerated, lights = self._ask(Frame(frames.INFO)).ljust(3, b"\0")[:3]
        if not enumerated:
            raise Unavailable(_(_NO_HOST))
        self.caps_lock = bool(lights & CAPS_LOCK_LED)

    def keys(self, stroke: Stroke) -> None:
        self._ask(Frame(frames.KEYBOARD, keyboard_report(stroke)))

    def buttons(self, mask: int) -> None:
        at = self._point if self._absolute_clicks else None
        self._ask(frames.absolute(mask, at) if at else frames.relative(mask))

    def point(self, point: Point) -> None:
        self._ask(frames.absolute(0, point))
        self._point = point

    def close(self) -> None:
        self._port.close()

    def _ask(self, request: Frame) -> bytes:
        # Frames carry state, not changes, so one that was garbled on the way can be sent again.
        for _try in range(_TRIES):
            answer = self._exchange(request)
            succeeded = answer.command == request.command | frames.ANSWER
            status = answer.data[0]
            if succeeded and (request.command == frames.INFO or status == frames.OK):
                return answer.data
            if status not in frames.GARBLED:
                break
        if status == frames.FAILED:
            raise Unavailable(_(_NO_HOST))
        what = frames.STATUSES.get(status, f"code {status:02X}")
        raise Unavailable(
            _("reports an error ({what}). Unplug it and plug it in again.", what=what)
        )

    def _exchange(self, request: Frame) -> Frame:
        self._port.read()  # An answer that came too late must not pass for this one's.
        self._port.write(bytes(request))
        deadline_s = time.monotonic() + ANSWER_S
        received = b""
        while (left_s := deadline_s - time.monotonic()) > 0:
            received += self._port.read(left_s)
            if answer := frames.find_answer(received, request.command):
                return answer
        # The chip draws its power from the computer's side.
        raise Unavailable(_("does not answer. Check both ends, and that the computer is on."))
