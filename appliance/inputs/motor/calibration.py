"""Motor calibration: gathers cued tasks and rest, fits a method, and says what to expect."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appliance import events
from appliance.arrays import Array, Arrays, under
from appliance.config.switch import MAX_TASKS, RESERVED, REST, SwitchSettings
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.i18n import N_, _
from appliance.inputs.motor.input import DEFAULT, METHODS
from appliance.inputs.motor.reader import Reader
from appliance.inputs.motor.task_score import Span, TaskScore
from appliance.inputs.motor.training_set import TrainingSet
from appliance.interfaces import Listener
from appliance.outcomes import Outcome
from appliance.profile import Verdict

CHECK_THE_CAP = N_(
    "Check the electrodes over C3, Cz and C4, or try another movement, or another day."
)
_FEWEST_REPEATS = 5
_SHORTEST_TASK_S = 2.0
_WEAK_BELOW = 0.4  # pressing at random twice a minute gets a sixth of them
_CONFUSED_ABOVE = 0.25


class Collector(Listener):
    """The features and cues of one stream, with a reader for each method."""

    def __init__(self, stream: Stream, methods: Iterable[str]) -> None:
        self.stream = stream
        self.spans: list[Span] = []
        self._readers = {name: Reader(stream, METHODS[name].extractor(stream)) for name in methods}
        self.steps: dict[str, list[tuple[float, Array]]] = {name: [] for name in self._readers}

    @property
    def due(self) -> int:
        return min(reader.due for reader in self._readers.values())

    def step(self) -> Iterable[Outcome]:
        for name, reader in self._readers.items():
            if reader.due == self.stream.now and (measurement := reader.read()) is not None:
                self.steps[name].append((self.stream.time, measurement))
        return ()

    def handle(self, event: events.Event) -> Iterable[Outcome]:
        for reader in self._readers.values():
            reader.handle(event)
        is_open = self.spans and self.spans[-1].end == math.inf
        if is_open and events.Task in (type(event), isinstance(event, events.End) and event.of):
            self.spans[-1] = replace(self.spans[-1], end=event.time)
        if isinstance(event, events.Task) and event.name:
            end = event.time + (event.duration or math.inf)
            self.spans.append(Span(event.time, end, event.name))
        return ()


class MotorCalibration:
    def __init__(self, settings: SwitchSettings) -> None:
        self._settings = settings
        # The default is always fitted too, so that going back to it needs no calibration.
        self._methods = list(dict.fromkeys([DEFAULT, settings.method]))
        self._collectors: list[Collector] = []

    def listen(self, stream: Stream) -> Collector:
        self._collectors.append(Collector(stream, self._methods))
        return self._collectors[-1]

    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        arrays: dict[str, NDArray[Any]] = {}
        task_scores = {}
        for name in self._methods:
            training = self.training(name)
            fitted, task_scores[name] = METHODS[name].fit(training, self._settings)
            arrays |= {"tasks": np.array(training.tasks), **under(name, fitted)}
        held_out = task_scores[self._settings.method]
        return arrays, verdict(held_out, borrowed, self._settings.false_per_min)

    def training(self, method: str) -> TrainingSet:
        spans, times, measurements, start = [], [], [], 0.0
        for collector in self._collectors:
            length = collector.stream.now / collector.stream.rate_hz
            spans += [
                Span(start + s.start, start + min(s.end, length), s.name) for s in collector.spans
            ]
            times += [start + time for time, _measurement in collector.steps[method]]
            measurements += [measurement for _time, measurement in collector.steps[method]]
            start += length
        spans = [span for span in spans if span.end - span.start >= _SHORTEST_TASK_S]
        return TrainingSet(
            self._tasks(spans), spans, start, np.array(times), np.array(measurements)
        )

    def _tasks(self, spans: list[Span]) -> tuple[str, ...]:
        """In the order of the config, and then of the alphabet."""
        repeats = Counter(span.name for span in spans if span.name != REST)
        if not 1 <= len(repeats) <= MAX_TASKS:
            raise ApplianceError(
                _(
                    "The switch needs 1 to {most} tasks besides rest, each lasting some seconds. "
                    "Found: {tasks}.",
                    most=MAX_TASKS,
                    tasks=", ".join(sorted(repeats)) or 0,
                )
            )
        for name, count in repeats.items():
            if name in RESERVED:
                raise ApplianceError(
                    _('"{name}" has a meaning of its own, and cannot name a task.', name=name)
                )
            if count < _FEWEST_REPEATS:
                raise ApplianceError(
                    _(
                        'Too few tries of "{name}": {count}. The switch needs {fewest} or more; '
                        "20 are better.",
                        name=name,
                        count=count,
                        fewest=_FEWEST_REPEATS,
                    )
                )
        configured = [task for task in self._settings.tasks if task in repeats]
        return tuple(dict.fromkeys([*configured, *sorted(repeats)]))


def verdict(held_out: TaskScore, borrowed: bool, asked_per_min: float = math.inf) -> Verdict:
    right, wrong = held_out.right / held_out.tasks, held_out.wrong / held_out.tasks
    weak, false = right < _WEAK_BELOW, held_out.false_per_min
    sentences = [
        _("The signal is too weak to rely on.") if weak else _("The switch is ready."),
        _("Expect about {count} of 10 tries to work.", count=round(10 * right)),
    ]
    if count := round(10 * wrong):
        sentences.append(_("Expect about {count} of 10 to press the wrong key.", count=count))
    sentences.append(_("False presses a minute: about {rate}.", rate=max(1, round(false))))
    if held_out.false > 1 and round(false, 1) > asked_per_min:
        asked = f"{asked_per_min:g}"
        sentences.append(_("That is more than the {asked} that is set.", asked=asked))
    if weak:
        sentences.append(_(CHECK_THE_CAP))
    if wrong > _CONFUSED_ABOVE * (right + wrong):
        sentences.append(_("The tasks look much alike; fewer would work better."))
    if borrowed:
        sentences.append(_("That is for the person recorded; calibrate the one who will use it."))
    return Verdict(" ".join(sentences), weak)
