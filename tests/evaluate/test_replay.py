from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.evaluate.trials import TrialScore
from appliance.events import Trial
from appliance.store.modes import open_mode
from appliance.store.recording import read_recording
from tests.recordings import save, session

RAIL = 187_500


@pytest.fixture(scope="module")
def play(tmp_path_factory):
    folder, mode = tmp_path_factory.mktemp("replay"), open_mode("speller", load_settings())
    first = read_recording(save(folder / "first.edf", *session("AFKPCI-N")))
    profile = calibrate(mode, [first], RAIL)
    recording = read_recording(save(folder / "use.edf", *session("BE-ADO")))

    def play(seconds=999, chunk_s=4.0, samples=recording.samples):
        cut = replace(
            recording,
            samples=samples[: int(seconds * recording.rate_hz)],
            events=tuple(event for event in recording.events if event.time < seconds),
        )
        replay = Replay(mode, profile, RAIL)
        commands, arrays = list(replay.play(cut, chunk_s=chunk_s)), replay.profile.arrays
        return commands, arrays["default.model.response"], arrays.get("default.trials.epochs")

    play.whole, play.recording = play(), recording
    assert "".join(command.value for command in play.whole[0]) == "BEADO"
    return play


@pytest.mark.parametrize("chunk_s", [1 / 128, 0.03, 0.5, 999])
def test_chunk_size_changes_neither_the_commands_nor_one_bit_of_what_is_learned(play, chunk_s):
    commands, learned, _ = play(chunk_s=chunk_s)
    assert commands == play.whole[0]
    assert (learned == play.whole[1]).all()


@settings(max_examples=8)
@given(st.floats(1, 72))
def test_cutting_a_file_short_does_not_change_earlier_commands(play, seconds):
    last_s = (int(seconds * 128) - 1) / 128
    assert play(seconds)[0] == [command for command in play.whole[0] if command.time <= last_s]


def test_a_commands_time_is_that_of_the_last_sample_that_it_needed(play):
    first = play.whole[0][0]
    assert play(first.time + 1.5 / 128)[0] == [first]
    assert play(first.time + 0.5 / 128)[0] == []


def test_nothing_is_learned_from_flashes_that_a_live_board_would_not_have_shown(play):
    samples = play.recording.samples.copy()
    times = np.arange(len(samples)) / play.recording.rate_hz
    last = play.recording.of_kind(Trial)[-1]
    unseen = times > play.whole[0][-1].time + 0.7  # once the last epoch under way has ended
    assert (unseen & (times < last.time + last.duration)).sum() > 2 * play.recording.rate_hz
    samples[unseen] = samples[unseen][::-1]
    assert np.array_equal(play(samples=samples)[2], play.whole[2])


def test_efficiency_charges_one_for_an_abstention_and_two_for_an_error():
    score = TrialScore(right=7, wrong=1, abstained=2, sequences=40)
    expected_cost = 1 / (1 - (2 * 1 + 2) / 10)
    assert score.efficiency == pytest.approx(1 / (4 * expected_cost))
    assert TrialScore(right=5, wrong=5, sequences=40).efficiency == 0
