"""The decoder of a flashing board: the loop of trials, fed by the P300."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from appliance import events
from appliance.adapt.p300.error_potentials import second_thought
from appliance.adapt.p300.history import load_history
from appliance.adapt.p300.method import WEAK_SEPARATION, Method
from appliance.adapt.p300.online import OnlineLearner
from appliance.arrays import Arrays, Deferred, Vector, part
from appliance.config.speller import SpellerSettings
from appliance.dsp.stream import Stream
from appliance.inputs.p300 import P300Input, saved
from appliance.interfaces import Decoder
from appliance.language.predict import Predictor
from appliance.outcomes import Command, Outcome
from appliance.selection.stopping import DynamicStopping
from appliance.selection.trials import TrialLoop

_CHANCES_PER_HOUR = 240  # idle trials, with their allowance for a late start
_LONG_IDLE_MARGIN = 4  # under chosen flashes, the bound alone lets through twice too many
_PLAINLY_ATTENDING_NATS = 4
_HELP_TRIAL_S = 60


class FlashingDecoder(Decoder):
    def __init__(
        self,
        stream: Stream,
        settings: SpellerSettings,
        method: Method,
        base: Arrays,
        predictor: Callable[[], Predictor | None],
    ) -> None:
        odds = _CHANCES_PER_HOUR / settings.false_per_hour
        self.trials = TrialLoop(settings.confidence, odds, _LONG_IDLE_MARGIN)
        errors = part("errors", base) if settings.error_potentials else {}
        self.p300 = P300Input(stream, method.n_bins, errors)
        self.learner = OnlineLearner(method, predictor, load_history(base))
        self.erps = self.learner.responses
        self.checked = self.settled = False
        """Whether this trial's choice is shown before it is sent; whether it is final."""
        self._has_selected = method.settled
        self._decided_s = math.inf
        self._stream, self._settings = stream, settings
        self._base, self._predictor = base, predictor

    @property
    def revision(self) -> int:
        return self.learner.revision if self._settings.learn else 0

    @property
    def advice(self) -> str:
        return self.learner.advice

    @property
    def cannot_hear(self) -> str:
        method = self.learner.method
        is_found = method.settled or self._has_selected
        return "" if is_found and method.separation >= WEAK_SEPARATION else self.advice

    @property
    def due(self) -> int | None:
        return self.p300.due

    def arrays(self) -> Arrays:
        method, history = self.learner.method, self.learner.history
        return Deferred(partial(saved, self._settings.method, method, self._base, history))

    def handle(self, event: events.Event) -> Iterator[Outcome]:
        match event:
            case events.Trial() | events.Standby() | events.End(_, events.Trial):
                yield from self._close()
            case events.Flash() if event.time > self._decided_s:
                return  # A live board has stopped by now, though a recording may flash on.
        self.trials.handle(event)
        self.p300.handle(event)
        method = self.learner.method
        if isinstance(event, events.Trial) and (new := self.trials.open(self._prior, method.rule)):
            self.p300.open(new.prior, method.accumulator(len(new.prior)))
            can_check = bool(self.p300.detector) and not self.trials.asleep
            self.checked, self.settled = can_check and "checked" in event.options, False

    def step(self) -> Iterator[Command]:
        decision = self.trials.decision
        assert decision
        if not self.p300.has_flash:
            yield from self._check(decision, self.p300.error_log_ratio())
            return
        # Flashes that were already on their way at the decision still teach the method.
        evidence = self.p300.read(self.trials.suspended, weigh=decision.cell is None)
        if evidence and decision.update(evidence) is not None:
            self._decided_s = self._stream.time
            if not self.checked:
                yield from self._settle(decision, decision.cell)

    def _prior(self, names: tuple[str, ...]) -> Vector | None:
        predictor = self._predictor()
        return predictor.prior(self.learner.line, names) if predictor else None

    def _check(self, decision: DynamicStopping, log_ratio: float | None) -> Iterator[Command]:
        if (cell := decision.cell) is None or self.settled:
            return
        if log_ratio is not None:
            cell = second_thought(decision.posterior, cell, log_ratio)
        if cell != decision.cell:
            self.learner.withdraw(self.trials.serial)
        yield from self._settle(decision, cell)

    def _settle(self, decision: DynamicStopping, cell: int | None) -> Iterator[Command]:
        self.settled, trials = True, self.trials
        if cell is not None and trials.confirms(name := trials.names[cell]):
            if not trials.asleep:
                self.learner.selected(name, trials.names, trials.serial, decision.evidence)
            self._has_selected = True
            yield Command(self._stream.time, name)

    def _close(self) -> Iterator[Outcome]:
        decision, self._decided_s = self.trials.close(), math.inf
        if decision and (trial := self.p300.close(decision.cell, self.trials.serial)):
            nearly = decision.cell is None and decision.log_odds > _PLAINLY_ATTENDING_NATS
            yield from self.learner.finished(trial, nearly)


class HelpDecoder(FlashingDecoder):
    """The decoder for a calibration, whose trials are so short that its own span several."""

    _opened_s = 0.0

    def handle(self, event: events.Event) -> Iterator[Outcome]:
        decision = self.trials.decision
        is_young = event.time - self._opened_s < _HELP_TRIAL_S
        match event:
            case events.Trial() | events.End() if decision and decision.cell is None and is_young:
                return
            case events.Trial():
                self._opened_s = event.time
        yield from super().handle(event)
