"""The controller of scanning on the boards: trial after trial, standby, and what is selected."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from appliance.arrays import Indices, Mask, Vector
from appliance.config.switch import SwitchSettings
from appliance.effects import HELP, WAKE, Cue, Effect, Request, Scene, Speak
from appliance.interfaces import Controller, Report
from appliance.language.board import Board, Cell
from appliance.language.composer import Composer
from appliance.outcomes import Command
from appliance.safety.gate import Gate, Hold
from appliance.selection.scanning.groups import Planner
from appliance.selection.scanning.prompter import BETWEEN_S, Prompter, Scanner
from appliance.selection.stopping import DynamicStopping

_MOST_PROMPTS, _MOST_IF_ANSWERED = 40, 120
_RULED_OUT = -1.5  # nats against nobody answering
_WORTH_SAYING, _MOST_SAID = 0.06, 3  # offered words
_HELP_BY_EAR = 0.04
_NEVER = 1e-9
_VOICED_TRIALS = 2


def offers(board: Board, prior: Vector, spoken: bool) -> tuple[Mask, Vector]:
    """The cells that can be chosen, and the prior. By ear, only the likeliest words can."""
    offered = np.array([bool(cell.label.strip() or cell.value) for cell in board.cells])
    if spoken:
        words = prior * [cell.kind == "word" for cell in board.cells]
        is_said = (words >= _WORTH_SAYING) & ((-words).argsort().argsort() < _MOST_SAID)
        offered &= is_said | (words == 0)
        prior = np.maximum(prior, _HELP_BY_EAR * (np.array(board.names) == HELP))
    prior = np.where(offered, prior, _NEVER)
    return offered, prior / prior.sum()


def next_groups(
    planner: Planner, scanner: Scanner, decision: DynamicStopping, count: int
) -> Indices | None:
    """A trial is given up only when every cell, however unlikely, has had its chance."""
    most = _MOST_IF_ANSWERED if decision.log_odds > 0 else _MOST_PROMPTS
    if count >= most or decision.evidence[planner.offered].max() < _RULED_OUT:
        return None
    n_groups = 1 if scanner.decoder.asleep else len(scanner.tasks)
    return planner.groups(decision.posterior, n_groups, scanner.decoder.trials.looks_stuck)


class BoardScanning(Controller):
    def __init__(self, scanner: Scanner, composer: Composer, settings: SwitchSettings) -> None:
        self._scanner, self._composer, self._settings = scanner, composer, settings
        self._decoder, self._loop = scanner.decoder, scanner.decoder.trials.loop
        self._spoken, phrases = settings.prompts == "spoken", scanner.phrases
        cells = Cell(WAKE, phrases.wake, "link"), Cell(HELP, phrases.help, "help")
        self._standby = Board("standby", (cells,), phrases.resting)
        self._prompter: Prompter | None = None
        self._chosen: str | None = None
        self._asleep, self._revision = False, composer.revision
        self._signals = self._voiced = 0
        self._last_use, self._next_trial = 0.0, settings.pause_s
        self._pause_s = settings.pause_s

    @property
    def needs_page(self) -> bool:
        return not self._spoken

    @property
    def needs_voice(self) -> bool:
        return self._spoken

    @property
    def at_rest(self) -> bool:
        is_signalling = self._asleep and self._decoder.long_presses.count == 1
        return not (self._prompter or self._loop.first_step or self._voiced or is_signalling)

    @property
    def scene(self) -> Scene:
        composer, asleep = self._composer, self._asleep
        board = self._standby if asleep else composer.board
        prompter = self._prompter or Prompter(self._scanner, board, lambda *_: None, None)
        line = None if asleep else composer.line + " " * composer.space_owed
        chosen = None if self._prompter else self._chosen
        marked = self._loop.first_step
        return prompter.scene(
            line=line, prompt=board.title, quiet=asleep, chosen=chosen, marked=marked
        )

    def set_stretch(self, now: float, stretch: float) -> tuple[()]:
        self._pause_s = self._settings.stretched_pause_s(stretch)
        return ()

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        if self._loop.host_changed:
            self._loop.host_changed = False
            self._composer.forget_host()
        is_stale = self._composer.revision != self._revision or not self._composer.settled
        if self._asleep != (Hold.STANDBY in gate.holds):
            self._asleep, self._voiced = not self._asleep, 0
            yield from self.interrupt(now)
            yield Cue({"sound": "rest" if self._asleep else "reached"})
        elif not gate.listening or (is_stale and not self._asleep):
            yield from self.interrupt(now)
        elif self._is_signalled():
            yield from self.interrupt(now)
            self._voiced, self._next_trial = _VOICED_TRIALS, now + BETWEEN_S
        elif self._prompter:
            yield from self._go_on(self._prompter, now)
        elif now >= self._next_trial:
            yield from self._begin(now)
        self._signals = self._decoder.signals

    def interrupt(self, now: float) -> Iterator[Effect]:
        """Give up the trial, and leave time to read before the next."""
        prompter, self._prompter, self._revision = self._prompter, None, self._composer.revision
        self._last_use, self._next_trial = now, now + self._pause_s
        if prompter:
            yield from prompter.end(now)

    def command(self, command: Command) -> Iterator[Effect]:
        prompter, name = self._prompter, command.value
        is_current = not self._asleep and self._composer.revision == self._revision
        if is_current and prompter and prompter.decision:
            self._chosen, self._last_use = name, command.time
            effects = self._composer.select(name, prompter.decision.evidence)
            yield Cue({"sound": "reached" if self._spoken else "press"})
            if self._spoken and not any(isinstance(effect, Speak) for effect in effects):
                phrases = self._scanner.phrases
                yield Speak(phrases.name(prompter.board.cell(name)), phrases.language)
            yield from effects
        elif name == HELP:
            yield from (Request.CALL, Request.WAKE)
        elif self._asleep:
            yield Request.WAKE

    def report(self, report: Report) -> tuple[()]:
        if self._prompter:
            self._prompter.report(report)
        return ()

    def _is_signalled(self) -> bool:
        """In standby the prompts are silent until the person asks for them."""
        is_silent = self._asleep and self._spoken and not self._voiced
        return is_silent and self._decoder.signals != self._signals

    def _go_on(self, prompter: Prompter, now: float) -> Iterator[Effect]:
        yield from prompter.tick(now)
        if prompter.is_over:
            has_chosen = bool(prompter.decision and prompter.decision.cell is not None)
            self._voiced = max(0, self._voiced - (not has_chosen))
            self._prompter = None
            self._next_trial = now + (self._pause_s if has_chosen else BETWEEN_S)

    def _begin(self, now: float) -> Iterator[Effect]:
        if not self._asleep and now - self._last_use > (self._settings.standby_after_s or math.inf):
            yield Request.SLEEP
            return
        board, prior = self._composer.board, self._composer.prior()
        if self._asleep:
            board, prior = self._standby, np.full(2, 0.5)
        aloud = self._spoken and (not self._asleep or self._voiced > 0)
        offered, prior = offers(board, prior, aloud)
        plan = partial(next_groups, Planner(board, offered, aloud), self._scanner)
        self._prompter = prompter = Prompter(self._scanner, board, plan, "{}" if aloud else None)
        yield from prompter.begin(now, prior)
        cells = (cell for cell, is_on in zip(board.cells, offered, strict=True) if is_on)
        if aloud and (words := [cell.label for cell in cells if cell.kind == "word"]):
            yield prompter.say(now, self._scanner.phrases.words.format(", ".join(words)))
