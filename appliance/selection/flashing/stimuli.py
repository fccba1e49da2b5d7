"""The stimuli of one live trial: keeps the page supplied with flashes, and notes each onset."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from appliance import events
from appliance.arrays import Mask
from appliance.effects import HELP, WAKE, Cue, Scene
from appliance.i18n import _
from appliance.interfaces import Report
from appliance.language.board import Board, Cell
from appliance.selection.flashing.planner import Planner
from appliance.selection.stopping import DynamicStopping

_AHEAD = 2  # one being drawn, and one ready
_STALE_S = 0.4  # short of any epoch, so a flash that is kept is never too late to use
_STALL_S = 1.5
STANDBY_PERIOD_MS = 360  # under 3 flashes a second, which is also the limit for photosensitivity
STANDBY_TRIAL_S = 72

_DOTS = [Cell(f"DOT{i}", "·", "control") for i in range(1, 5)]


@dataclass
class _Flash:
    group: Mask
    drawn: float | None = None


class FlashSequence:
    """`numbers` never repeats, so that a report from an earlier trial cannot be mistaken."""

    def __init__(
        self,
        names: Sequence[str],
        planner: Planner,
        numbers: Iterator[int],
        period_ms: int,
        n_flashes: int,
        epoch_s: float,
        now: float,
    ) -> None:
        self.number = next(numbers)
        self.left = n_flashes
        self._names, self._planner, self._numbers = names, planner, numbers
        self._period_ms, self._epoch_s = period_ms, epoch_s
        self._flashes: dict[int, _Flash] = {}
        self._undrawn = 0
        self._heard = self._last_drawn = now

    @property
    def needs_more(self) -> bool:
        return self.left > 0 and self._undrawn < _AHEAD

    def stalled(self, now: float) -> bool:
        return self._undrawn > 0 and now - self._heard > _STALL_S

    def spent(self, now: float) -> bool:
        """Every flash has been drawn, and its epoch is in."""
        return not self.left and not self._undrawn and now > self._last_drawn + self._epoch_s + 0.03

    def cues(self, now: float, decision: DynamicStopping | None = None) -> Iterator[Cue]:
        self._flashes = {
            number: flash
            for number, flash in self._flashes.items()
            if flash.drawn is None or flash.drawn + self._epoch_s > now
        }
        while self.needs_more:
            group = self._planner.next_group(decision, [f.group for f in self._flashes.values()])
            self._flashes[number := next(self._numbers)] = _Flash(group)
            self.left, self._undrawn = self.left - 1, self._undrawn + 1
            timing = {"period_ms": self._period_ms, "lit_ms": self._period_ms / 2}
            cells = np.flatnonzero(group).tolist()
            yield Cue({"trial": self.number, "number": number, "cells": cells, **timing})

    def report(self, report: Report, now: float) -> Iterator[events.Event]:
        flash = self._flashes.get(report.number)
        if flash and flash.drawn is None:
            flash.drawn, self._undrawn, self._heard = report.time, self._undrawn - 1, now
            if report.time > max(now - _STALE_S, self._last_drawn):
                self._last_drawn = report.time
                lit = tuple(self._names[i] for i in np.flatnonzero(flash.group).tolist())
                yield events.Flash(report.time, lit)


def row_lengths(board: Board) -> list[int]:
    return [len(row) for row in board.rows]


def board_events(board: Board, now: float) -> Iterator[events.Event]:
    yield events.Board(now, board.names)
    yield events.Rows(now, tuple(row_lengths(board)))


def board_scene(board: Board, **changes: Any) -> Scene:
    rows = [[cell.view for cell in row] for row in board.rows]
    still = {"line": None, "prompt": "", "progress": None, "marked": None, "trial": None}
    return {"kind": "speller", "rows": rows, **still, "chosen": None, "quiet": False, **changes}


def standby_board(first_step: str | None) -> tuple[Board, str]:
    """The board of standby and its prompt. Waking, or calling, takes one cell twice running."""
    wake, call = Cell(WAKE, _("Wake"), "link"), Cell(HELP, _("Help"), "help")
    if first_step in (WAKE, HELP):
        # The two cells move for the second step, so that eyes resting on one spot cannot take both.
        board = Board("standby", ((*_DOTS[:2], wake), (call, *_DOTS[2:])))
        return board, _("Once more: {cell}.", cell=board.cell(first_step).label)
    board = Board("standby", ((wake, *_DOTS[:2]), (*_DOTS[2:], call)))
    return board, _("Resting. Count the flashes of Wake, or of Help.")
