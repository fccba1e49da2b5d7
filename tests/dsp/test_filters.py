import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from appliance.dsp.filters import Filter, butterworth

NOISE = np.random.default_rng(0).normal(size=(600, 3)) * 20 + 50_000


@pytest.mark.parametrize("order", [2, 4])
@pytest.mark.parametrize(("low", "high", "rate"), [(1, 20, 250), (0.5, 12, 2048), (8, 13, 64)])
def test_filter_agrees_with_scipy_settled_on_the_first_sample(order, low, high, rate):
    sections = signal.butter(order, [low, high], "bandpass", fs=rate, output="sos")
    expected = signal.sosfilt(sections, NOISE - NOISE[0], axis=0)
    ours = Filter(butterworth(order, low, high, rate), 3).apply(NOISE)
    assert ours == pytest.approx(expected, abs=1e-6)


@given(st.lists(st.integers(0, 600), max_size=6))
def test_cutting_the_signal_into_blocks_changes_nothing(cuts):
    whole = Filter(butterworth(2, 1, 20, 250), 3).apply(NOISE)
    band_pass = Filter(butterworth(2, 1, 20, 250), 3)
    parts = [band_pass.apply(part) for part in np.split(NOISE, sorted(cuts))]
    assert np.abs(np.concatenate(parts) - whole).max() < 1e-9


def test_a_new_offset_after_a_restart_causes_no_transient():
    band_pass = Filter(butterworth(2, 1, 20, 250), 3)
    band_pass.apply(NOISE)
    band_pass.restart()
    assert np.abs(band_pass.apply(NOISE - 90_000)).max() < 100
