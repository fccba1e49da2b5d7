import numpy as np
import pytest
from scipy.signal import periodogram

from appliance.dsp.spectra import Spectrum


@pytest.mark.parametrize("rate_hz", [160, 250, 256])
def test_density_is_scipys_periodogram_whatever_the_offset(rate_hz):
    window = np.random.default_rng(0).normal(size=(rate_hz // 2, 3)) + 20_000
    hz, theirs = periodogram(window, rate_hz, "hann", axis=0)
    ours = Spectrum(hz[4:16], len(window), rate_hz).density(window)
    np.testing.assert_allclose(ours, theirs[4:16], rtol=1e-6)
