"""Yong, Fatourechi, Ward and Birch: a self-paced switch whose LDA learns from no-control labels.

Its features are the spectra of neighbouring pairs in the last second, cleaned of artefacts.
"""

import itertools
import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from appliance import events
from appliance.adapt.alda import Adapter, Batchwise, Examples
from appliance.adapt.lda import Linear
from appliance.adapt.pooled import Pooled
from appliance.adapt.stepwise import select_stepwise
from appliance.arrays import Array, Arrays, Indices, Mask, part, under
from appliance.config.gaze import GazeSettings
from appliance.dsp.derivations import over_motor_cortex
from appliance.dsp.montage import place
from appliance.dsp.stream import Stream
from appliance.dsp.wavelets import Cleaner
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.motor.task_score import GRACE_S, Span, TaskScore, task_score
from appliance.inputs.motor.training_set import UNLABELLED, TrainingSet
from appliance.outcomes import Command, Refit

WINDOW_S, STEPS_PER_S = 1.0, 8
HIGHEST_HZ = 35
BAND_HZ = (0.5, 35)
_PAIRS_PER_ELECTRODE = 2  # the paper has 30 of 15
_MAX_CHANNELS = 16
_SETTLING_S = 0.5
_TINY = 1e-9
AVERAGED, DEBOUNCE = 2, 8
INTERVALS = (50, 100)
RATE_FACTORS = (1, 1.5, 2, 3, 4, 6, 8, 10)
"""Of the whole system's false rate, for that of the switch alone: 2 to 20 in the paper."""
ETAS = (0.001, 0.003, 0.01, 0.03, 0.1)
_HELD_OUT = 1 / 3
_MOST_FEATURES = 40
_RELIABLE = 0.95
_FEWEST = 8


@dataclass(frozen=True)
class ControlState:
    """What another input knows of one step: whether a click is possible, and surely not meant."""

    may_click: bool
    no_control: bool


def neighbours(channels: Sequence[str]) -> Indices:
    """The closest pairs, (2, n_pairs)."""
    places = [place(name) or (0.0, 10.0 + i) for i, name in enumerate(channels)]
    pairs = sorted(
        itertools.combinations(range(len(channels)), 2),
        key=lambda pair: round(math.dist(places[pair[0]], places[pair[1]]), 6),
    )
    return np.array(pairs[: _PAIRS_PER_ELECTRODE * len(channels)], int).reshape(-1, 2).T


class BipolarPower:
    def __init__(self, stream: Stream) -> None:
        self._stream, self._band = stream, stream.band(*BAND_HZ, order=4)
        self._n = stream.samples_in(WINDOW_S)
        self._picked = over_motor_cortex(stream.channels, _MAX_CHANNELS)
        self._pairs = neighbours([stream.channels[k] for k in self._picked])
        self.cleaner: Cleaner | None = Cleaner(self._n, stream.rate_hz)
        taper = np.hanning(self._n)
        self._taper = taper[:, None] * np.sqrt(2 / (stream.rate_hz * (taper @ taper)))
        self._steps, self._suspended = 1, False

    @property
    def due(self) -> int:
        return self._stream.samples_in(self._steps / STEPS_PER_S)

    def read(self) -> Array | None:
        """The logarithm of µV² per Hz, (HIGHEST_HZ * n_pairs,); NaN where contact is lost."""
        stream = self._stream
        self._steps += 1
        whole_s = (stream.now - stream.unbroken_since) / stream.rate_hz
        if self._suspended or whole_s < WINDOW_S + _SETTLING_S:
            return None
        window, usable = self._band.latest(self._n)[:, self._picked], stream.usable[self._picked]
        if self.cleaner:
            window = self.cleaner.clean(window, usable)
        spectra = np.fft.rfft(window * self._taper, axis=0)[1 : HIGHEST_HZ + 1]
        first, second = self._pairs
        features = np.full((HIGHEST_HZ, len(first)), np.nan)
        features[: len(spectra)] = np.log(
            np.abs(spectra[:, first] - spectra[:, second]) ** 2 + _TINY
        )
        features[:, ~(usable[first] & usable[second])] = np.nan
        return features.ravel()

    def handle(self, event: events.Event) -> None:
        if isinstance(event, events.Suspend | events.Resume):
            self._suspended = isinstance(event, events.Suspend)


class YongDetector:
    """The discriminant, a moving average and a debounce."""

    def __init__(self, arrays: Arrays) -> None:
        self.meter = 0.0
        self.adapter = _adapter(arrays)
        self._arrays, self._chosen, self._centre = arrays, arrays["chosen"], arrays["centre"]
        self._scores: deque[float] = deque(maxlen=AVERAGED)
        self._forced_quiet = 0

    def step(self, measurement: Array, state: ControlState) -> Iterator[Refit | None]:
        """Yields None for a click."""
        features = measurement[self._chosen] - self._centre
        is_whole = np.isfinite(features).all()
        # Features are measured from rest, so a lost electrode speaks for rest.
        features = features if is_whole else np.nan_to_num(features)
        model = self.adapter.model
        self._scores.append(float(features @ model.weights) + model.bias)
        score = sum(self._scores) / len(self._scores)
        self.meter = 1 + score / -model.bias if model.bias < 0 else float(score > 0)
        self._forced_quiet -= 1
        if score > 0 and self._forced_quiet < 0 and state.may_click:
            self._forced_quiet = DEBOUNCE
            yield None
        if is_whole and (update := self.adapter.observe(features, state.no_control)):
            yield Refit(update, self._adopt)

    def restart(self) -> None:
        self._scores.clear()

    def arrays(self) -> Arrays:
        return {**self._arrays, **under("state", self.adapter.arrays())}

    def _adopt(self, model: Linear | None) -> None:
        if model and np.isfinite([*model.weights, model.bias]).all():
            self.adapter.model = model


def _adapter(arrays: Arrays) -> Adapter:
    kind, state = str(arrays["classifier"]), part("state", arrays)
    training = Examples(arrays["features"], arrays["labels"])
    if kind.startswith("pmean"):
        return Pooled(training, float(arrays["eta"]), kind == "pmean-gcov", state)
    false_share = float(arrays["false_per_min"]) / (60 * STEPS_PER_S)
    return Batchwise(kind, training, int(arrays["every"]), false_share, state)


def fit(
    training: TrainingSet, states: Sequence[ControlState], settings: GazeSettings
) -> tuple[Arrays, TaskScore]:
    """A model of all the training set, with the parameters that did best held out."""
    tasks = [span for span in training.spans if span.name in training.tasks]
    first = len(tasks) - max(1, round(_HELD_OUT * len(tasks)))
    split_s = tasks[first - 1].end + GRACE_S
    trained, later = train(training, training.times < split_s), training.times >= split_s
    steps = list(
        itertools.compress(zip(training.times, training.measurements, states, strict=True), later)
    )

    def held_out(parameters: Arrays) -> TaskScore:
        clicks = _clicks(YongDetector({**trained, **parameters}), steps)
        return _task_score(tasks[first:], list(clicks), split_s, training.duration_s)

    def merit(result: TaskScore) -> tuple[float, int, int]:
        return -max(result.false_per_min, settings.false_per_min), result.right, -result.false

    tried = [(parameters, held_out(parameters)) for parameters in _grid(settings)]
    parameters, result = max(tried, key=lambda pair: merit(pair[1]))
    return {**train(training, np.ones_like(later)), **parameters}, result


def train(training: TrainingSet, steps: Mask) -> Arrays:
    labels = np.where(steps, training.labels(WINDOW_S), UNLABELLED)
    measured = np.isfinite(training.measurements)
    reliable = np.flatnonzero(measured.mean(axis=0) >= _RELIABLE)
    known = (labels != UNLABELLED) & measured[:, reliable].all(axis=1)
    features, control = training.measurements[known][:, reliable], labels[known] > 0
    chosen = np.zeros(0, int)
    if len(reliable) and min(control.sum(), (~control).sum()) >= _FEWEST:
        chosen = select_stepwise(features, control, max_steps=_MOST_FEATURES)
    if not len(chosen):
        raise ApplianceError(
            _("No pair of electrodes tells the movement from rest. Check the cap.")
        )
    centre = features[~control][:, chosen].mean(axis=0)
    examples = {"features": features[:, chosen] - centre, "labels": control}
    return {"chosen": reliable[chosen], "centre": centre, **examples}


def _clicks(
    detector: YongDetector, steps: Iterable[tuple[float, Array, ControlState]]
) -> Iterator[float]:
    for time, measurement, state in steps:
        for refit in detector.step(measurement, state):
            if refit:
                refit.finish()
            else:
                yield time


def _grid(settings: GazeSettings) -> list[Arrays]:
    kind, rate = settings.classifier, settings.false_per_min
    rows: list[dict[str, float]] = [
        {"every": every, "false_per_min": factor * rate}
        for every in (INTERVALS[:1] if kind == "lda" else INTERVALS)
        for factor in (RATE_FACTORS if kind.startswith("alda") else (1,))
    ]
    if kind.startswith("pmean"):
        rows = [{"eta": eta} for eta in ETAS]
    return [{k: np.array(v) for k, v in {**row, "classifier": kind}.items()} for row in rows]


def _task_score(
    tasks: Sequence[Span], times: Sequence[float], start_s: float, end_s: float
) -> TaskScore:
    """As in the paper, no click within a task is false, however many there are."""
    repeats = {
        time for s in tasks for time in [t for t in times if s.start < t <= s.end + GRACE_S][1:]
    }
    clicks = [Command(time, tasks[0].name) for time in times if time not in repeats]
    return task_score(tasks, clicks, end_s) + TaskScore(idle_s=-start_s)
