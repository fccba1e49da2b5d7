"""A button and a light on GPIO lines, through libgpiod 2."""

import time
from pathlib import Path
from typing import Any

from appliance.drivers.button.wiring import Edge
from appliance.drivers.extras import extra
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _


def find_line(device: str, line: str | int) -> tuple[str, int]:
    """A line's chip and offset. Names are searched for: chip numbers change between kernels."""
    gpiod = extra("gpiod")
    for path in [device] if device else sorted(map(str, Path("/dev").glob("gpiochip*"))):
        with gpiod.Chip(path) as chip:
            for offset in range(chip.get_info().num_lines):
                if line in (offset, chip.get_line_info(offset).name):
                    return path, offset
    raise Unavailable(
        _('has no GPIO line "{line}". The program gpioinfo lists the lines.', line=line)
    )


class _Line:
    def __init__(self, device: str, line: str | int) -> None:
        self._device, self._line = device, line
        self._request: Any = None
        self._offset = 0

    def close(self) -> None:
        request, self._request = self._request, None
        if request:
            request.release()

    def _claim(self, **settings: object) -> None:
        gpiod = extra("gpiod")
        path, self._offset = find_line(self._device, self._line)
        config = {self._offset: gpiod.LineSettings(**settings)}
        self._request = gpiod.request_lines(path, consumer="bci-appliance", config=config)


class GpioContact(_Line):
    def open(self) -> bool:
        line = extra("gpiod").line
        self._claim(
            direction=line.Direction.INPUT,
            edge_detection=line.Edge.BOTH,
            bias=line.Bias.PULL_UP,
            active_low=True,
        )
        return self._pressed()

    def wait(self, timeout_s: float) -> list[Edge]:
        if not self._request.wait_edge_events(timeout_s):
            # A hard bounce can outrun the interrupt, so the last edge is not always the truth.
            now_s = time.monotonic()
            return [(self._pressed(), now_s)]
        return [
            (event.event_type == event.Type.RISING_EDGE, event.timestamp_ns / 1e9)
            for event in self._request.read_edge_events()
        ]

    def _pressed(self) -> bool:
        return bool(self._request.get_value(self._offset) == extra("gpiod").line.Value.ACTIVE)


class GpioLamp(_Line):
    def open(self) -> None:
        self._claim(direction=extra("gpiod").line.Direction.OUTPUT)

    def set(self, on: bool) -> None:
        value = extra("gpiod").line.Value
        self._request.set_value(self._offset, value.ACTIVE if on else value.INACTIVE)
