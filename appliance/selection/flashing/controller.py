"""The controller of a flashing board: trial after trial, standby, and what a selection does."""

from collections.abc import Iterator

import numpy as np

from appliance import events
from appliance.config.speller import SpellerSettings
from appliance.effects import BLANK, HELP, WAKE, Cue, Effect, Notice, Request
from appliance.i18n import _
from appliance.interfaces import Controller, Report
from appliance.language.board import Board
from appliance.language.composer import Composer
from appliance.outcomes import Command
from appliance.safety.gate import Gate, Hold
from appliance.selection.flashing import stimuli
from appliance.selection.flashing.decoder import FlashingDecoder
from appliance.selection.flashing.planner import (
    AdaptiveGroups,
    FixedGroups,
    Planner,
    rows_and_columns,
)
from appliance.selection.stopping import DynamicStopping

_LINGER_S = 0.6  # for the epochs of the last flashes, which the method can still learn from
_BREATH_S = 0.3  # between idle trials, for a refit to be adopted or a new session to begin
_FEEDBACK_S = 2.5  # the longest wait for the page to show a letter, and for the response to it
_LEARNER_PATIENCE = 5


class FlashingController(Controller):
    scene = BLANK

    def __init__(
        self,
        decoder: FlashingDecoder,
        composer: Composer,
        settings: SpellerSettings,
        numbers: Iterator[int],
    ) -> None:
        self._decoder, self._composer, self._settings = decoder, composer, settings
        self._numbers = numbers
        self._rng = np.random.default_rng(next(numbers))
        self._flashing: stimuli.FlashSequence | None = None
        self._decision: DynamicStopping | None = None
        self._feedback: int | None = None
        self._announced = Board("", ())
        self._asleep, self._revision = False, composer.revision
        self._decided: float | None = None
        self._last_use = self._now = 0.0
        self._next_trial = self._pause_s = settings.pause_s
        self._draw()

    @property
    def at_rest(self) -> bool:
        return not self._flashing and not self._decoder.trials.first_step

    def set_stretch(self, now: float, stretch: float) -> tuple[()]:
        self._pause_s = self._settings.stretched_pause_s(stretch)
        return ()

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        self._now = now
        if self._decoder.trials.host_changed:
            self._decoder.trials.host_changed = False
            self._composer.forget_host()
        if self._composer.revision != self._revision and not self._asleep:
            # Offers have come, or a cell was chosen from outside: the person needs time to read.
            if self._decision and self._decision.cell is None:
                yield from self._end(now)
            self._next_trial, self._last_use = now + self._pause_s, now
            self._draw(chosen=self.scene["chosen"])
        if not gate.listening or self._asleep != (Hold.STANDBY in gate.holds):
            self._asleep, self._last_use = Hold.STANDBY in gate.holds, now
            yield from self._end(now + self._pause_s)
        elif self._flashing and self._decision:
            yield from self._go_on(self._flashing, self._decision, now)
        elif now >= self._next_trial and (self._asleep or self._composer.settled):
            yield from self._begin(now)

    def command(self, command: Command) -> Iterator[Effect]:
        self._last_use = command.time
        if not self._asleep and self._decision and self._composer.revision == self._revision:
            yield from self._composer.select(command.value, self._decision.evidence)
            self._draw(chosen=command.value)
        elif command.value == HELP or (self._asleep and command.value == WAKE):
            if command.value == HELP:
                yield Request.CALL
            yield Request.WAKE

    def report(self, report: Report) -> Iterator[Effect]:
        if report.number == self._feedback and self._decision and self._decision.cell is not None:
            if report.time > self._now - 0.4:
                yield events.Feedback(report.time, self._announced.names[self._decision.cell])
        elif self._flashing:
            yield from self._flashing.report(report, self._now)

    def _begin(self, now: float) -> Iterator[Effect]:
        patience = 1 if self._decoder.learner.method.settled else _LEARNER_PATIENCE
        if (
            not self._asleep
            and 0 < patience * self._settings.standby_after_s < now - self._last_use
        ):
            yield Request.SLEEP
            return
        board = self._board()[0]
        if board.names != self._announced.names:
            yield from stimuli.board_events(board, now)
        self._announced = board
        if not self._asleep:
            yield events.Prior.rounded(now, self._composer.prior())
        yield events.Trial(
            now, ("checked",) if self._decoder.p300.detector else (), duration=events.OPEN
        )
        period_ms, trial_s = self._settings.flash_ms, self._settings.trial_s
        if self._asleep:
            period_ms, trial_s = max(period_ms, stimuli.STANDBY_PERIOD_MS), stimuli.STANDBY_TRIAL_S
        n_flashes, epoch_s = round(1000 * trial_s / period_ms), self._decoder.p300.epoch_s
        self._flashing = stimuli.FlashSequence(
            board.names, self._planner(board), self._numbers, period_ms, n_flashes, epoch_s, now
        )
        self._decision = self._decoder.trials.decision
        self._draw(trial=self._flashing.number)

    def _go_on(
        self, flashing: stimuli.FlashSequence, decision: DynamicStopping, now: float
    ) -> Iterator[Effect]:
        if decision.cell is None:
            is_over = flashing.spent(now) or flashing.stalled(now)
            if is_over or self._decoder.trials.decision is not decision:
                yield from self._end(now + _BREATH_S)
            elif flashing.needs_more:
                yield from flashing.cues(now, decision)
        elif self._decided is None:
            self._decided = now
            if self._decoder.checked or self._asleep:
                self._draw()
            if self._decoder.checked:
                self._feedback = next(self._numbers)
                cell = self._announced.cells[decision.cell]
                yield Cue({"number": self._feedback, "show": cell.label})
        elif now > self._decided + (_LINGER_S if self._decoder.settled else _FEEDBACK_S):
            if self._decoder.checked and self._last_use < self._decided:
                yield Notice(_("That looked like a mistake, so it was not typed."))
            yield from self._end(max(self._next_trial, self._decided + self._pause_s))

    def _end(self, next_trial: float) -> Iterator[events.Event]:
        if self._flashing:
            yield events.End(self._now, events.Trial)
        self._next_trial = next_trial
        if self._flashing or self.scene["quiet"] != self._asleep:
            self._flashing = self._decision = self._feedback = self._decided = None
            self._draw(chosen=self.scene["chosen"])

    def _board(self) -> tuple[Board, str]:
        if self._asleep:
            return stimuli.standby_board(self._decoder.trials.first_step)
        return self._composer.board, self._composer.board.title

    def _planner(self, board: Board) -> Planner:
        lengths, settings = stimuli.row_lengths(board), self._settings
        method = self._decoder.learner.method
        # Schettini's thresholds are for whole sequences, and standby should stay calm and even.
        if self._asleep or settings.flashes == "rows" or settings.method == "schettini":
            return FixedGroups(rows_and_columns(lengths), self._rng)
        return AdaptiveGroups(lengths, method.separation, settings.flash_ms / 1000, self._rng)

    def _draw(self, **changes: object) -> None:
        (board, prompt), self._revision = self._board(), self._composer.revision
        line = None if self._asleep else self._composer.line + " " * self._composer.space_owed
        self.scene = stimuli.board_scene(
            board, line=line, prompt=prompt, quiet=self._asleep, **changes
        )
