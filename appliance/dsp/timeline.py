"""Turns packets, as they arrive, into one evenly spaced run of samples that never stops."""

from dataclasses import dataclass

import numpy as np

from appliance.arrays import Matrix, Vector
from appliance.config.amplifier_table import Counter
from appliance.dsp.clock import SampleClock
from appliance.dsp.numbering import Numbering

PERIOD_S = 0.02
"""The period of the daemon's loop, whose ticks fall on its multiples."""
SILENCE_S = 1.0
_BRIDGE_S = 0.04  # a loss this short does not change a brain response
_TOO_EARLY_S = 0.6
_TOO_LATE_S = 0.9  # beyond any burst, and short of a whole turn of an 8-bit counter
_SLIP_S, _SLIP_LASTS_S = 0.05, 1.5  # a burst catches up; what stays this late has lost samples


def next_tick(after_s: float) -> float:
    return after_s + PERIOD_S - after_s % PERIOD_S


@dataclass(frozen=True)
class Packets:
    samples: Matrix
    """(n_samples, n_channels), in microvolts."""
    counters: Vector
    arrived_s: float


@dataclass(frozen=True)
class Chunk:
    samples: Matrix
    after_gap: bool = False


class Timeline:
    """Fills in lost packets, and goes on with zeros while the amplifier is silent."""

    def __init__(self, rate_hz: float, n_channels: int, counter: Counter | None, now_s: float):
        self.clock = SampleClock(rate_hz)
        self.clock.restart(0, now_s)
        self.count = 0
        self.lost = 0
        self.silent = True
        self._rate_hz, self._n_channels = rate_hz, n_channels
        self._numbering = Numbering(counter, rate_hz)
        self._heard_s = self._punctual_s = now_s
        self._slip_s = _TOO_LATE_S  # the least lateness since an arrival was last punctual
        # The last sample given out, and the one kept back until its successor vouches for it.
        self._tail = np.zeros((2, n_channels))

    def receive(self, packets: Packets) -> list[Chunk]:
        # A tick brings so few that numpy would be slower.
        steps = self._numbering.steps(packets.counters.tolist())
        newest, longest = self.count + sum(steps), max(steps)
        lateness_s = packets.arrived_s - self.clock.time_of(newest)
        self._heard_s = packets.arrived_s
        if self.silent or not -_TOO_EARLY_S < lateness_s < _TOO_LATE_S:
            return self._start_again(packets)
        if not self._numbering.shows_losses and self._has_slipped(lateness_s):
            self.lost += round(self._slip_s * self._rate_hz)
            return self._start_again(packets)
        self.clock.observe(newest, packets.arrived_s)
        self.lost += newest - self.count - len(steps)
        self.count = newest
        run = np.concatenate([self._tail, packets.samples])
        if longest > 1:
            run = _bridge(run, np.array(steps))
        self._tail = run[-2:]
        if longest <= 1 + _BRIDGE_S * self._rate_hz:
            return [Chunk(run[1:-1])]
        resumes = 1 + sum(steps[: steps.index(longest) + 1])
        return [Chunk(run[1:resumes]), Chunk(run[resumes:-1], after_gap=True)]

    def idle(self, now_s: float) -> list[Chunk]:
        """Zeros for the time that the amplifier is silent. Call on every tick, after `receive`."""
        if not self.silent and now_s - self._heard_s < SILENCE_S:
            return []
        began, self.silent = not self.silent, True
        missing = max(0, int(self.clock.sample_at(now_s)) - self.count)
        if missing > 2 * SILENCE_S * self._rate_hz:  # the box itself was asleep
            missing = 0
            self.clock.restart(self.count, now_s)
        self.count += missing
        return [Chunk(np.zeros((missing, self._n_channels)), after_gap=began)]

    def _start_again(self, packets: Packets) -> list[Chunk]:
        self.silent = False
        self._punctual_s, self._slip_s = packets.arrived_s, _TOO_LATE_S
        self.count += len(packets.samples)
        self.clock.restart(self.count, packets.arrived_s)
        # The filters settle on the first sample after a gap, so it is repeated to lead the way.
        run = np.concatenate([packets.samples[:1], packets.samples])
        self._tail = run[-2:]
        return [Chunk(run[:-1], after_gap=True)]

    def _has_slipped(self, lateness_s: float) -> bool:
        """Whether every arrival has been late for a while: without numbers, the sign of a loss."""
        self._slip_s = min(self._slip_s, lateness_s)
        if lateness_s < _SLIP_S:
            self._punctual_s, self._slip_s = self._heard_s, _TOO_LATE_S
        return self._heard_s - self._punctual_s > _SLIP_LASTS_S


def _bridge(run: Matrix, steps: Vector) -> Matrix:
    """Interpolate linearly across losses. `run` has two older samples before those of `steps`.

    A packet cut short is completed with bytes of the next, so the sample before a loss goes too.
    """
    places = np.concatenate([[0, 1], 1 + np.cumsum(steps)])
    trusted = np.concatenate([[True], steps == 1, [True]])
    wanted = np.arange(places[-1] + 1)
    return np.column_stack([np.interp(wanted, places[trusted], x) for x in run[trusted].T])
