"""Leads a calibration: the dots, and then the switch's cues, on the board that is to be used."""

from collections.abc import Iterable, Iterator

from appliance.config import Settings
from appliance.config.switch import SwitchSettings
from appliance.effects import Notice, Request, Speak
from appliance.language.board import Board
from appliance.modes.events import Command, Event, Report
from appliance.modes.gate import Gate, Hold
from appliance.modes.gaze.aiming import Dots
from appliance.modes.gaze.calibration import Take
from appliance.modes.gaze.uses import board_scene, keys_of
from appliance.modes.mode import Effect, Scene
from appliance.modes.switch.guide import SwitchGuide, spoken

_INTRODUCTION = (
    "At the high tone, keep your eyes on any key and try the movement ({}), again and again. "
    "At the low tone, relax and look about as you like."
)
_PATIENCE_S = 120.0


class GazeGuide:
    needs_page = True
    at_rest = False

    def __init__(self, take: Take, board: Board, settings: Settings) -> None:
        self._take, self._board, self._board_scene = take, board, board_scene(board)
        self._dots = Dots(take.aiming) if settings.tracker.calibrate else None
        cues = SwitchSettings(tasks=(settings.gaze.task,), repeats=settings.gaze.repeats)
        self._cues = SwitchGuide(cues)
        self._introduction = _INTRODUCTION.format(spoken(settings.gaze.task))
        self._laid_out = self._introduced = False
        self._sound_at = 0.0

    @property
    def scene(self) -> Scene:
        if self._dots:
            return self._dots.scene
        cue, look = self._cues.scene, self._take.eyes.look
        return {
            **self._board_scene,
            "prompt": cue["text"] if self._introduced else self._introduction,
            "progress": cue["progress"],
            "task": cue["task"],
            "looked": look and look.name,
            "meter": float(bool(cue["task"])),
        }

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        if not gate.holds & {Hold.AMPLIFIER, Hold.SIGNAL, Hold.TRACKER}:
            self._sound_at = now
        # With one device gone the person could still use the other, so they are not kept here.
        if now - self._sound_at > _PATIENCE_S:
            yield from self._give_up("The EEG or the tracker was away for two minutes.")
        elif self._dots:
            yield from self._aim(self._dots, now, gate)
        else:
            yield from self._cue(now, gate)

    def command(self, command: Command) -> Iterable[Effect]:
        return ()

    def report(self, report: Report) -> Iterable[Effect]:
        return ()

    def _cue(self, now: float, gate: Gate) -> Iterator[Effect]:
        if not self._laid_out:
            self._laid_out = True
            yield Event(now, "keys", keys_of(self._board).words)
        for effect in self._cues.tick(now, gate):
            self._introduced |= isinstance(effect, Event)
            is_introduction = isinstance(effect, Speak) and not self._introduced
            yield Speak(self._introduction, "en") if is_introduction else effect

    def _aim(self, dots: Dots, now: float, gate: Gate) -> Iterator[Effect]:
        yield from dots.tick(now, gate)
        if dots.done and self._take.aiming.best:
            self._dots = None
            yield Notice(self._take.aiming.verdict)
        elif dots.done:
            yield from self._give_up(self._take.aiming.verdict)

    def _give_up(self, why: str) -> Iterator[Effect]:
        self._take.failure = why
        yield Request.FINISH
