"""Online learning of a P300 method: batches trials, has them learned off the loop, and advises."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from appliance.adapt.p300.history import RECENT, History
from appliance.adapt.p300.method import WEAK_SEPARATION, Method
from appliance.adapt.p300.trials import Singles, TrainingUpdate, Trial
from appliance.arrays import Vector
from appliance.i18n import _
from appliance.language.board import DEL
from appliance.language.hmm import smoothed_priors
from appliance.language.predict import Predictor, line_after
from appliance.outcomes import Refit

_RUN = 10  # letters; further off, they tell each other nothing
_MOST_WAITING = 50
_TRIALS_IN_HALF_A_DAY = 2000
_IDLE_TRIALS_A_SAVE = 200  # about an hour; a memory card wears out


@dataclass(frozen=True)
class _Letter:
    serial: int
    evidence: Vector
    line_before: str


class OnlineLearner:
    def __init__(
        self,
        method: Method,
        predictor: Callable[[], Predictor | None],
        history: History | None = None,
    ) -> None:
        self.method, self.history = method, history or History()
        self.revision = 0
        self.line = ""
        self.responses: deque[Singles] = deque(maxlen=_MOST_WAITING)
        """(n_bins, n_channels) for each selection: its cell's flashes less the others."""
        self._predictor = predictor
        self._update = TrainingUpdate()
        self._busy = False
        self._names: tuple[str, ...] = ()
        self._run: list[_Letter] = []
        self._undoable: deque[int] = deque(maxlen=_RUN)  # selections that a DEL would undo

    @property
    def advice(self) -> str:
        if not self.method.settled:
            return _(
                "Still learning this person's signal. Press the button twice to calibrate instead."
            )
        trouble, remedy = (
            self._trouble(),
            _("Check the cap, then press the button twice to recalibrate."),
        )
        return trouble and f"{trouble} {remedy}"

    def _trouble(self) -> str:
        if self.method.separation < WEAK_SEPARATION:
            return _("The signal is too weak.")
        if sum(self.history.failures) >= 0.4 * RECENT:
            return _("Typing is going badly.")
        if self.history.since_selection > _TRIALS_IN_HALF_A_DAY:
            return _("Nothing has been selected for many hours. Is that on purpose?")
        return ""

    def selected(self, name: str, names: tuple[str, ...], serial: int, evidence: Vector) -> None:
        self.history = self.history.after_attempt(name == DEL)
        if name == DEL:
            if self._undoable:
                self.withdraw(self._undoable.pop())
        else:
            self._undoable.append(serial)
            is_letter = len(name) == 1
            run = self._run[1 - _RUN :] if is_letter and names == self._names else []
            self._run = [*run, _Letter(serial, evidence, self.line)] if is_letter else []
            self._names = names
        self.line = line_after(self.line, name)

    def withdraw(self, serial: int) -> None:
        self._run = [letter for letter in self._run if letter.serial != serial]
        self._update = replace(self._update, withdrawn=(*self._update.withdrawn, serial))

    def finished(self, trial: Trial, nearly: bool) -> Iterator[Refit]:
        """`nearly`: the person was plainly attending, yet nothing was selected."""
        idle = 0 if trial.chosen is not None else self.history.since_selection + 1
        self.history = replace(self.history, since_selection=idle)
        if nearly or (idle and idle % _IDLE_TRIALS_A_SAVE == 0):
            self.revision += 1  # A stale profile selects nothing, yet its history must be saved.
        if trial.chosen is not None and 0 < (lit := trial.lit[:, trial.chosen]).sum() < len(lit):
            self.responses.append(trial.epochs[lit].mean(axis=0) - trial.epochs[~lit].mean(axis=0))
        if nearly:
            self.history = self.history.after_attempt(True)
            self._run = []
        trials = (*self._update.trials[1 - _MOST_WAITING :], trial)
        self._update = replace(self._update, trials=trials)
        if not self._busy:
            yield self._refit()

    def _refit(self) -> Refit:
        method, update, run, names = self.method, self._update, self._run, self._names
        has_news = any(trial.chosen is not None for trial in update.trials)
        predictor = self._predictor() if has_news and len(run) > 1 else None
        self._update, self._busy = TrainingUpdate(), True

        def work() -> Method:
            if not predictor:
                return method.learn(update)
            evidence = np.array([letter.evidence for letter in run])
            priors = smoothed_priors(predictor, names, evidence, run[0].line_before)
            by_serial = tuple(zip((x.serial for x in run), priors.clip(1e-6), strict=True))
            return method.learn(replace(update, priors=by_serial))

        def adopt(learned: Method | None) -> None:
            # A trial in progress keeps its own accumulator, so this takes effect between decisions.
            self.method, self._busy = learned or method, False
            self.revision += has_news

        return Refit(work, adopt)
