"""LCUS relay boards: four bytes on a serial port, and no answer."""

import time

from appliance.config.outputs import LcusSettings
from appliance.drivers.output.port import Port

# Nothing tells of a frame that the board missed, so it is given time for each.
_GAP_S = 0.02


def frame(relay: int, closed: bool) -> bytes:
    body = bytes((0xA0, relay, closed))
    return body + bytes((sum(body),))


class LcusBoard:
    def __init__(self, settings: LcusSettings) -> None:
        self._port = Port(settings.port, 9600)
        self._ready_s = 0.0

    def open(self) -> None:
        self._port.open()

    def check(self) -> None:
        self._port.read()

    def switch(self, relay: int, closed: bool) -> None:
        time.sleep(max(0, self._ready_s - time.monotonic()))
        self._port.write(frame(relay, closed))
        self._ready_s = time.monotonic() + _GAP_S

    def close(self) -> None:
        self._port.close()
