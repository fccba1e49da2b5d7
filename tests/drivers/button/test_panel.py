"""The panel on GPIO and serial lines. The kernel tests cover evdev.

Debian's kernel has no simulated GPIO chip and a pseudo-terminal has no handshake lines, so here
the chip and the port are stand-ins, used through the libraries' own types.
"""

import errno
import queue
import sys
import time
from contextlib import suppress
from types import SimpleNamespace
from unittest.mock import create_autospec

import gpiod
import pytest
import serial
from gpiod.line import Bias, Value

from appliance.config.button import ButtonSettings, LedSettings
from appliance.drivers.button import Gesture, Light, Panel
from tests.waiting import until

CHIP = "/dev/gpiochip4"


class Header:
    """A GPIO chip with a switch to ground on one line."""

    def __init__(self, monkeypatch):
        self.present, self.grounded, self.lit, self.claims = True, False, [], {}
        self._edges, self._ready = queue.Queue(), []
        self._chip = create_autospec(gpiod.Chip, instance=True)
        self._chip.__enter__.return_value = self._chip
        self._chip.get_info.return_value = SimpleNamespace(num_lines=28)
        self._chip.get_line_info.side_effect = lambda n: SimpleNamespace(name=f"GPIO{n}")
        self._request = create_autospec(gpiod.LineRequest, instance=True)
        monkeypatch.setattr(gpiod, "Chip", self._open)
        monkeypatch.setattr(
            gpiod, "request_lines", create_autospec(gpiod.request_lines, side_effect=self._claim)
        )

    def tap(self, *offsets_s):
        """Edges at these times from now, stamped as the kernel would."""
        now_s, kinds = time.monotonic(), gpiod.EdgeEvent.Type
        active_low = self.claims[17].active_low
        down, up = (kinds.RISING_EDGE, kinds.FALLING_EDGE)[:: 1 if active_low else -1]
        self._edges.put(
            [
                gpiod.EdgeEvent((up if i % 2 else down).value, int((now_s + s) * 1e9), 17, i, i)
                for i, s in enumerate(offsets_s)
            ]
        )

    def _open(self, path):
        if not self.present or path != CHIP:
            raise FileNotFoundError(errno.ENOENT, "No such file or directory")
        return self._chip

    def _claim(self, path, config, **_):
        self._request.wait_edge_events.side_effect = self._wait
        self._request.read_edge_events.side_effect = self._ready.pop
        self._request.get_value.side_effect = lambda _: Value(int(self.grounded))
        self._request.set_value.side_effect = lambda _, v: self.lit.append(v == Value.ACTIVE)
        self.claims |= config
        return self._request

    def _wait(self, timeout):
        with suppress(queue.Empty):
            self._ready.append(self._edges.get(timeout=timeout))
        return bool(self._ready)


class Adapter:
    """A serial port with a switch between RTS and CTS."""

    def __init__(self):
        self.present, self.switch, self.rts, self.reads = True, False, False, 0

    def open(self):
        if not self.present:
            raise serial.SerialException(errno.EIO, "Input/output error")

    def close(self):
        pass

    @property
    def cts(self):
        self.open()
        self.reads += 1
        return self.rts and self.switch

    def set(self, switch):
        self.switch, seen = switch, self.reads
        until(lambda: self.reads > seen + 4)


@pytest.fixture
def header(monkeypatch):
    return Header(monkeypatch)


@pytest.fixture
def adapter(monkeypatch):
    monkeypatch.setattr(serial, "Serial", lambda adapter=Adapter(): adapter)  # noqa: B008
    return serial.Serial()


def gpio_button(**settings):
    return Panel(ButtonSettings(kind="gpio", device=CHIP, **settings), LedSettings())


@pytest.mark.parametrize("line", ["GPIO17", 17])
def test_gpio_presses_are_read_by_the_kernels_times(header, line):
    with gpio_button(line=line) as panel:
        assert until(lambda: header.claims)[17].bias == Bias.PULL_UP
        header.tap(0, 0.002, 0.003, 0.1, 0.2, 0.3)
        assert until(panel.poll) == [Gesture.DOUBLE]
        assert panel.poll() == []


def test_lost_release_edge_does_not_become_a_restart(header):
    with gpio_button() as panel:
        until(lambda: header.claims)
        header.tap(0)
        assert until(panel.poll) == [Gesture.SHORT]


def test_missing_chip_is_a_fault_until_it_appears(header):
    header.present = False
    with gpio_button() as panel:
        assert until(panel.faults) == ("The caregiver's button is unplugged. Check its cable.",)
        header.present = True
        until(lambda: not panel.faults())


def test_unknown_line_and_missing_library_are_explained(header, monkeypatch):
    with gpio_button(line="GPIO99") as panel:
        assert 'no GPIO line "GPIO99"' in until(panel.faults)[0]
    monkeypatch.setitem(sys.modules, "gpiod", None)
    with gpio_button() as panel:
        assert "pip install 'bci-appliance[gpio]'" in until(panel.faults)[0]


@pytest.mark.parametrize("invert", [False, True])
def test_light_follows_its_pattern_and_is_dark_after_a_stop(header, invert):
    on, off = not invert, invert
    with Panel(ButtonSettings(), LedSettings(kind="gpio", device=CHIP, invert=invert)) as panel:
        panel.show(Light.READY)
        until(lambda: header.lit[-1:] == [on])
        until(lambda: panel.show(Light.CALLING) or header.lit[-1] == off)
        panel.show(Light.READY)
        until(lambda: header.lit[-1] == on)
    assert header.lit[-1] == off


def test_cts_switch_works_after_a_replug_that_cut_a_press_short(adapter):
    button = ButtonSettings(kind="serial", device="/dev/ttyUSB0", long_ms=15_000)
    with Panel(button, LedSettings(kind="serial", device="/dev/ttyUSB0")) as panel:
        panel.show(Light.READY)
        adapter.set(False)
        adapter.set(True)
        adapter.present = False
        until(panel.faults)
        adapter.switch, adapter.present = False, True
        for switch in (False, True, False):
            adapter.set(switch)
        assert until(panel.poll) == [Gesture.SHORT]
        until(lambda: getattr(adapter, "dtr", False))
