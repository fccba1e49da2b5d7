"""The default P300 method: a self-training model, checked against two rivals.

Each trial is judged by all three before any of them has seen it. The checkpoint is the last model
that proved itself; if it explains new trials clearly better, learning is rolled back to it. The
challenger searches the trials that nothing explains, as after the cap has moved, and takes over if
it finds a response there. In idle EEG it finds none that holds for the next trial.

Idle EEG makes a false selection every few hours, and in a week those would fill the training set.
So a settled model takes nothing from a trial until the trials round it prove that somebody attends.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appliance.adapt.p300.em import IDLE
from appliance.adapt.p300.evidence import belief
from appliance.adapt.p300.response import (
    N_BINS,
    Response,
    ResponseAccumulator,
    Scorer,
    load_scorer,
    save_scorer,
)
from appliance.adapt.p300.self_training import SEARCH_FLASHES, SelfTrainingModel, searching
from appliance.adapt.p300.trials import TrainingUpdate, Trial, newest, unpack
from appliance.arrays import part, under
from appliance.evidence import StoppingRule

DECISIVE_NATS = 14.0
_MOST_NATS = 4.5  # from one trial, since an artefact can mislead any model once
_SURE = 0.8
_TRIES = 2
_ATTENDING_NATS = 12.0  # two selections close together, as a rule
_MOST_ATTENDING_NATS = 8.0  # from one trial


@dataclass(frozen=True)
class Learner:
    champion: SelfTrainingModel
    checkpoint: Scorer
    calibration: tuple[Trial, ...] = ()
    learns: bool = True
    challenger: SelfTrainingModel | None = None
    lead: float = 0.0
    """Of the champion over the checkpoint."""
    threat: float = 0.0
    """The challenger's lead over the champion, since it was last behind."""
    unexplained: int = 0
    """Trials since the last selection."""
    attendance: float = 0.0
    """The evidence of the latest trials that somebody attends, in nats: a CUSUM."""
    held: tuple[Trial, ...] = ()
    """Trials to be learned from, if `attendance` is proved before it falls back to zero."""

    n_bins = N_BINS

    @property
    def separation(self) -> float:
        return self.champion.scorer.model.separation

    @property
    def settled(self) -> bool:
        return self.champion.settled or not self.learns

    @property
    def trials(self) -> tuple[Trial, ...]:
        return self.champion.trials

    def accumulator(self, n_cells: int) -> ResponseAccumulator:
        return ResponseAccumulator(self.champion.scorer, n_cells)

    def rule(self, asked: StoppingRule) -> StoppingRule:
        asked = replace(asked, odds=asked.odds ** max(1, self.champion.scorer.inflation))
        return asked.stricter(self.champion.caution)

    def learn(self, update: TrainingUpdate) -> "Learner":
        learner = self
        for trial in update.trials:
            learner = learner._after(trial)
        if not self.learns:
            return learner
        champion = learner.champion
        trials = update.applied_to(champion.trials)
        unseen = max(0, champion.unseen - len(champion.trials) + len(trials))
        champion = replace(champion, trials=trials, unseen=unseen)
        champion = champion.refitted(self.calibration, either_polarity=True)
        return replace(learner, champion=champion, held=update.applied_to(learner.held))

    def _after(self, trial: Trial) -> "Learner":
        labelled, ratio = self.champion.assess(trial)
        champion = self.champion.following(labelled)
        selected = trial.chosen is not None
        learner = replace(
            self, champion=champion, unexplained=0 if selected else self.unexplained + 1
        )
        if not self.learns:
            return learner
        # A search learns from every trial, but once it has found something it too sits out a rest.
        is_resting = champion.selections > 1 and learner.unexplained > _TRIES
        if not champion.settled and not is_resting:
            champion = champion.remembering(labelled)
            return replace(learner, champion=champion, checkpoint=champion.scorer)
        its_ratio = belief(self.checkpoint.evidence(trial), trial.prior, IDLE)[1]
        is_useful = selected or (not self.unexplained and labelled.label.sum() > _SURE)
        learner = learner._attended(max(ratio, its_ratio), labelled if is_useful else None)
        learner = learner._challenged(trial, ratio)
        is_attended = learner.attendance >= _MOST_ATTENDING_NATS
        return learner._checked(labelled, ratio - its_ratio if is_attended else 0.0)

    def _attended(self, ratio: float, trial: Trial | None) -> "Learner":
        attendance = max(0.0, self.attendance + min(ratio, _MOST_ATTENDING_NATS))
        champion, held = self.champion, (*self.held, trial) if trial else self.held
        if attendance >= _ATTENDING_NATS:
            champion = reduce(SelfTrainingModel.remembering, held, champion)
        held = newest(held, SEARCH_FLASHES) if 0 < attendance < _ATTENDING_NATS else ()
        attendance = min(attendance, _ATTENDING_NATS)
        return replace(self, champion=champion, attendance=attendance, held=held)

    def _checked(self, trial: Trial, gain: float) -> "Learner":
        lead = self.lead + float(np.clip(gain, -_MOST_NATS, _MOST_NATS))
        champion, checkpoint = self.champion, self.checkpoint.following(trial)
        if lead < -DECISIVE_NATS:
            champion, lead = replace(champion, scorer=checkpoint, trials=(), unseen=0), 0
        elif lead > DECISIVE_NATS:
            checkpoint, lead = champion.scorer, 0
        return replace(self, champion=champion, checkpoint=checkpoint, lead=lead)

    def _challenged(self, trial: Trial, ratio: float) -> "Learner":
        if not self.challenger and not self.unexplained:
            return self
        challenger = self.challenger or searching(self.checkpoint.model)
        labelled, its_ratio = challenger.assess(trial)
        threat = max(0.0, self.threat + min(its_ratio - max(ratio, 0), _MOST_NATS) - 0.5)
        challenger = challenger.following(labelled).remembering(replace(labelled, chosen=None))
        if threat > DECISIVE_NATS:
            old = self.champion.scorer
            return Learner(challenger, old, self.calibration, unexplained=self.unexplained)
        if not self.unexplained and not threat:
            return replace(self, challenger=None, threat=0.0)
        # The longer nothing is found, the likelier it is that there is nothing to find.
        if challenger.unseen >= (1 if threat > 2 else min(8, 3 + self.unexplained // 8)):
            challenger = challenger.refitted(())
        return replace(self, challenger=challenger, threat=threat)

    def arrays(self) -> dict[str, NDArray[Any]]:
        champion = self.champion
        return {
            **under("model", save_scorer(champion.scorer)),
            **under("checkpoint", save_scorer(self.checkpoint)),
            "guide": np.zeros(0) if champion.guide is None else champion.guide,
            "counts": np.array([champion.selections, champion.unseen, self.lead]),
        }


def calibrated(model: Response, calibration: tuple[Trial, ...]) -> Learner:
    return Learner(SelfTrainingModel(Scorer(model)), Scorer(model), calibration)


def starting(model: SelfTrainingModel) -> Learner:
    return Learner(model, model.scorer)


def load_learner(
    arrays: Mapping[str, NDArray[Any]], calibration: tuple[Trial, ...], n_channels: int
) -> Learner:
    selections, unseen, lead = arrays["counts"].tolist()
    champion = SelfTrainingModel(
        load_scorer(part("model", arrays), n_channels),
        unpack(part("trials", arrays), n_channels),
        arrays["guide"] if len(arrays["guide"]) else None,
        int(selections),
        int(unseen),
    )
    checkpoint = load_scorer(part("checkpoint", arrays), n_channels)
    return Learner(champion, checkpoint, calibration, lead=lead)
