"""Calibration of the default method. Every choice rests on scores that were held out."""

from collections.abc import Sequence

import numpy as np

from appliance.adapt.baseline import JUMP_STEPS, STEPS_PER_S, spread_from
from appliance.adapt.lda import class_means
from appliance.arrays import Arrays, Indices, Mask, Matrix, under
from appliance.config.switch import SwitchSettings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.motor.prompt_model import PromptModel, fit_prompts
from appliance.inputs.motor.tangent.features import BANDS_HZ, WINDOW_S, fit_space, measured
from appliance.inputs.motor.tangent.rule import CHOICE_STEPS, FalseRateRule
from appliance.inputs.motor.task_score import TaskScore
from appliance.inputs.motor.training_set import UNLABELLED, TrainingSet, moving_mean

_BAND_CHOICES = ((0, 1, 2), (0, 1), (1, 2), (0,))
_WORTH_DROPPING_A_BAND = 1.15  # a smaller gain is within the noise of a few dozen trials
_WINDOWS = (8, 12, 18)
_AMPLE_HEIGHT = 4.0
_TRAINING_STEPS = 4  # noise that is slower than this counts for more, as it does in use
_SHRINKAGE = 0.7
_FOLDS = 8
_LEAST_SEPARATION = 0.3
_RELIABLE = 0.8
_TINY = 1e-9


def fit(training: TrainingSet, settings: SwitchSettings) -> tuple[Arrays, TaskScore]:
    kept, training = _reliable_channels(training)
    labels = training.labels(_TRAINING_STEPS / STEPS_PER_S)
    space, features = fit_space(training.measurements, labels == 0)
    smooth = moving_mean(features, _TRAINING_STEPS)
    bands = np.repeat(np.arange(len(BANDS_HZ)), features.shape[1] // len(BANDS_HZ))
    choices = [np.isin(bands, choice) for choice in _BAND_CHOICES]
    held_out = np.zeros((len(choices), len(features), len(training.tasks)))
    for train, test in training.folds(labels, _FOLDS):
        weights, rest = _discriminants(smooth[train], labels[train], choices)
        held_out[:, test] = (features[test] - rest) @ weights
    heights = np.array([_describe(training, s, _WINDOWS[-1])["heights"].mean() for s in held_out])
    best = int(heights.argmax()) if heights.max() > _WORTH_DROPPING_A_BAND * abs(heights[0]) else 0
    known = labels != UNLABELLED
    rule = {**_quickest_window(training, held_out[best]), **_choosing(training, held_out[best])}
    arrays = {
        "kept": kept,
        "weights": _discriminants(smooth[known], labels[known], [choices[best]])[0][0],
        "log_gain": np.zeros_like(space.usual),
        **under("space", vars(space)),
        **under("judge", rule),
    }
    prompts = fit_prompts(training, held_out[best], PromptModel.of(arrays))
    arrays |= under("prompt", vars(prompts))
    return arrays, training.evaluate(held_out[best], FalseRateRule(rule, settings))


def _reliable_channels(training: TrainingSet) -> tuple[Indices, TrainingSet]:
    """The channels that nearly always had contact, and the steps at which they all did."""
    contact = measured(training.measurements)
    kept = np.flatnonzero(contact.mean(axis=0) >= _RELIABLE)
    if not len(kept):
        raise ApplianceError(
            _("No electrode kept its contact. Check the cap, and calibrate again.")
        )
    steps = np.asarray(contact[:, kept].all(axis=1))
    return kept, training.only(steps, training.measurements[steps][..., kept, :][..., kept])


def _discriminants(
    features: Matrix, labels: Indices, choices: Sequence[Mask]
) -> tuple[Matrix, Matrix]:
    """Each task against rest, (n_choices, n_features, n_tasks), and the mean at rest.

    Overlapping windows would fool Ledoit and Wolf's estimate, so the shrinkage is fixed.
    """
    means = class_means(features, labels)
    noise = (features - means[labels]).astype(np.float32)
    scatter = (noise.T @ noise).astype(float) / len(noise)
    weights = np.zeros((len(choices), features.shape[1], len(means) - 1))
    for row, used in zip(weights, choices, strict=True):
        part = scatter[np.ix_(used, used)]
        sphere = (np.trace(part) / len(part) + _TINY) * np.eye(len(part))
        shrunk = (1 - _SHRINKAGE) * part + _SHRINKAGE * sphere
        row[used] = np.linalg.solve(shrunk, (means[1:] - means[0]).T[used])
    return weights, means[0]


def _quickest_window(training: TrainingSet, scores: Matrix) -> Arrays:
    """The shortest window in which every task stands well clear of rest, or else the longest."""
    described = [_describe(training, scores, window) for window in _WINDOWS]
    return next((d for d in described if d["heights"].min() >= _AMPLE_HEIGHT), described[-1])


def _describe(training: TrainingSet, scores: Matrix, window: int) -> Arrays:
    resting = training.labels(JUMP_STEPS / STEPS_PER_S - WINDOW_S) == 0
    seconds = moving_mean(scores, JUMP_STEPS)
    jumps = (seconds[JUMP_STEPS:] - seconds[:-JUMP_STEPS])[
        resting[JUMP_STEPS:] & resting[:-JUMP_STEPS]
    ]
    spread = spread_from(jumps, window) + _TINY
    means = class_means(scores, training.labels(WINDOW_S))
    directions = jumps / (np.linalg.norm(jumps, axis=0) + _TINY)
    return {
        "window": np.array(window),
        "level": means[0],
        "spread": spread,
        "heights": np.diag(means[1:] - means[0]) / spread,
        "likeness": np.clip((directions.T @ directions).min(), 0, 1),
    }


def _choosing(training: TrainingSet, scores: Matrix) -> Arrays:
    """What it takes to turn the lead of one task's score over another's into log-odds."""
    labels = training.labels(CHOICE_STEPS / STEPS_PER_S)
    recent = moving_mean(scores, CHOICE_STEPS)
    means = class_means(recent, labels)
    noise = (recent - means[labels])[labels > 0]
    variances = (noise[:, :, None] - noise[:, None]).var(axis=0) + _TINY
    task_scores = means[1:] - means[0]
    leads = np.diag(task_scores)[:, None] - task_scores
    # Tasks that looked alike in a short calibration can still be pressed, on a large lead.
    gaps = np.maximum(leads + leads.T, _LEAST_SEPARATION * np.sqrt(variances))
    return {"task_scores": task_scores, "slopes": gaps / variances}
