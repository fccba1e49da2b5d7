"""A live session: the core joined to a controller, behind the gate."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from appliance import events
from appliance.actions import Point
from appliance.arrays import Matrix
from appliance.effects import Answer, Cue, Effect, Notice, Request, Speak, Urgent
from appliance.i18n import _
from appliance.interfaces import Controller, Report
from appliance.modes.core import Core
from appliance.outcomes import Command, Refit
from appliance.safety.gate import Hold

_TICK_S = 10.0**-events.TIME_DIGITS
_NO_SAMPLES = np.empty((0, 0))
_PASS_A_CLOSED_GATE = (Answer, Cue, Notice, Request, Speak, Urgent)


class Session:
    """One stretch of signal, from time zero. Its events, replayed, give the same commands."""

    def __init__(self, core: Core, controller: Controller) -> None:
        self.core = core
        self.controller = controller
        self._effects: list[Effect | Refit] = []
        self._holds: frozenset[Hold] = frozenset()
        self._stamped, self._stretch = -1.0, 1.0

    @property
    def now(self) -> float:
        return self.core.stream.now / self.core.stream.rate_hz

    def feed(self, samples: Matrix) -> None:
        for outcome in self.core.feed(samples):
            if isinstance(outcome, Command):
                self._effects.append(events.Selected(outcome.time, outcome.value))
                self._take(self.controller.command(outcome))
            else:
                self._effects.append(outcome)

    def note(self, kind: type[events.Event]) -> None:
        """Post an event without words, for this moment."""
        self.post(kind(self.now))

    def hold(self, holds: frozenset[Hold]) -> None:
        """Set the reasons, outside the signal, for which the gate is closed."""
        if holds != self._holds:
            self._holds = holds
            self.post(events.Holds(self.now, tuple(sorted(holds))))

    def report(self, report: Report) -> None:
        self._take(self.controller.report(report))

    def ask(self, question: str) -> None:
        self._take(self.controller.ask(question))

    def set_stretch(self, stretch: float) -> None:
        if stretch != self._stretch:
            self._stretch = stretch
            self._take(self.controller.set_stretch(self.now, stretch))

    def tick(self) -> list[Effect | Refit]:
        """All that the daemon has to do since the last tick. It records the events."""
        self._take(self.controller.tick(self.now, self.core.gate))
        effects, self._effects = self._effects, []
        return effects

    def unrecorded(self) -> list[events.Event]:
        """The events since the last tick, for a session that will have no other."""
        return [effect for effect in self._effects if isinstance(effect, events.Event)]

    def post(self, event: events.Event) -> None:
        time = event.time
        if abs(time - self.now) < _TICK_S:
            # A microsecond apart, events of one moment keep their order in a recording.
            time = self._stamped = max(time, self._stamped + _TICK_S)
        event = replace(event, time=round(time, events.TIME_DIGITS))
        self._effects.append(event)
        self.core.post(event)
        self.feed(_NO_SAMPLES)

    def _take(self, effects: Iterable[Effect]) -> None:
        for effect in effects:
            if isinstance(effect, events.Event):
                self.post(effect)
            elif self.core.gate.open or isinstance(effect, _PASS_A_CLOSED_GATE):
                self._effects.append(effect)
            elif Hold.OUTPUT in self.core.gate.holds and not isinstance(effect, Point):
                self._effects.append(Notice(_("That did not reach the computer.")))
