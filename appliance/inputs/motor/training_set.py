"""The training set of a motor calibration, and cross-validation that respects time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from appliance.arrays import Array, Indices, Mask, Matrix, Vector
from appliance.config.switch import REST
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.motor.task_score import Span, TaskScore, task_score
from appliance.outcomes import Command

UNLABELLED = -1
_REACTION_S = 0.4
_LETTING_GO_S = 0.6
_BLOCK_S = 25.0
_APART_S = 2.0
_LONGEST_WINDOW_S = 2.0
_FEWEST_STEPS = 16


@dataclass(frozen=True)
class TrainingSet:
    """Recordings laid end to end. Steps at which the signal was spoiled are left out."""

    tasks: tuple[str, ...]
    spans: Sequence[Span]
    duration_s: float
    times: Vector
    measurements: Array
    """(n_steps, ...), as the method's extractor gave them."""

    def __post_init__(self) -> None:
        labels = self.labels(_LONGEST_WINDOW_S)
        for label, name in enumerate((REST, *self.tasks)):
            if np.count_nonzero(labels == label) < _FEWEST_STEPS:
                raise ApplianceError(
                    _(
                        'There is too little clean signal of "{name}". It has to last 3 s or more '
                        "at a time, with the electrodes in contact and the jaw at ease.",
                        name=name,
                    )
                )

    def only(self, steps: Mask, measurements: Array) -> "TrainingSet":
        return replace(self, times=self.times[steps], measurements=measurements)

    def labels(self, window_s: float) -> Indices:
        """0 for rest and 1 + k for task k, where a window that ends at the step saw only that."""
        labels = np.full(len(self.times), UNLABELLED)
        for span in self.spans:
            label = (REST, *self.tasks).index(span.name)
            start = span.start + window_s + (_REACTION_S if label else _LETTING_GO_S)
            labels[(self.times >= start) & (self.times <= span.end + _REACTION_S / 2)] = label
        return labels

    def folds(self, labels: Indices, n_folds: int) -> Iterator[tuple[Mask, Mask]]:
        """Steps to train on and steps to test on: whole blocks of time, kept apart."""
        block_s = min(_BLOCK_S, self.duration_s / n_folds)
        before, here, after = (
            (self.times + shift) // block_s % n_folds for shift in (-_APART_S, 0, _APART_S)
        )
        for fold in range(n_folds):
            train = (before != fold) & (here != fold) & (after != fold) & (labels != UNLABELLED)
            if len(np.unique(labels[train])) > len(self.tasks):
                yield train, here == fold

    def held_out(
        self, labels: Indices, n_folds: int, score: Callable[[Mask, Mask], Matrix]
    ) -> Matrix:
        """Scores, (n_steps, n_tasks), each from a model that never saw those steps."""
        scores = np.zeros((len(self.times), len(self.tasks)))
        for train, test in self.folds(labels, n_folds):
            scores[test] = score(train, test)
        return scores

    def evaluate(self, scores: Matrix, rule: Callable[[float, Vector], int | None]) -> TaskScore:
        """The score that a decision rule would have had on these scores."""
        presses = [
            Command(time, self.tasks[choice])
            for time, step in zip(self.times.tolist(), scores, strict=True)
            if (choice := rule(time, step)) is not None
        ]
        return task_score(self.spans, presses, self.duration_s)


def moving_mean(values: Array, n_steps: int) -> Array:
    """Causal, along the first axis; over fewer steps at the start."""
    sums = np.cumsum(values, axis=0)
    sums[n_steps:] = sums[n_steps:] - sums[:-n_steps]
    return np.asarray((sums.T / np.minimum(np.arange(1, len(sums) + 1), n_steps)).T)
