import numpy as np
import pytest

from appliance.dsp.fixation import BRIDGE_S, RADIUS, Fixations
from benchmarks.gazing import BLINK, FIXATION, RATE_HZ, read_traces
from tests.needs import shared


def smoothed(places):
    fixations, result = Fixations(), []
    for k, place in enumerate(places):
        fixations.push(k / RATE_HZ, place if np.isfinite(place) else None)
        result.append(np.nan if fixations.place is None else fixations.place)
    return np.array(result, complex)


@pytest.fixture(scope="module")
def traces():
    return [(trace, smoothed(trace.places)) for trace in read_traces(shared("data/gaze"))]


def long_fixations(traces):
    for trace, smooth in traces:
        for run in trace.runs(FIXATION):
            follows_blink = BLINK in trace.labels[max(0, run.start - 12) : run.start]
            if run.stop - run.start >= 12 and not follows_blink:
                yield trace.places[run], smooth[run]


def test_place_holds_still_in_real_fixations(traces):
    raw, smooth = zip(*long_fixations(traces), strict=True)
    raw_steps, steps = (np.concatenate([np.diff(x[5:]) for x in xs]) for xs in (raw, smooth))
    assert len(steps) > 3000
    assert np.mean(steps == 0) > 0.95
    assert np.abs(steps).sum() < 0.15 * np.abs(raw_steps).sum()


def test_place_reaches_real_fixations_within_80_ms(traces):
    misses = np.array([abs(smooth[4] - raw.mean()) for raw, smooth in long_fixations(traces)])
    assert np.median(misses) < 0.01
    assert np.mean(misses < RADIUS) > 0.95


def test_real_blinks_neither_lose_the_eyes_nor_throw_the_place_about(traces):
    thrown, raw_thrown = [], []
    for trace, smooth in traces:
        for run in trace.runs(BLINK):
            ends = trace.places[[run.start - 1, min(run.stop + 2, len(smooth) - 1)]]
            ends = ends[np.isfinite(ends)]
            assert np.isfinite(smooth[run]).all()
            for places, into in ((smooth, thrown), (trace.places, raw_thrown)):
                into.append(np.nanmax(np.abs(places[run, None] - ends).min(axis=1)))
    assert len(thrown) == 20
    assert np.median(raw_thrown) > 0.3
    assert np.mean(np.array(thrown) < 0.1) >= 0.85


def test_eyes_that_stay_shut_are_lost_and_then_found_again():
    shut = round(2 * BRIDGE_S * RATE_HZ)
    smooth = smoothed([0.5 + 0.5j] * 30 + [np.nan] * shut + [0.2 + 0.2j] * 30)
    assert smooth[30 + shut // 2 - 2] == 0.5 + 0.5j
    assert np.isnan(smooth[30 + shut // 2 + 2])
    assert smooth[-1] == pytest.approx(0.2 + 0.2j)


def test_single_wild_samples_are_ignored():
    places = np.full(100, 0.5 + 0.5j)
    places[10::7] = 3 - 2j
    assert (smoothed(places)[4:] == 0.5 + 0.5j).all()
