"""The ports: the loop's view of all that is outside it. No method here ever waits.

The real devices stand behind these in `bci run`, and simulated ones on a simulated clock.
"""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, ParamSpec, Protocol, TypeVar

from appliance.drivers.amplifier.link import Spec
from appliance.drivers.button import Panel
from appliance.drivers.notifier import Notifier
from appliance.drivers.output import Outputs
from appliance.dsp.sightings import Sighting
from appliance.dsp.timeline import Packets
from appliance.interfaces import Report
from appliance.safety.gate import Hold
from appliance.safety.state import Ring
from appliance.screen.page import PageAction

P = ParamSpec("P")
T = TypeVar("T")


class AmplifierPort(Protocol):
    spec: Spec
    fault: str

    @property
    def warning(self) -> str: ...

    def read(self, now: float) -> list[Packets]: ...


class TrackerPort(Protocol):
    @property
    def fault(self) -> str: ...

    def read(self, now: float) -> list[Sighting]: ...


class ScreenPort(Protocol):
    port: int

    def trouble(self, now: float) -> Hold | None: ...

    def can_sound(self, now: float) -> bool: ...

    def poll(self, now: float) -> list[Report | PageAction]: ...

    def show(self, view: Mapping[str, Any]) -> None: ...

    def show_status(self, status: Mapping[str, Any]) -> None: ...

    def cue(self, message: Mapping[str, Any]) -> None: ...


class SoundPort(Protocol):
    @property
    def works(self) -> bool: ...

    @property
    def can_speak(self) -> bool: ...

    @property
    def fault(self) -> str: ...

    def set_speech_volume(self, volume: int) -> None: ...

    def ring(self, kind: Ring | None) -> None: ...

    def cue(self, name: str) -> None: ...

    def say(self, text: str, language: str, number: int | None = None) -> None: ...

    def poll(self) -> list[int]: ...


class SwitchPort(Protocol):
    fault: str

    def poll(self, now: float) -> list[tuple[bool, float]]: ...


@dataclass(frozen=True)
class Ports:
    amplifier: AmplifierPort
    screen: ScreenPort
    outputs: Outputs
    panel: Panel
    loudspeaker: SoundPort
    notifier: Notifier
    fitter: Executor
    """For fitting models."""
    writer: Executor
    """For the disk. One thread, so that writes keep their order."""
    tracker: TrackerPort | None = None
    switch: SwitchPort | None = None
    """The person's own physical switch."""


class NoAmplifier:
    """The port of a mode that needs none. The loop's time still runs, on zeros."""

    spec, fault, warning = Spec(rate_hz=125, n_inputs=0, counter=None), "", ""

    def read(self, now: float) -> list[Packets]:
        return []


class Inline(Executor):
    """An executor that works at once. On a simulated clock, nothing is kept waiting by it."""

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future
