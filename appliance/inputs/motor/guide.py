"""The guide of a motor calibration, which cues by words on the screen, speech and tones."""

from collections.abc import Iterator, Sequence

import numpy as np

from appliance import events
from appliance.config.switch import REST, SwitchSettings
from appliance.effects import Cue, Effect, Request, Scene, Speak
from appliance.i18n import N_, _, language
from appliance.interfaces import Controller
from appliance.safety.gate import Gate

TASK_S = 4.0
PLAIN_REST_S = 20.0
_REST_S = (3.5, 6.0)  # uneven, so that the person cannot get ready for the next cue
_INTRODUCTION_S = 10.0
_INTRODUCTION = N_(
    "At the high tone, try the movement that is named, again and again. "
    "At the low tone, relax. Keep your jaw and eyes at ease."
)


def plan(tasks: Sequence[str], repeats: int) -> list[tuple[str, float]]:
    """What to ask for, and for how many seconds. Plain rest comes first, midway and last."""
    rng, steps = np.random.default_rng(0), [(REST, PLAIN_REST_S)]
    for done in range(1, repeats + 1):
        for k in rng.permutation(len(tasks)):
            steps += [(tasks[k], TASK_S), (REST, rng.uniform(*_REST_S))]
        if done in (repeats // 2, repeats):
            steps[-1] = (REST, PLAIN_REST_S)
    return steps


def spoken(task: str) -> str:
    """A task's name in words. Only the default one is ours to translate."""
    return _("move") if task == "move" else task.replace("-", " ").replace("_", " ")


class MotorGuide(Controller):
    def __init__(self, settings: SwitchSettings) -> None:
        self._plan = plan(settings.tasks, settings.repeats)
        self._index = -1  # the introduction
        self._ends_at: float | None = None

    @property
    def scene(self) -> Scene:
        index = min(self._index, len(self._plan) - 1)
        name = self._plan[index][0] if index >= 0 and self._ends_at is not None else REST
        cue = _("relax") if name == REST else spoken(name)
        return {
            "kind": "cue",
            "task": None if name == REST else name,
            "text": _(_INTRODUCTION) if index < 0 else cue,
            "progress": round(max(0, index) / len(self._plan), 3),
        }

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        if self._index == len(self._plan):
            return
        if self._ends_at is not None and (now >= self._ends_at or not gate.listening):
            yield from self._end(now, finished=now >= self._ends_at)
        if self._index == len(self._plan):
            yield Request.FINISH
        elif self._ends_at is None and gate.listening:
            yield from self._begin(now)

    def _begin(self, now: float) -> Iterator[Effect]:
        if self._index < 0:
            self._ends_at = now + _INTRODUCTION_S
            yield Speak(_(_INTRODUCTION), language())
            return
        name, seconds = self._plan[self._index]
        self._ends_at = now + seconds
        yield events.Task(now, name, duration=events.OPEN)
        yield Cue({"sound": "rest" if name == REST else "go"})
        if name != REST:
            yield Speak(spoken(name), language())

    def _end(self, now: float, finished: bool) -> Iterator[Effect]:
        self._ends_at = None
        if self._index >= 0:
            yield events.End(now, events.Task)
        if finished:
            self._index += 1
        elif self._index > 0 and self._plan[self._index][0] != REST:
            self._index -= 1  # an interrupted task is asked for again, after its rest
