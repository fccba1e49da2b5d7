"""The daemon loop's interface to the button and the status light."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Self

import structlog

from appliance.config.button import ButtonSettings, LedSettings
from appliance.drivers.button.gestures import Gestures
from appliance.drivers.button.gpio import GpioContact, GpioLamp
from appliance.drivers.button.modem import CtsContact, DtrLamp
from appliance.drivers.button.usb_key import EvdevContact
from appliance.drivers.button.wiring import Contact, Lamp, Light
from appliance.drivers.unavailable import Unavailable, explained, failure_of, fault_of
from appliance.i18n import N_, _
from appliance.safety.state import Gesture

RETRY_S = 0.5
_POLL_S = 0.25  # How soon a waiting thread notices a stop or a new light.

log = structlog.get_logger()


class Panel:
    """Runs the button and the light, each on its own thread. Only leaving the context waits."""

    def __init__(
        self,
        button: ButtonSettings,
        led: LedSettings,
        contact: Contact | None = None,
        lamp: Lamp | None = None,
    ) -> None:
        self._button, self._led = button, led
        self._gestures: deque[Gesture] = deque(maxlen=8)
        self._light: tuple[Light, float] | None = None
        self._stopped = threading.Event()
        self._faults: dict[str, str | None] = {}
        self._threads: list[threading.Thread] = []
        if contact := contact or contact_for(button):
            self._add(N_("caregiver's button"), partial(self._listen, contact), contact.close)
        if lamp := lamp or lamp_for(led):
            self._add(N_("status light"), partial(self._blink, lamp), lamp.close)

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        for thread in self._threads:
            thread.join(timeout=2)

    def poll(self) -> list[Gesture]:
        """The gestures completed since the last call."""
        return [self._gestures.popleft() for _ in range(len(self._gestures))]

    def show(self, light: Light) -> None:
        """Choose the pattern. Showing the same one again does not restart it."""
        if not self._light or self._light[0] is not light:
            self._light = light, time.monotonic()

    @property
    def light(self) -> Light | None:
        return self._light[0] if self._light else None

    def faults(self) -> tuple[str, ...]:
        return tuple(fault for fault in self._faults.values() if fault)

    def _add(self, name: str, serve: Callable[[str], None], close: Callable[[], None]) -> None:
        def supervise() -> None:
            while not self._stopped.is_set():
                try:
                    with explained():
                        serve(name)
                except Unavailable as error:
                    self._report(name, fault_of(_(name), error))
                except Exception as error:  # A dead thread would be a dead button, unreported.
                    self._report(name, failure_of(_(name), repr(error)))
                finally:
                    with suppress(OSError):
                        close()
                self._stopped.wait(RETRY_S)

        self._faults[name] = None
        self._threads.append(threading.Thread(target=supervise, name=name, daemon=True))

    def _listen(self, contact: Contact, name: str) -> None:
        gestures = Gestures(self._button, held=contact.open())
        self._report(name, None)
        while not self._stopped.is_set():
            # Taken before the wait: every edge older than this is then among those returned.
            now_s = time.monotonic()
            for pressed, at_s in contact.wait(min(max(gestures.due_s - now_s, 0), _POLL_S)):
                self._gestures.extend(gestures.edge(pressed, at_s))
            self._gestures.extend(gestures.advance(now_s))

    def _blink(self, lamp: Lamp, name: str) -> None:
        lamp.open()
        while True:
            on, left_s = False, _POLL_S
            if shown := self._light:
                on, left_s = shown[0].phase(time.monotonic() - shown[1])
            lamp.set(on != self._led.invert)
            self._report(name, None)
            if self._stopped.wait(min(left_s, _POLL_S)):
                break
        lamp.set(self._led.invert)

    def _report(self, name: str, fault: str | None) -> None:
        if fault and fault != self._faults[name]:
            log.warning("device down", fault=fault)
        self._faults[name] = fault


def contact_for(button: ButtonSettings, table: str = "[button]") -> Contact | None:
    """`table` is where the config has these settings, for a fault to name."""
    if button.kind == "gpio":
        return GpioContact(button.device, button.line)
    if button.kind == "evdev":
        return EvdevContact(button.device, button.key, table)
    return CtsContact(button.device) if button.kind == "serial" else None


def lamp_for(led: LedSettings) -> Lamp | None:
    if led.kind == "gpio":
        return GpioLamp(led.device, led.line)
    return DtrLamp(led.device) if led.kind == "serial" else None
