import numpy as np

from appliance.dsp.sightings import ASSUMED, LOST, SEEN, Resampler, Sighting


def signals(sightings, times):
    resampler = Resampler()
    resampler.add(sightings)
    return resampler.at(np.array(times)).tolist()


def test_late_eeg_gets_the_gaze_of_its_own_moment():
    sightings = [Sighting(k / 50, (k / 10, 0.5)) for k in range(25)]
    assert signals(sightings, [0.01, 0.05, 0.41]) == [[x, 0.5, SEEN] for x in (0, 0.2, 2)]


def test_silence_is_lost_eyes_unless_the_tracker_reports_only_changes():
    times = [0.05, 1, 6]
    assert [row[2] for row in signals([Sighting(0, (1, 1))], times)] == [SEEN, LOST, LOST]
    assert [row[2] for row in signals([Sighting(0, (1, 1), 5)], times)] == [SEEN, ASSUMED, LOST]


def test_value_beyond_any_tracker_is_no_sighting():
    assert signals([Sighting(0, (1e30, 0.5))], [0.01]) == [[0, 0, LOST]]
