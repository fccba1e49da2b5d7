"""Yong's switch in use: the discriminant, a moving average, a debounce, and sleep off target."""

from collections import Counter, deque
from collections.abc import Iterator

import numpy as np

from appliance.adapt.alda import Adapter, Batchwise, Examples
from appliance.adapt.lda import Linear
from appliance.adapt.pooled import Pooled
from appliance.arrays import Array, Arrays, Mask, part, under
from appliance.config.gaze import GazeSettings
from appliance.modes.events import Refit
from appliance.modes.gaze.eyes import Sight
from appliance.modes.gaze.method import STEPS_PER_S

AVERAGED, DEBOUNCE = 2, 8


class YongClicker:
    held_since = None

    def __init__(self, arrays: Arrays, settings: GazeSettings) -> None:
        self.meter = 0.0
        self.adapter = _adapter(arrays)
        self._arrays, self._dwell_s = arrays, settings.dwell_s
        self._chosen, self._centre = arrays["chosen"], arrays["centre"]
        self._scores: deque[float] = deque(maxlen=AVERAGED)
        self._sights: deque[Sight] = deque(maxlen=STEPS_PER_S)
        self._forced_quiet = 0

    def step(self, measurement: Array, sight: Sight) -> Iterator[Sight | Refit]:
        features = measurement[self._chosen] - self._centre
        is_whole = np.isfinite(features).all()
        # Features are measured from rest, so a lost electrode speaks for rest.
        features = features if is_whole else np.nan_to_num(features)
        model = self.adapter.model
        self._scores.append(float(features @ model.weights) + model.bias)
        self._sights.append(sight)
        score = sum(self._scores) / len(self._scores)
        self.meter = 1 + score / -model.bias if model.bias < 0 else float(score > 0)
        self._forced_quiet -= 1
        if score > 0 and self._forced_quiet < 0 and sight.has_dwelt(self._dwell_s):
            self._forced_quiet = DEBOUNCE
            yield self._aim()
        if is_whole and (update := self.adapter.observe(features, sight.no_control)):
            yield Refit(update, self._adopt)

    def restart(self, usable: Mask) -> None:
        self._scores.clear()
        self.forget_looks()

    def forget_looks(self) -> None:
        self._sights.clear()

    def arrays(self) -> Arrays:
        return {**self._arrays, **under("state", self.adapter.arrays())}

    def _aim(self) -> Sight:
        """The target that had most of the window in which the attempt was found."""
        sights = {s.look: s for s in self._sights if s.has_dwelt(self._dwell_s)}
        counts = Counter(s.look for s in reversed(self._sights) if s.look in sights)
        return sights[counts.most_common(1)[0][0]]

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
