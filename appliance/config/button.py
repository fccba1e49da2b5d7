"""Settings of the caregiver's button and the status light."""

from typing import Literal, Self

from pydantic import Field, model_validator

from appliance.config.section import Section


class ButtonSettings(Section):
    """The caregiver's button."""

    kind: Literal["none", "gpio", "evdev", "serial"] = "none"
    """How it is wired: gpio for a pin, evdev for any USB key or switch interface, serial for a
    switch between RTS and CTS."""
    device: str = ""
    """The input device (evdev), the serial port, or the GPIO chip if `line` is a number."""
    line: str | int = "GPIO17"
    """For gpio: the line's name or number. The button joins it to ground."""
    key: str = Field(default="", pattern=r"^((KEY|BTN)_[A-Z0-9_]+)?$")
    """For evdev: the one key that counts, such as KEY_ENTER or BTN_LEFT. Empty means any."""
    debounce_ms: int = Field(default=30, ge=1, le=200)
    """How long the contact must be steady before a change counts."""
    double_ms: int = Field(default=500, ge=250, le=2000)
    """The longest pause between the two presses of a double press."""
    long_ms: int = Field(default=3000, ge=1000, le=15_000)
    """How long the button is held to restart."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _require_device(self.kind, self.device, self.line)
        return self


class LedSettings(Section):
    """The status light."""

    kind: Literal["none", "gpio", "serial"] = "none"
    """How it is wired: gpio for a pin, serial for the DTR line of a serial port."""
    device: str = ""
    """The serial port, which may be the button's, or the GPIO chip if `line` is a number."""
    line: str | int = "GPIO27"
    """For gpio: the line's name or number."""
    invert: bool = False
    """Swap on and off, for a light that is wired the other way."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _require_device(self.kind, self.device, self.line)
        return self


def _require_device(kind: str, device: str, line: str | int) -> None:
    if kind in ("evdev", "serial") and not device:
        raise ValueError(f'kind "{kind}" needs a device; bci doctor lists those plugged in')
    if kind == "gpio" and isinstance(line, int) and (line < 0 or not device):
        raise ValueError("a line number counts from 0 and needs a device, such as /dev/gpiochip0")
    if kind == "none" and device:
        raise ValueError("a device is given, but no kind")
