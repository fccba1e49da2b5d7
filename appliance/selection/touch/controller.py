"""The controller of the touch mode: the keys that are shown, and what a touch on one does."""

import math
from collections.abc import Iterator

from appliance import events
from appliance.config.touch import TouchSettings
from appliance.effects import HELP, WAKE, Cue, Effect, Notice, Request, Scene
from appliance.i18n import _
from appliance.interfaces import Controller, Report
from appliance.language.composer import Composer
from appliance.safety.gate import Gate, Hold
from appliance.selection.touch.decoder import TouchDecoder
from appliance.selection.touch.keys import cell_numbered, is_blank, key_rows, standby_board

CONFIRM_S = 10.0
"""The time for the second step of waking, besides what a dwell or a hold takes."""
_LIT_S = 0.4


class TouchController(Controller):
    """The page times a dwell and filters a tremor, since it alone knows where the keys are."""

    def __init__(self, decoder: TouchDecoder, composer: Composer, settings: TouchSettings) -> None:
        self._decoder, self._composer, self._settings = decoder, composer, settings
        self._gate = Gate(frozenset({Hold.NO_PAGE}))
        self._now = self._active_s = 0.0
        self._chosen, self._chosen_s = "", -math.inf
        self._confirm_until = -math.inf
        self._timing = settings.model_dump(include={"dwell_s", "hold_s", "repeat_s"})
        self._drawn: tuple[int, Scene] = (-1, {})

    @property
    def at_rest(self) -> bool:
        return not self._confirming

    @property
    def scene(self) -> Scene:
        return {
            "kind": "touch",
            **self._keys(),
            "quiet": self._asleep,
            "settled": self._composer.settled,
            "listening": self._gate.listening,
            "chosen": self._chosen if self._now - self._chosen_s < _LIT_S else None,
            "timing": self._timing,
        }

    def set_stretch(self, now: float, stretch: float) -> tuple[()]:
        self._timing = self._timing | {"dwell_s": self._settings.stretched_dwell_s(stretch)}
        return ()

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        self._now, self._gate = now, gate
        if self._decoder.host_changed:
            self._decoder.host_changed = False
            self._composer.forget_host()
        if self._asleep or not gate.listening:
            self._active_s = now
        elif 0 < self._settings.standby_after_s < now - self._active_s:
            self._active_s = now
            yield Request.SLEEP

    def report(self, report: Report) -> Iterator[Effect]:
        board = standby_board(self._confirming) if self._asleep else self._composer.board
        cell = cell_numbered(board, report.number)
        if report.kind != "touch" or not self._gate.listening or not cell or is_blank(cell):
            return
        if cell.kind == "word" and not self._composer.settled:
            return
        self._active_s = self._now
        yield Cue({"sound": "press"})
        yield from self._in_standby(cell.name) if self._asleep else self._select(cell.name)

    @property
    def _asleep(self) -> bool:
        return Hold.STANDBY in self._gate.holds

    @property
    def _confirming(self) -> bool:
        return self._now < self._confirm_until

    def _keys(self) -> Scene:
        if self._asleep:
            return {"rows": key_rows(standby_board(self._confirming)), "line": None}
        composer = self._composer
        if self._drawn[0] != composer.revision:
            line = composer.line + " " * composer.space_owed
            self._drawn = composer.revision, {"rows": key_rows(composer.board), "line": line}
        return self._drawn[1]

    def _in_standby(self, name: str) -> Iterator[Effect]:
        if name == WAKE:
            choosing_s = max(self._timing["dwell_s"], self._timing["hold_s"])
            self._confirm_until = self._now + CONFIRM_S + choosing_s
            return
        self._confirm_until = -math.inf
        yield events.Selected(self._now, HELP if name == HELP else WAKE)
        yield from (Request.CALL, Request.WAKE) if name == HELP else (Request.WAKE,)

    def _select(self, name: str) -> Iterator[Effect]:
        yield events.Selected(self._now, name)
        board = self._composer.board.name
        for effect in self._composer.select(name):
            is_needless = effect is Request.RECALIBRATE
            yield Notice(_("Touch needs no calibration.")) if is_needless else effect
        if self._composer.board.name == board:
            self._chosen, self._chosen_s = name, self._now
