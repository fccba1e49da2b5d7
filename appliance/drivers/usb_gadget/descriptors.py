"""The three HID interfaces of the USB gadget.

An absolute report cannot change a button without also naming a position. So buttons go through a
relative mouse that never moves: a click then lands wherever the pointer is, whoever put it there,
and letting go of everything at start-up does not throw the pointer into a corner.
"""

import struct
from dataclasses import dataclass

from appliance.actions import Point

_STEPS = 32_768


@dataclass(frozen=True)
class Interface:
    name: str
    boot_protocol: int
    """0 for none, 1 for a boot keyboard, 2 for a boot mouse."""
    report_length: int
    descriptor: bytes


_THREE_BUTTONS = "05 09 19 01 29 03 15 00 25 01 95 03 75 01 81 02 95 01 75 05 81 03"

KEYBOARD = Interface(
    "keyboard",
    boot_protocol=1,
    report_length=8,
    descriptor=bytes.fromhex(
        "05 01 09 06 A1 01"  # a keyboard
        "05 07 19 E0 29 E7 15 00 25 01 75 01 95 08 81 02"  # eight modifiers
        "95 01 75 08 81 03"  # a reserved byte
        "95 05 75 01 05 08 19 01 29 05 91 02 95 01 75 03 91 03"  # five lights, from the host
        "95 06 75 08 15 00 26 FF 00 05 07 19 00 2A FF 00 81 00"  # six keys
        "C0"
    ),
)
POINTER = Interface(
    "pointer",
    boot_protocol=0,
    report_length=6,
    descriptor=bytes.fromhex(
        "05 01 09 02 A1 01 09 01 A1 00"  # a mouse
        f"{_THREE_BUTTONS}"  # never pressed, but without them hosts take it for a joystick
        "05 01 09 30 09 31 15 00 26 FF 7F 75 10 95 02 81 02"  # absolute x and y
        "09 38 15 81 25 7F 75 08 95 01 81 06"  # a wheel
        "C0 C0"
    ),
)
MOUSE = Interface(
    "mouse",
    boot_protocol=2,
    report_length=3,
    descriptor=bytes.fromhex(
        "05 01 09 02 A1 01 09 01 A1 00"  # a mouse
        f"{_THREE_BUTTONS}"
        "05 01 09 30 09 31 15 81 25 7F 75 08 95 02 81 06"  # relative x and y
        "C0 C0"
    ),
)
INTERFACES = (KEYBOARD, POINTER, MOUSE)


def pointer_report(point: Point) -> bytes:
    return struct.pack("<BHHb", 0, *point.scaled(_STEPS, _STEPS), 0)


def mouse_report(buttons: int) -> bytes:
    return bytes((buttons, 0, 0))
