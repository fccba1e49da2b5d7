"""The guide of a gaze calibration: the dots, then motor cues on the board to be used."""

from collections.abc import Iterator

from appliance import events
from appliance.config import Settings
from appliance.config.switch import SwitchSettings
from appliance.effects import Effect, Notice, Request, Scene, Speak
from appliance.i18n import N_, _, language
from appliance.inputs.eyes import Dots
from appliance.inputs.motor import MotorGuide, spoken
from appliance.interfaces import Controller
from appliance.language.board import Board
from appliance.safety.gate import Gate
from appliance.selection.pointing.calibration import Collector
from appliance.selection.pointing.targets import board_scene, keys_of

_INTRODUCTION = N_(
    "At the high tone, keep your eyes on any key and try the movement ({task}), again and again. "
    "At the low tone, relax and look about as you like."
)


class PointingGuide(Controller):
    def __init__(self, data: Collector, board: Board, settings: Settings) -> None:
        self._data, self._board, self._board_scene = data, board, board_scene(board)
        self._dots = Dots(data.aiming) if settings.tracker.calibrate else None
        cues = SwitchSettings(tasks=(settings.gaze.task,), repeats=settings.gaze.repeats)
        self._cues = MotorGuide(cues)
        self._introduction = _(_INTRODUCTION, task=spoken(settings.gaze.task))
        self._laid_out = self._introduced = False

    @property
    def scene(self) -> Scene:
        if self._dots:
            return self._dots.scene
        cue, look = self._cues.scene, self._data.eyes.look
        return {
            **self._board_scene,
            "prompt": cue["text"] if self._introduced else self._introduction,
            "progress": cue["progress"],
            "task": cue["task"],
            "looked": look and look.name,
            "meter": float(bool(cue["task"])),
        }

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        return self._aim(self._dots, now, gate) if self._dots else self._cue(now, gate)

    def _cue(self, now: float, gate: Gate) -> Iterator[Effect]:
        if not self._laid_out:
            self._laid_out = True
            yield events.Keys(now, keys_of(self._board).rows)
        for effect in self._cues.tick(now, gate):
            self._introduced |= isinstance(effect, events.Event)
            is_introduction = isinstance(effect, Speak) and not self._introduced
            yield Speak(self._introduction, language()) if is_introduction else effect

    def _aim(self, dots: Dots, now: float, gate: Gate) -> Iterator[Effect]:
        yield from dots.tick(now, gate)
        if dots.done and self._data.aiming.best:
            self._dots = None
            yield Notice(self._data.aiming.verdict)
        elif dots.done:
            self._data.failure = self._data.aiming.verdict
            yield Request.FINISH
