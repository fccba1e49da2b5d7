"""The parts that a mode is made of. docs/architecture.md shows how they meet."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from appliance.adapt.p300.trials import Singles
from appliance.arrays import Arrays
from appliance.dsp.stream import Stream
from appliance.effects import Effect, Request, Scene
from appliance.errors import ApplianceError
from appliance.events import Event
from appliance.i18n import _
from appliance.outcomes import Command, Outcome
from appliance.profile import Verdict
from appliance.safety.gate import Gate, Hold


@dataclass(frozen=True, slots=True)
class Report:
    """Something that the driving page did, at a time in the signal."""

    time: float
    kind: str
    number: int


class Listener(Protocol):
    """A reader of a stream. The daemon and replay drive it alike, in the order of signal time."""

    waives: frozenset[Hold] = frozenset()
    """The holds that it can work under."""
    erps: deque[Singles] | None = None
    """If it selects by ERPs, that of each selection, for the report to take."""

    @property
    def due(self) -> int | None:
        """The position at which `step` should next be called."""
        return None

    def step(self) -> Iterable[Outcome]:
        """Do the work that is due now, and move `due` on."""
        return ()

    def handle(self, event: Event) -> Iterable[Outcome]:
        return ()


class Decoder(Listener, Protocol):
    """A listener that turns signal and events into commands, and learns. It never sees answers."""

    @property
    def revision(self) -> int:
        """A number that goes up whenever `arrays` has something new worth saving."""

    @property
    def advice(self) -> str:
        """A lasting sentence for the caregiver, such as a plea to recalibrate; or nothing."""

    @property
    def cannot_hear(self) -> str:
        """Why it would miss a call just now, although no hold says so; or nothing."""
        return ""

    def arrays(self) -> Arrays:
        """All that the next decoder needs to carry on from here."""


class Calibration(Protocol):
    """A collector of labelled data from one stream or several, all with the same channels."""

    def listen(self, stream: Stream) -> Listener: ...

    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        """A profile's arrays. May be slow, and raises ApplianceError on too little data."""


class Controller(Protocol):
    """The live half of a mode: what the person is shown, and what their commands do."""

    @property
    def scene(self) -> Scene: ...

    @property
    def needs_page(self) -> bool:
        return True

    @property
    def needs_voice(self) -> bool:
        """Whether its prompts are spoken, so that the person cannot select without hearing them."""
        return False

    @property
    def at_rest(self) -> bool:
        """Whether a new session could take over now without the person noticing."""
        return False

    def ask(self, question: str) -> Iterable[Effect]:
        """Begin putting a yes-or-no question. An `Answer` always follows, in a later tick."""
        raise ApplianceError(_("Only the switch mode can put a question, once it is calibrated."))

    def set_stretch(self, now: float, stretch: float) -> Iterable[Effect]:
        """Make pauses and dwell so many times as long as the settings say. Never the flashes."""
        return ()

    def tick(self, now: float, gate: Gate) -> Iterable[Effect]:
        """`now` is in seconds of signal. Events go to the listener and into the recording."""
        return ()

    def command(self, command: Command) -> Iterable[Effect]:
        """A calibration's guide keeps this default: HELP is the only command that reaches it."""
        return [Request.CALL]

    def report(self, report: Report) -> Iterable[Effect]:
        return ()
