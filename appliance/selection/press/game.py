"""The training game. It tells the decoder what the person means, and so lets it learn."""

from collections.abc import Iterator, Sequence

import numpy as np

from appliance import events
from appliance.config.switch import REST
from appliance.effects import Cue, Effect, Scene
from appliance.i18n import _
from appliance.selection.press.steering import Robot, Turn, next_target

TARGETS = 3
MOVE_S = 4.0
WAIT_S = 6.0
"""With a single task, a press turns left and waiting this long turns right."""
TRY_S = 21.0
"""Then the person gets a rest. It is just over the allowance after which Tsui's rule helps."""
LONGEST_S = 360.0


class Game:
    def __init__(self, tasks: Sequence[str], now: float) -> None:
        self.right = self.wrong = self.reached = 0
        self.played_s = 0.0
        self._turns = dict(zip(tasks, Turn, strict=False))
        self._tasks = {turn: task for task, turn in self._turns.items()}
        self._rng = np.random.default_rng(0)
        self._robot = Robot()
        self._target = self._next_target()
        self._began = self._since = now
        self._wanted: Turn | None = None  # while the robot moves
        self._intent: str | None = None

    def is_over(self, now: float) -> bool:
        """It ends by itself, since the person has no way to leave it but to play."""
        has_arrived = self.reached == TARGETS and now - self._since >= MOVE_S / 2
        return has_arrived or now - self._began > LONGEST_S

    @property
    def result(self) -> str:
        return _(
            "The game is over: {reached} of {targets} targets, and {right} of {turns} turns were "
            "right.",
            reached=self.reached,
            targets=TARGETS,
            right=self.right,
            turns=self.right + self.wrong,
        )

    @property
    def scene(self) -> Scene:
        robot, target = self._robot, self._target
        return {
            "kind": "steering",
            "robot": [round(robot.place.real, 3), round(robot.place.imag, 3), 60 * robot.sixths],
            "target": [round(target.real, 3), round(target.imag, 3)],
            "turns": {turn.name.lower(): task for turn, task in self._tasks.items()},
            "wanted": self._wanted and self._wanted.name.lower(),
            "reached": self.reached,
            "targets": TARGETS,
        }

    def tick(self, now: float) -> Iterator[Effect]:
        self.played_s = now - self._began
        if self._wanted is None and now - self._since >= MOVE_S:
            self._wanted = self._robot.turn_towards(self._target, Turn.BACK in self._tasks)
            self._since = now
            yield Cue({"sound": "go" if self._wanted in self._tasks else "rest"})
        elif self._wanted and self._wanted not in self._tasks and now - self._since >= WAIT_S:
            yield from self._move(now, self._wanted)
        elif self._wanted and now - self._since >= TRY_S:
            self._wanted, self._since, self.wrong = None, now, self.wrong + 1
            yield Cue({"sound": "rest"})
        intent = self._tasks.get(self._wanted, REST) if self._wanted else REST
        if intent != self._intent:
            self._intent = intent
            yield events.Intent(now, intent)

    def press(self, now: float, task: str) -> Iterator[Effect]:
        if self._wanted:
            yield from self._move(now, self._turns[task])

    def _move(self, now: float, turn: Turn) -> Iterator[Effect]:
        is_right = turn is self._wanted
        self.right, self.wrong = self.right + is_right, self.wrong + (not is_right)
        self._robot, self._wanted, self._since = self._robot.moved(turn), None, now
        if self._robot.is_at(self._target):
            self.reached += 1
            if self.reached < TARGETS:
                self._target = self._next_target()
            yield Cue({"sound": "reached"})
        else:
            yield Cue({"sound": "press" if is_right else "wrong"})

    def _next_target(self) -> complex:
        return next_target(self._robot, self._rng, behind=Turn.BACK in self._tasks)
