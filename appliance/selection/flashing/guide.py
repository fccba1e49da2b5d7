"""The speller's guided calibration: attend to a marked cell, a dozen times or so."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from appliance import events
from appliance.adapt.p300.trials import ALL_BINS, BIN_S
from appliance.config.speller import SpellerSettings
from appliance.effects import BLANK, HELP, Cue, Effect, Request
from appliance.i18n import _
from appliance.interfaces import Controller, Report
from appliance.language.board import Board, Cell
from appliance.safety.gate import Gate
from appliance.selection.flashing.planner import FixedGroups, rows_and_columns
from appliance.selection.flashing.stimuli import (
    FlashSequence,
    board_events,
    board_scene,
    row_lengths,
)

BUDGET_S = 145
_INTRODUCTION_S = 4.0
_CUE_S, _FLASHING_S = 2.5, 7.5
_EPOCH_S = ALL_BINS * BIN_S
_IDLE_TASKS = 2
_FEEDBACK_TASKS, _ERROR_SHARE = 100, 0.2
_FEEDBACK_CUE_S, _FEEDBACK_FLASHES = 1.2, 6


@dataclass(frozen=True)
class _Task:
    target: Cell | None
    n_flashes: int
    cue_s: float = _CUE_S
    shown: Cell | None = None
    """What the box will pretend to have chosen."""

    @property
    def prompt(self) -> str:
        if not self.target:
            return _("Now ignore the flashes, and rest your eyes.")
        if self.shown:
            return _(
                "Look at {cell} and count its flashes, then see what the box makes of it.",
                cell=self.target.label,
            )
        return _("Look at {cell} and count its flashes.", cell=self.target.label)


class FlashingGuide(Controller):
    scene = BLANK

    def __init__(self, board: Board, settings: SpellerSettings, numbers: Iterator[int]) -> None:
        self._board, self._numbers, self._period_ms = board, numbers, settings.flash_ms
        self._rng = np.random.default_rng(next(numbers))
        self._groups = rows_and_columns(row_lengths(board))
        self._tasks = self._plan(settings.error_potentials)
        self._done = 0
        self._flashing: FlashSequence | None = None
        self._feedback: int | None = None
        self._now, self._until = 0.0, _INTRODUCTION_S + _CUE_S
        self._draw()

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        self._now, task, flashing = now, self._tasks[self._done], self._flashing
        if not gate.listening or (flashing and flashing.stalled(now)):
            yield from self._end(again=True)
        elif not flashing:
            if now >= self._until:
                yield from self._begin(task)
        elif flashing.needs_more:
            yield from flashing.cues(now)
        elif self._feedback is not None:
            if now >= self._until:
                yield from self._end()
        elif flashing.spent(now) and task.shown:
            self._feedback, self._until = next(self._numbers), now + 1.0
            yield Cue({"number": self._feedback, "show": task.shown.label})
        elif flashing.spent(now):
            yield from self._end()

    def report(self, report: Report) -> Iterator[Effect]:
        if report.number == self._feedback and (shown := self._tasks[self._done].shown):
            self._until = report.time + 0.75
            yield events.Feedback(report.time, shown.name)
        elif self._flashing:
            yield from self._flashing.report(report, self._now)

    def _plan(self, error_potentials: bool) -> list[_Task]:
        cells = [cell for cell in self._board.cells if cell.name != HELP]
        cells = [cell for cell in cells if cell.kind == "letter"] or cells
        sequence_s = len(self._groups) * self._period_ms / 1000
        n_sequences = max(2, round(_FLASHING_S / sequence_s))
        n_tasks = max(5, int(BUDGET_S / (_CUE_S + n_sequences * sequence_s + _EPOCH_S + 0.2)))
        order = np.resize(self._rng.permutation(len(cells)), n_tasks + _FEEDBACK_TASKS)
        targets: list[Cell | None] = [cells[i] for i in order[: n_tasks - _IDLE_TASKS]]
        for k in range(_IDLE_TASKS):
            targets.insert((k + 1) * n_tasks // (_IDLE_TASKS + 1), None)
        tasks = [_Task(target, n_sequences * len(self._groups)) for target in targets]
        if error_potentials and len(cells) > 1:
            wrong = self._rng.permutation(_FEEDBACK_TASKS) < _ERROR_SHARE * _FEEDBACK_TASKS
            shown = order[n_tasks:] + wrong * self._rng.integers(1, len(cells), _FEEDBACK_TASKS)
            tasks += [
                _Task(cells[i], _FEEDBACK_FLASHES, _FEEDBACK_CUE_S, cells[k % len(cells)])
                for i, k in zip(order[n_tasks:], shown, strict=True)
            ]
        return tasks

    def _begin(self, task: _Task) -> Iterator[events.Event]:
        now, planner = self._now, FixedGroups(self._groups, self._rng)
        yield from board_events(self._board, now)
        yield events.Trial(now, duration=events.OPEN)
        yield events.Target(now, task.target.name if task.target else "none", duration=events.OPEN)
        timing = self._period_ms, task.n_flashes, _EPOCH_S, now
        self._flashing = FlashSequence(self._board.names, planner, self._numbers, *timing)
        self._draw()

    def _end(self, again: bool = False) -> Iterator[Effect]:
        if self._flashing:
            yield events.End(self._now, events.Target)
            yield events.End(self._now, events.Trial)
            if not again and self._done + 1 == len(self._tasks):
                yield Request.FINISH
            elif not again:
                self._done += 1
            self._flashing = self._feedback = None
            self._draw()
        self._until = max(self._until, self._now + self._tasks[self._done].cue_s)

    def _draw(self) -> None:
        task = self._tasks[self._done]
        self.scene = board_scene(
            self._board,
            prompt=task.prompt,
            progress=self._done / len(self._tasks),
            marked=task.target and task.target.name,
            trial=self._flashing and self._flashing.number,
        )
