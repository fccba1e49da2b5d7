import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.dsp.ring import Ring


@given(st.lists(st.integers(0, 16), min_size=1, max_size=30))
def test_ring_holds_the_latest_samples_however_they_were_written(sizes):
    everything = np.arange(2.0 * sum(sizes)).reshape(-1, 2)
    ring = Ring(16, 2)
    for block in np.split(everything, np.cumsum(sizes)[:-1]):
        ring.write(block)
        for start in range(max(0, ring.count - 16), ring.count):
            assert np.array_equal(ring.read(start, ring.count), everything[start : ring.count])


@pytest.mark.parametrize(("start", "stop"), [(3, 10), (15, 21)])
def test_samples_that_are_gone_or_yet_to_come_are_refused(start, stop):
    ring = Ring(16, 1)
    for _ in range(2):
        ring.write(np.ones((10, 1)))
    with pytest.raises(IndexError):
        ring.read(start, stop)
