"""A limit on the rate of presses: the false ones allowed, and those that a person could mean.

Restless EEG cannot be told from use by its presses alone. But a weak response is seldom caught,
however hard the person tries, so presses beyond that are false and the threshold has to rise.
"""

from statistics import NormalDist

from appliance.adapt.baseline import STEPS_PER_S

_MOST_TRIES_PER_MIN = 12
_LOOKS = 2  # a try lasts about two windows, and either may cross the threshold
_CHANCE_HEIGHT = 0.3  # what a calibration finds in EEG that holds no response
_MARGIN = 0.7  # of the rate asked for, since the threshold rises only after an excess
_RISE_PER_PRESS = 0.15
_MOST_EXCESS = 15


class PressLimit:
    """`height` is the person's response and `threshold` the usual one, in spreads of rest."""

    def __init__(self, false_per_min: float, height: float, threshold: float) -> None:
        crossing = NormalDist(threshold).cdf
        caught = _LOOKS * (crossing(max(0, height - _CHANCE_HEIGHT)) - crossing(0))
        self._free = _MOST_TRIES_PER_MIN * caught  # a minute's burst of use costs nothing
        self._per_min = _MARGIN * false_per_min + self._free
        self._excess = 0.0

    def push(self, pressed: bool) -> None:
        excess = self._excess + pressed - self._per_min / (60 * STEPS_PER_S)
        self._excess = min(max(excess, 0), self._free + _MOST_EXCESS)

    @property
    def rise(self) -> float:
        """What to add to the threshold, in spreads."""
        return _RISE_PER_PRESS * max(0, self._excess - self._free)
