"""The prompts of one live trial: each is chosen, spoken if need be, lit, and then weighed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from appliance import events
from appliance.arrays import Indices, Vector
from appliance.effects import Cue, Effect, Scene, Speak
from appliance.inputs.motor import spoken
from appliance.interfaces import Report
from appliance.language.board import Board
from appliance.selection.flashing import stimuli
from appliance.selection.scanning.decoder import ScanningDecoder
from appliance.selection.scanning.phrases import Phrases
from appliance.selection.scanning.timing import Timing
from appliance.selection.stopping import DynamicStopping

BETWEEN_S = 0.5
_SPEECH_S, _SPEECH_S_A_LETTER = 4.0, 0.12  # the longest wait for word that it has been said
_LATE_PRESSES = 2

Plan = Callable[[DynamicStopping, int], Indices | None]
"""From the decision and the number of prompts so far to each cell's group; None ends the trial."""


@dataclass(frozen=True)
class Scanner:
    """What all the trials of a session share. `numbers` never repeats."""

    decoder: ScanningDecoder
    timing: Timing
    phrases: Phrases
    numbers: Iterator[int]

    @property
    def tasks(self) -> list[str]:
        """What each group asks for."""
        switch = self.decoder.switch
        return [switch.tasks[task] for task in switch.responses.pace.tasks]


class Prompter:
    """`wording` is the template of a spoken prompt, or None for silence."""

    def __init__(self, scanner: Scanner, board: Board, plan: Plan, wording: str | None) -> None:
        self.board, self.wording, self.is_over = board, wording, False
        self.decision: DynamicStopping | None = None
        self._scanner, self._plan = scanner, plan
        self._responses = scanner.decoder.switch.responses
        self._groups: Indices | None = None
        self._answers: list[tuple[Indices, float | None]] = []
        self._speech: int | None = None
        self._lit_at: float | None = None
        self._next_at = self._late = 0.0
        self._missed_at = math.inf

    def scene(self, **changes: object) -> Scene:
        groups = [] if self._groups is None else self._groups.tolist()
        tasks, is_lit = self._scanner.tasks, self._lit_at is not None
        prompt = {"groups": groups, "tasks": tasks, "lit": is_lit, "count": len(self._answers)}
        return {**stimuli.board_scene(self.board, **changes), "kind": "scanning", **prompt}

    def begin(self, now: float, prior: Vector, *options: str) -> Iterator[Effect]:
        yield from stimuli.board_events(self.board, now)
        yield events.Prior.rounded(now, prior)
        yield events.Trial(now, options, duration=events.OPEN)
        self.decision = self._scanner.decoder.trials.loop.decision

    def say(self, now: float, text: str) -> Speak:
        """Nothing else happens until this has been said."""
        self._speech = next(self._scanner.numbers)
        self._next_at = now + _SPEECH_S + _SPEECH_S_A_LETTER * len(text)
        return Speak(text, self._scanner.phrases.language, self._speech)

    def report(self, report: Report) -> None:
        if (report.kind, report.number) == ("spoken", self._speech):
            self._next_at = 0

    def tick(self, now: float) -> Iterator[Effect]:
        decision = self.decision
        if not decision or decision is not self._scanner.decoder.trials.loop.decision:
            yield from self.end(now)
        elif self._lit_at is not None:
            yield from self._wait(now, self._lit_at, decision)
        elif now >= self._next_at and self._groups is not None:
            yield from self._light(now, self._groups)
        elif now >= self._next_at:
            yield from self._choose(now, decision)

    def end(self, now: float) -> Iterator[Effect]:
        if not self.is_over:
            was_lit, self.is_over, self._lit_at, self._groups = self._lit_at, True, None, None
            yield events.End(now, events.Trial)
            if was_lit is not None:
                yield events.End(now, events.Prompt)

    def _choose(self, now: float, decision: DynamicStopping) -> Iterator[Effect]:
        self._late += self._responses.answered(self._missed_at) is not None
        self._groups = groups = self._plan(decision, len(self._answers))
        if groups is None:
            if self._late or sum(delay is not None for _, delay in self._answers) > _LATE_PRESSES:
                self._scanner.timing.lengthen()
            yield from self.end(now)
        elif self.wording:
            names, tasks = [], self._scanner.tasks
            for group in np.unique(groups[groups > 0]).tolist():
                cells = self._scanner.phrases.group(self.board.cells, groups == group)
                names.append(f"{spoken(tasks[group - 1])}: " * (len(tasks) > 1) + cells)
            yield self.say(now, self.wording.format(". ".join(names)))
        else:
            yield from self._light(now, groups)

    def _light(self, now: float, groups: Indices) -> Iterator[Effect]:
        self._lit_at, self._speech, lit = now, None, np.flatnonzero(groups).tolist()
        if len(self._scanner.decoder.switch.tasks) > 1:
            tasks = self._responses.pace.tasks
            yield events.Groups(now, tuple(1 + tasks[groups[i] - 1] for i in lit))
        yield events.Prompt(now, tuple(self.board.names[i] for i in lit), duration=events.OPEN)
        if self.wording:
            yield Cue({"sound": "go"})

    def _wait(self, now: float, lit_at: float, decision: DynamicStopping) -> Iterator[Effect]:
        delay_s = self._responses.answered(lit_at)
        if delay_s is None and now - lit_at < self._scanner.timing.prompt_s:
            return
        assert self._groups is not None
        self._answers.append((self._groups, delay_s))
        self._lit_at, self._groups, self._next_at = None, None, now + BETWEEN_S
        self._missed_at = now - BETWEEN_S if delay_s is None else math.inf
        yield events.End(now, events.Prompt)
        if (cell := decision.cell) is not None:
            self._scanner.timing.learn([delay for groups, delay in self._answers if groups[cell]])
            yield from self.end(now)
        elif self.wording:
            yield Cue({"sound": "rest" if delay_s is None else "press"})
