"""A button and a light on the handshake lines of a serial port, which they may share."""

import time
from contextlib import suppress

import serial

from appliance.drivers.button.wiring import Edge

POLL_S = 0.02


class _Lines:
    def __init__(self, port: str) -> None:
        self._serial = serial.Serial()
        self._serial.port = port

    def close(self) -> None:
        with suppress(OSError):
            self._serial.close()


class CtsContact(_Lines):
    """A switch that joins RTS, which is kept asserted, to CTS."""

    def open(self) -> bool:
        self._serial.rts = True
        self._serial.open()
        return bool(self._serial.cts)

    def wait(self, timeout_s: float) -> list[Edge]:
        time.sleep(min(timeout_s, POLL_S))
        return [(self._serial.cts, time.monotonic())]


class DtrLamp(_Lines):
    def open(self) -> None:
        self._serial.open()

    def set(self, on: bool) -> None:
        self._serial.dtr = on
