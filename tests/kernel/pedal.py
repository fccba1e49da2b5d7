"""In the guest: a USB pedal, for the caregiver's button."""

from pathlib import Path

import evdev
from evdev import ecodes

PEDAL = Path("/run/pedal")


class Pedal:
    """It has two keys, and a name that outlasts a replug."""

    def __init__(self):
        self._device = evdev.UInput({ecodes.EV_KEY: [ecodes.KEY_A, ecodes.KEY_B]}, name="pedal")
        PEDAL.symlink_to(self._device.device.path)

    def set(self, *values, key=ecodes.KEY_B):
        for value in values:
            self._device.write(ecodes.EV_KEY, key, value)
            self._device.syn()

    def unplug(self):
        PEDAL.unlink()
        self._device.close()
