"""Effects: what the core asks of the daemon."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from appliance.actions import Action
from appliance.events import Event

# Command names with a meaning of their own, in every mode.
HELP = "HELP"
WAKE = "WAKE"
SLEEP = "SLEEP"
RECALIBRATE = "RECALIBRATE"


@dataclass(frozen=True)
class Press:
    """Do what `[commands.NAME]` in the config says."""

    name: str


@dataclass(frozen=True)
class Speak:
    """Say this aloud."""

    text: str
    language: str
    number: int | None = None
    """If given, the controller gets a `spoken` report of this number once it has been said."""


@dataclass(frozen=True)
class Urgent:
    """Ring for help, and show the caregiver what for."""

    text: str


@dataclass(frozen=True)
class Answer:
    """What came of a caregiver's question: `yes`, `no` or `could not tell`."""

    value: str


@dataclass(frozen=True)
class Notice:
    """A sentence to show for a few seconds. It is logged, so it never holds typed text."""

    text: str


@dataclass(frozen=True)
class Cue:
    """A message for the scene on the page that drives, such as a flash to draw."""

    message: Mapping[str, Any]


class Request(Enum):
    CALL = auto()
    """Ring for help until somebody answers."""
    SLEEP = auto()
    """Enter standby."""
    WAKE = auto()
    """Leave it."""
    RECALIBRATE = auto()
    """Start a guided calibration."""
    FINISH = auto()
    """The guided calibration has all that it needs."""
    SLOWER = auto()
    """Lengthen pauses and dwell by one step."""
    FASTER = auto()
    """Shorten them."""
    LOUDER = auto()
    """Raise the voice by one step."""
    SOFTER = auto()
    """Lower it. The bell and the alarm stay as they are."""


Effect = Action | Press | Speak | Urgent | Answer | Notice | Cue | Request | Event
Scene = Mapping[str, Any]
"""JSON for the page. Its `kind` names the module in screen/static/scenes that draws it."""
BLANK: Scene = {"kind": "message", "text": ""}
