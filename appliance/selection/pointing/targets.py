"""The targets of a click: the box's own boards, or the host's pointer."""

import math
from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

from appliance import events
from appliance.actions import Click, Point
from appliance.effects import Effect, Scene
from appliance.i18n import _
from appliance.language.board import Board
from appliance.language.composer import Composer
from appliance.outcomes import Command
from appliance.safety.gate import Gate
from appliance.selection.pointing.decoder import DWELL_ON_OFFER, PointingDecoder
from appliance.selection.pointing.regions import Keys

_LIT_S = 0.6
_PINNED_S = 0.4  # a pointer that moved on at once would turn the click into a drag


def keys_of(board: Board) -> Keys:
    return Keys([cell.name for cell in row] for row in board.rows)


def board_scene(board: Board) -> dict[str, Any]:
    """The scene of a board, with each key just where the decoder takes it to be."""
    boxes = keys_of(board).boxes
    keys = [
        cell.view | {"box": [round(edge, 4) for edge in astuple(boxes[cell.name])]}
        for cell in board.cells
        if cell.kind != "gap"
    ]
    idle = {"line": None, "prompt": "", "progress": None, "looked": None, "chosen": None}
    return {"kind": "gaze", "keys": keys, "meter": 0, "dwelling": False, **idle}


class Keyboard:
    needs_page = True

    def __init__(self, decoder: PointingDecoder, composer: Composer) -> None:
        self._decoder, self._composer = decoder, composer
        self._laid_out: Board | None = None
        self._last, self._now = Command(-math.inf, ""), 0.0
        self._draw()

    @property
    def scene(self) -> Scene:
        decoder, look = self._decoder, self._decoder.eyes.look
        return {
            **self._board,
            "looked": look.name if look and decoder.points else None,
            "meter": round(decoder.meter, 1),
            "chosen": self._last.value if self._now - self._last.time < _LIT_S else None,
            "dwelling": decoder.dwelling,
            "prompt": _(DWELL_ON_OFFER)
            if decoder.dwell_offered and not decoder.dwell_armed
            else "",
        }

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        self._now = now
        if self._decoder.host_changed:
            self._decoder.host_changed = False
            self._composer.forget_host()
        if self._composer.revision != self._revision:
            self._draw()
        board, before = self._composer.board, self._laid_out
        if board is not before:
            self._laid_out = board
            if not before or keys_of(before).rows != keys_of(board).rows:
                yield events.Keys(now, keys_of(board).rows)

    def has_key(self, name: str) -> bool:
        board = self._composer.board
        return name in board.names and board.cell(name).kind != "gap"

    def click(self, command: Command) -> Iterator[Effect]:
        # An offer that is still blank has not been read.
        is_blank = not self._composer.settled and command.value.startswith("WORD")
        if self.has_key(command.value) and not is_blank:
            self._last = command
            yield from self._composer.select(command.value)
            self._draw()

    def _draw(self) -> None:
        composer, self._revision = self._composer, self._composer.revision
        line = composer.line + " " * composer.space_owed
        self._board = {**board_scene(composer.board), "line": line}


class Pointer:
    needs_page = False

    def __init__(self, decoder: PointingDecoder) -> None:
        self._decoder = decoder
        self._sent: complex | None = None
        self._pinned_until = -math.inf

    @property
    def scene(self) -> Scene:
        decoder = self._decoder
        trail, dwelling = [*decoder.corners.trail], decoder.dwelling
        return {"kind": "corners", "asleep": False, "trail": trail, "dwelling": dwelling}

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        place = self._decoder.eyes.place
        if not (gate.open and self._decoder.points) or now < self._pinned_until:
            self._sent = None
        elif place is not None and place != self._sent:
            self._sent = place
            yield Point(place.real, place.imag)

    def has_key(self, name: str) -> bool:
        return False

    def click(self, command: Command) -> Iterator[Effect]:
        self._pinned_until = command.time + _PINNED_S
        yield from (Point(*map(float, command.value.split(","))), Click())
