"""The state of each open page. No I/O here."""

import json
import math
from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import StrEnum

from appliance.dsp.sightings import Place
from appliance.interfaces import Report
from appliance.safety.gate import Hold
from appliance.store.pairings import THE_BOX, Device

STALL_S = 1.0
MAX_MESSAGES_PER_S = 100
SILENCE_S = 3.0
MAX_QUESTION_LETTERS = 200
ACTIONS = (
    *("pause", "resume", "calibrate", "cancel", "train", "aim", "restart"),
    *("answer", "coming", "silence", "off-duty", "test"),
)


class ProtocolError(Exception):
    """A page sent a message that breaks the protocol."""


@dataclass(frozen=True)
class PageAction:
    """A button press on a page."""

    action: str
    text: str = field(default="", repr=False)
    """The question, for `ask`."""


@dataclass(frozen=True)
class Pointer:
    """Where the pointer is, in fractions of the page; None once it has left."""

    place: Place | None


class Role(StrEnum):
    BEDSIDE = "bedside"
    COPY = "copy"


class Page:
    """One open page. It sends times in its own milliseconds; all others are the box's seconds.

    `tab` is a name that outlasts a reload, and `role` the one that it had before it connected.
    """

    def __init__(
        self, is_board: bool, device: Device = THE_BOX, tab: str = "", role: Role | None = None
    ) -> None:
        self.is_board, self.device, self.role = is_board, device, role
        self.is_caregivers = False
        self.screen: Hashable = (tab or self) if self.is_own else device
        """Equal for the pages of one screen."""
        self._visible = True
        self._drew_s = self._unmuted_s = -math.inf
        self._echoes: deque[tuple[float, float]] = deque(maxlen=12)  # round trip, offset
        self._allowance, self._heard_s = float(MAX_MESSAGES_PER_S), -math.inf

    @property
    def is_own(self) -> bool:
        """Whether it is open on the box itself."""
        return self.device is THE_BOX

    def trouble(self, now: float) -> Hold | None:
        if not self._visible:
            return Hold.HIDDEN_PAGE
        if not self._echoes or self._drew_s == -math.inf:
            return Hold.NO_PAGE
        return Hold.STALLED_PAGE if now - self._drew_s > STALL_S else None

    def can_sound(self, now: float) -> bool:
        """A tablet that has gone to sleep stops answering, long before its socket closes."""
        return now - self._unmuted_s < SILENCE_S

    def hear(self, text: str | bytes, now: float) -> Report | Pointer | PageAction | None:
        self._limit_rate(now)
        try:
            message = json.loads(text)
        except (ValueError, RecursionError):
            raise ProtocolError("not JSON") from None
        match message:
            case {"type": "echo", "sent": sent, "at": at} if _finite(sent, at) and sent <= now:
                self._echoes.append((now - sent, (sent + now) / 2 - at / 1000))
                self._unmuted_s = now if message.get("sound") is True else -math.inf
            case {"type": "frame", "visible": bool(visible)}:
                self._visible, self._drew_s = visible, now
            case {"type": "report", "kind": str(kind), "number": int(n), "at": at} if _finite(at):
                time = self._on_our_clock(at)
                return Report(time, kind, n) if abs(time - now) < STALL_S else None
            case {"type": "pointer", "place": [x, y], "at": at} if _finite(x, y, at):
                return Pointer((x, y)) if abs(self._on_our_clock(at) - now) < STALL_S else None
            case {"type": "pointer", "place": None}:
                return Pointer(None)
            case {"type": "action", "name": name} if name in ACTIONS:
                return PageAction(name)
            case {"type": "action", "name": "ask", "text": str(text)} if (
                len(text) <= MAX_QUESTION_LETTERS
            ):
                return PageAction("ask", text)
            case _:
                raise ProtocolError("unknown message")
        return None

    def _on_our_clock(self, at_ms: float) -> float:
        # The quickest echo had the least room to be lopsided.
        return at_ms / 1000 + min(self._echoes)[1] if self._echoes else math.inf

    def _limit_rate(self, now: float) -> None:
        earned = (now - self._heard_s) * MAX_MESSAGES_PER_S
        self._allowance, self._heard_s = min(MAX_MESSAGES_PER_S, self._allowance + earned) - 1, now
        if self._allowance < 0:
            raise ProtocolError("too many messages")


def _finite(*values: object) -> bool:
    return all(isinstance(value, int | float) and abs(value) < 1e15 for value in values)
