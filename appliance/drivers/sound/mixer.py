"""Mixes the bell, the cues and speech into blocks of samples. It has no I/O and no clock."""

import threading
from collections import deque

import numpy as np

from appliance.drivers.sound import tones
from appliance.drivers.sound.tones import RATE_HZ, Bell, Samples

LEAST_BELL = 0.3
"""The gain below which no volume takes a call or the grown alarm."""
ALARM_START, ALARM_GROWS_S = 0.08, 30.0
DUCKED = 0.12
"""The bell's level under speech, as a share of the speech's."""
MOST_CUES = 4


class Mixer:
    """What is to be heard. Any thread may add to it, and one takes blocks from it."""

    def __init__(self, volume: int) -> None:
        self._gain = self._voice_gain = _gain_of(volume)
        self._lock = threading.Lock()
        self._bell: Bell | None = None
        self._rung = 0  # samples since this bell began
        self._bell_gain: float | None = None
        self._cues: deque[Samples] = deque(maxlen=MOST_CUES)
        self._speech: deque[tuple[Samples, int | None]] = deque()
        self._finished: list[int] = []

    @property
    def is_silent(self) -> bool:
        return not (self._bell or self._cues or self._speech)

    @property
    def pieces_waiting(self) -> int:
        return len(self._speech)

    def set_speech_volume(self, volume: int) -> None:
        """The bell, the alarm and the cues stay as they are."""
        self._voice_gain = _gain_of(volume)

    def ring(self, kind: Bell | None) -> None:
        if kind != self._bell:
            with self._lock:
                self._bell, self._rung, self._bell_gain = kind, 0, None

    def cue(self, name: str) -> None:
        if name in tones.CUES:
            with self._lock:
                self._cues.append(tones.cue(name))

    def speak(self, samples: Samples, number: int | None = None) -> None:
        """Queue a piece of speech. Its number is among the `finished` once it has been played."""
        with self._lock:
            self._speech.append((samples, number))

    def give_up(self, number: int | None) -> None:
        if number is not None:
            with self._lock:
                self._finished.append(number)

    def discard(self) -> None:
        """Give up the cues and the speech, which would mislead if they came late."""
        with self._lock:
            self._finished += [number for _, number in self._speech if number is not None]
            self._speech.clear()
            self._cues.clear()

    def finished(self) -> list[int]:
        with self._lock:
            numbers, self._finished = self._finished, []
        return numbers

    def take(self, n_samples: int) -> Samples:
        """The next block. Its peaks may pass 1 where sounds overlap."""
        block = np.zeros(n_samples, np.float32)
        with self._lock:
            ducked = self._add_speech(block)
            self._add_cues(block)
            if self._bell:
                self._add_bell(block, self._bell, ducked)
        return block

    def _add_speech(self, block: Samples) -> bool:
        if not self._speech:
            return False
        samples, number = self._speech[0]
        block[: len(samples)] = samples[: len(block)] * self._speech_gain()
        if len(samples) > len(block):
            self._speech[0] = samples[len(block) :], number
        else:
            self._speech.popleft()
            self._finished += [] if number is None else [number]
        return True

    def _speech_gain(self) -> float:
        # What is said while a bell rings is the reason for it.
        return max(self._voice_gain, self._gain, LEAST_BELL) if self._bell else self._voice_gain

    def _add_cues(self, block: Samples) -> None:
        for _ in range(len(self._cues)):
            samples = self._cues.popleft()
            block[: len(samples)] += samples[: len(block)] * self._gain
            if len(samples) > len(block):
                self._cues.append(samples[len(block) :])

    def _add_bell(self, block: Samples, kind: Bell, ducked: bool) -> None:
        gain = full = max(self._gain, LEAST_BELL)
        if kind == "alarm":
            grown = min(1.0, self._rung / RATE_HZ / ALARM_GROWS_S)
            gain = ALARM_START * (full / ALARM_START) ** grown
        if ducked:
            gain = min(gain, DUCKED * full)
        before = gain if self._bell_gain is None else self._bell_gain
        ramp = gain if before == gain else np.linspace(before, gain, len(block), dtype=np.float32)
        wave = tones.bell(kind)
        start = self._rung % len(wave)
        part = wave[start : start + len(block)]
        if len(part) < len(block):
            part = np.concatenate([part, wave[: len(block) - len(part)]])
        block += part * ramp
        self._rung += len(block)
        self._bell_gain = gain


def _gain_of(volume: int) -> float:
    return (volume / 100) ** 2  # roughly even steps of loudness
