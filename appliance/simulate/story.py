"""The parts of a demo: a simulated person, and a script for them and their caregiver."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from appliance.arrays import Matrix, Vector
from appliance.config import Settings
from appliance.dsp.sightings import Place
from appliance.errors import ApplianceError
from appliance.interfaces import Report


class Person(Protocol):
    """Sees only what the page shows, and gives out only signals. Times are monotonic."""

    def see(self, view: Mapping[str, Any], time: float) -> None:
        """The page has changed."""

    def notice(self, cue: Mapping[str, Any], time: float) -> None:
        """A cue, such as a flash, reached the display at this time."""
        return

    def reports(self, time: float) -> list[Report]:
        """What they have done on the page since the last call."""
        return []

    def gaze(self, time: float) -> Place | None:
        return 0.5, 0.5

    def eeg(self, times: Vector) -> Matrix:
        """The next samples. In real time, the amplifier's thread calls this."""


class Rig(Protocol):
    """The running box, with what a caregiver can see and do."""

    @property
    def now(self) -> float: ...

    @property
    def holds(self) -> frozenset[str]: ...

    @property
    def typed(self) -> str:
        """The text at the far end of the serial port, with backspaces carried out."""

    def status(self) -> Mapping[str, Any]: ...

    def act(self, action: str) -> None: ...

    def say(self, text: str) -> None:
        """Tell whoever is watching the demo."""


Script = Iterator[None]
"""Yields to let one tick go by."""


@dataclass(frozen=True)
class Story:
    person: Person
    script: Callable[[Rig], Script]


def cap_of(settings: Settings) -> tuple[tuple[str, ...], int]:
    """The electrodes that the person wears, and the rate at which the emulator samples them."""
    return settings.amplifier.channels, 125 if "daisy" in settings.amplifier.board else 250


def wait(rig: Rig, seconds: float) -> Script:
    end = rig.now + seconds
    while rig.now < end:
        yield


def until(rig: Rig, condition: Callable[[], object], limit_s: float, what: str) -> Script:
    """Time in which the box is paused does not count against the limit."""
    while not condition():
        before = rig.now
        yield
        limit_s -= 0 if "paused" in rig.holds else rig.now - before
        if limit_s < 0:
            raise ApplianceError(f"Gave up waiting for {what}. {rig.status()['summary']}")


def first_calibration(rig: Rig, introduction: str) -> Script:
    """Calibrate, unless that has been done."""
    if rig.status()["profile"]:
        yield from until(rig, lambda: not rig.holds, 60, "the devices")
    else:
        rig.say(introduction)
        yield from calibration(rig)


def calibration(rig: Rig, limit_s: float = 900) -> Script:
    yield from until(rig, lambda: "amplifier" not in rig.holds, 60, "the amplifier")
    rig.act("calibrate")
    began = rig.now
    yield
    yield from until(rig, lambda: "calibration" not in rig.holds, limit_s, "the calibration")
    if not (profile := rig.status()["profile"]):
        raise ApplianceError("The calibration gave no profile.")
    rig.say(f"Calibrated in {rig.now - began:.0f} s. {profile['verdict']}")
