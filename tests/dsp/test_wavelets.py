import numpy as np
import pytest
import pywt

from appliance.dsp.wavelets import Cleaner, Transform
from benchmarks import blinks
from tests.needs import shared

USABLE = np.ones(4, bool)


def trained(rate_hz, gain=1.0):
    rng, cleaner = np.random.default_rng(0), Cleaner(rate_hz, rate_hz)
    for _ in range(60):
        cleaner.clean(gain * rng.normal(size=(rate_hz, 4)), USABLE)
    return cleaner, gain * rng.normal(size=(rate_hz, 4))


@pytest.mark.parametrize("rate_hz", [125, 160, 250])
def test_inverse_is_that_of_pywavelets(rate_hz):
    transform, rng = Transform(rate_hz, rate_hz), np.random.default_rng(0)
    window = rng.normal(size=(rate_hz, 2))
    coefficients = transform.forward(window)
    every = np.ones(len(coefficients), bool)
    assert transform.inverse(coefficients, every) == pytest.approx(window, abs=1e-8)
    coefficients *= rng.uniform(size=coefficients.shape)
    expected = pywt.iswt(list(coefficients[:, 0]), "sym4", norm=True)[transform.inside]
    assert transform.inverse(coefficients, every)[:, 0] == pytest.approx(expected, abs=1e-8)


def test_real_blinks_leave_less_of_a_mark_on_the_features():
    figures = blinks.measure(shared("data/formats/S001R03.edf"))
    assert figures["blinks"] >= 40
    assert figures["1-4 Hz under a blink before, dB"] > 2
    assert abs(figures["1-4 Hz under a blink after, dB"]) < 1
    assert figures["mean blink after, µV rms"] < figures["mean blink before, µV rms"]
    assert figures["change to 8-30 Hz, dB"] < 0.5


@pytest.mark.parametrize("gain", [0.01, 1, 100])
@pytest.mark.parametrize("width_s", [0.08, 0.004])
def test_thresholds_follow_the_size_of_the_signal(gain, width_s):
    cleaner, window = trained(250, gain)
    artefact = np.zeros_like(window)
    artefact[:, 1] = 60 * gain * np.exp(-(((np.arange(250) / 250 - 0.5) / width_s) ** 2))
    left = cleaner.clean(window + artefact, USABLE) - window
    assert cleaner.found
    assert np.linalg.norm(left[:, 1]) < 0.15 * np.linalg.norm(artefact)


def test_electrode_without_contact_raises_no_alarm():
    cleaner, window = trained(250)
    window[:, 2] *= 1000
    assert cleaner.clean(window, np.array([True, True, False, True])) is window
