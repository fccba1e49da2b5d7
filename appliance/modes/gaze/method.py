"""What a method of clicking is made of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from appliance.arrays import Array, Arrays, Mask
from appliance.config.gaze import GazeSettings
from appliance.dsp.stream import Stream
from appliance.modes.events import Event, Refit
from appliance.modes.gaze.eyes import Sight
from appliance.modes.switch.lesson import Lesson
from appliance.modes.switch.tally import Tally

STEPS_PER_S = 8


class Reader(Protocol):
    """Measures the EEG, STEPS_PER_S times a second."""

    @property
    def due(self) -> int: ...

    def read(self) -> Array | None:
        """None if the signal is not fit for it."""

    def handle(self, event: Event) -> None: ...


class Clicker(Protocol):
    meter: float
    """0 at rest, and 1 at a click."""

    @property
    def held_since(self) -> float | None:
        """When the attempt that is still kept up was noticed, wherever the eyes were."""

    def step(self, measurement: Array, sight: Sight) -> Iterable[Sight | Refit]:
        """A click is given as the sight, with its look, that it lands on."""

    def restart(self, usable: Mask) -> None:
        """Forget the recent signal. `usable` says which electrodes have contact now."""

    def forget_looks(self) -> None:
        """What was looked at until now may no longer be clicked."""

    def arrays(self) -> Arrays: ...


@dataclass(frozen=True)
class Method:
    reader: Callable[[Stream], Reader]
    fit: Callable[[Lesson, Sequence[Sight], GazeSettings], tuple[Arrays, Tally]]
    """Has a sight for each step of the lesson. Also says how it did on parts that it held out."""
    clicker: Callable[[Arrays, GazeSettings], Clicker]
