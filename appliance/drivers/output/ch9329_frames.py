"""The CH9329's serial protocol (WCH, version 1.0). Bytes only."""

import struct
from dataclasses import dataclass

from appliance.actions import Point

INFO, KEYBOARD, ABSOLUTE, RELATIVE = 0x01, 0x02, 0x04, 0x05
ANSWER, ERROR = 0x80, 0xC0  # set in the command of an answer

OK = 0x00
FAILED = 0xE6
GARBLED = {0xE1: "byte timeout", 0xE2: "bad header", 0xE4: "bad checksum"}
STATUSES = {**GARBLED, 0xE3: "bad command", 0xE5: "bad parameter"}

_HEADER = b"\x57\xab"
_MAX_DATA = 64
_STEPS = 4096


@dataclass(frozen=True)
class Frame:
    command: int
    data: bytes = b""

    def __bytes__(self) -> bytes:
        body = _HEADER + bytes((0, self.command, len(self.data))) + self.data
        return body + bytes((sum(body) & 0xFF,))


def absolute(buttons: int, point: Point) -> Frame:
    return Frame(ABSOLUTE, struct.pack("<BBHHb", 2, buttons, *point.scaled(_STEPS, _STEPS), 0))


def relative(buttons: int) -> Frame:
    return Frame(RELATIVE, bytes((1, buttons, 0, 0, 0)))


def find_answer(received: bytes, command: int) -> Frame | None:
    """The first whole answer to `command`, among noise and the chip's unsolicited frames."""
    start = -1
    while (start := received.find(_HEADER, start + 1)) >= 0 and len(received) > start + 5:
        answer, length = received[start + 3 : start + 5]
        whole = received[start : start + 6 + length]
        if (
            answer in (command | ANSWER, command | ERROR)
            and 1 <= length <= _MAX_DATA
            and len(whole) == 6 + length
            and sum(whole[:-1]) & 0xFF == whole[-1]
        ):
            return Frame(answer, whole[5:-1])
    return None
