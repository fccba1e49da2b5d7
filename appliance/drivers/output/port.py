"""A serial port whose writes go out at once or are discarded."""

import select
import termios
import time
from contextlib import suppress

import serial

from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import N_, _

STALL_S = 0.5
_BITS_PER_BYTE = 10
_STALLED = N_("takes no data. Check the device at its other end.")


class Port:
    def __init__(self, path: str, baud: int) -> None:
        self._serial = serial.Serial(
            baudrate=baud, timeout=0, write_timeout=STALL_S, exclusive=True
        )
        self._serial.port = path

    def open(self) -> None:
        with explained():
            try:
                self._serial.open()
            except ValueError:
                raise Unavailable(
                    _("cannot run at {baud} baud.", baud=self._serial.baudrate)
                ) from None

    def write(self, data: bytes) -> float:
        """Send bytes, or discard them on a stall. Returns the seconds the line stays busy."""
        sent_s = time.monotonic() + self.duration_s(data)
        with explained():
            try:
                self._serial.write(data)
                self._drain(sent_s + STALL_S)
            except serial.SerialTimeoutException:
                self._serial.reset_output_buffer()
                raise Unavailable(_(_STALLED)) from None
        return max(0, sent_s - time.monotonic())

    def read(self, timeout_s: float = 0) -> bytes:
        """The bytes waiting, or the first within the timeout. Also detects a vanished port."""
        with explained():
            ready, _, _ = select.select([self._serial], [], [], timeout_s)
            return self._serial.read(max(1, self._serial.in_waiting)) if ready else b""

    def duration_s(self, data: bytes) -> float:
        return len(data) * _BITS_PER_BYTE / self._serial.baudrate

    def close(self) -> None:
        with suppress(OSError, termios.error):
            self._serial.close()

    def _drain(self, deadline: float) -> None:
        # tcdrain would wait for ever on a USB device that has stopped reading.
        while self._serial.out_waiting:
            if time.monotonic() > deadline:
                raise serial.SerialTimeoutException
            time.sleep(0.002)
