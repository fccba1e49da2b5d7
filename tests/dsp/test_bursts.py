import numpy as np
import pytest

from appliance.dsp.bursts import BurstGuard
from appliance.dsp.stream import Stream

RATE = 256
SECONDS = np.arange(70 * RATE) / RATE


def noise(seed=0):
    return np.random.default_rng(seed).normal(0, 8, (len(SECONDS), 6))


def spoiled_times(signal):
    stream = Stream("abcdef", RATE, 1e6)
    guard, times = BurstGuard(stream), []
    for chunk in np.split(signal, len(signal) // 32):
        stream.raw.write(chunk)
        stream.advance(stream.raw.count)
        guard.check()
        times += [] if guard.is_clean(0.25) else [stream.time]
    return np.array(times)


def test_hum_offsets_and_a_strong_mu_rhythm_are_not_bursts():
    hum = 40 * np.sin(2 * np.pi * 50 * SECONDS) * (SECONDS > 20)
    mu = 25 * np.sin(2 * np.pi * 11 * SECONDS) * (SECONDS % 8 > 4)
    assert not len(spoiled_times(noise() + (hum + mu)[:, None] + 30_000))


@pytest.mark.parametrize("kind", ["blink", "clench", "pop"])
def test_a_burst_spoils_its_own_moment_and_no_other(kind):
    signal, during = noise(), np.abs(SECONDS - 30) < 0.5
    if kind == "blink":
        signal[:, 0] += 150 * np.exp(-(((SECONDS - 30) / 0.08) ** 2))
    elif kind == "clench":
        signal[during] += 5 * noise(1)[during]
    else:
        signal[during, 3] += 15 * noise(1)[during, 3]
    times = spoiled_times(signal)
    assert len(times)
    assert 29.5 < times.min() < 30.2
    assert times.max() < 31.1


def test_a_lasting_change_becomes_the_new_usual():
    times = spoiled_times(noise() * np.where(SECONDS > 20, 5, 1)[:, None])
    assert times.min() < 20.4
    assert 25 < times.max() < 50
