"""The loop of trials for any input: take a prior, gather evidence, stop, select."""

import math
from collections.abc import Callable

import numpy as np

from appliance import events
from appliance.arrays import Vector
from appliance.evidence import StoppingRule
from appliance.selection.stopping import DynamicStopping

WAKE_ODDS = 120
"""For each of the two steps that lead out of standby."""
_MOST_TRUST = 4
_LONG_IDLE_TRIALS = 3


class TrialLoop:
    """`odds` is how much likelier than no-control a selection must be, after an empty trial.

    After several in a row it is `long_idle` times that.
    """

    def __init__(self, confidence: float, odds: float, long_idle: float = 1) -> None:
        self.names: tuple[str, ...] = ()
        self.decision: DynamicStopping | None = None
        self.first_step: str | None = None
        """In standby, the cell that the last trial chose."""
        self.asleep = self.suspended = self.host_changed = False
        self.serial = self._streak = self._empty = 0
        self._confidence, self._odds, self._long_idle = confidence, odds, long_idle
        self._board: tuple[str, ...] = ()
        self._given_prior: Vector | None = None

    def handle(self, event: events.Event) -> None:
        match event:
            case events.Board(_, names):
                self._board = names
            case events.Prior(_, probabilities):
                prior = np.array(probabilities)
                is_sound = len(prior) and math.isfinite(prior.sum()) and prior.min() > 0
                self._given_prior = prior / prior.sum() if is_sound else None
            case events.Dropped():
                self.host_changed = True
            case events.Suspend() | events.Resume():
                self.suspended, self.first_step = isinstance(event, events.Suspend), None
            case events.Standby() | events.Wake():
                self.asleep, self.first_step = isinstance(event, events.Standby), None

    def open(
        self,
        predict: Callable[[tuple[str, ...]], Vector | None],
        adjust: Callable[[StoppingRule], StoppingRule],
    ) -> DynamicStopping | None:
        """Begin a trial, if there is a board. `predict` serves where no prior was given."""
        if not self._board:
            return None
        self.names, prior, self._given_prior = self._board, self._given_prior, None
        if prior is None or len(prior) != len(self.names):
            prior = None if self.asleep else predict(self.names)
        if prior is None:
            prior = np.full(len(self.names), 1 / len(self.names))
        # Someone who has just been typing very likely still is.
        odds = max(10, self._odds / min(_MOST_TRUST, 1 + 2 * self._streak))
        odds *= self._long_idle if self._empty >= _LONG_IDLE_TRIALS else 1
        rule = StoppingRule(self._confidence, WAKE_ODDS if self.asleep else odds)
        self.decision, self.serial = DynamicStopping(prior, adjust(rule)), self.serial + 1
        return self.decision

    def confirms(self, name: str) -> bool:
        """Whether a chosen cell is a command. In standby it has to be chosen twice running."""
        is_command = not self.asleep or name == self.first_step
        self.first_step = None if is_command else name
        return is_command

    def close(self) -> DynamicStopping | None:
        decision, self.decision = self.decision, None
        if decision and decision.cell is None:
            self._streak, self._empty, self.first_step = 0, self._empty + 1, None
        elif decision:
            self._streak, self._empty = self._streak + 1, 0
        return decision
