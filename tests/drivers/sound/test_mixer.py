import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.drivers.sound.mixer import Mixer
from appliance.drivers.sound.text import pieces
from appliance.drivers.sound.tones import RATE_HZ

BLOCK = 1536


def heard(mixer, seconds):
    return np.concatenate([mixer.take(BLOCK) for _ in range(round(seconds * RATE_HZ / BLOCK))])


def ringing(kind, volume=70):
    mixer = Mixer(volume)
    mixer.ring(kind)
    return mixer


def pitch(samples):
    return np.abs(np.fft.rfft(samples)).argmax() * RATE_HZ / len(samples)


def decibels(samples):
    return 10 * np.log10(np.mean(samples**2))


def test_call_repeats_is_not_restarted_by_each_tick_and_stops():
    mixer, blocks = Mixer(70), []
    for _ in range(125):
        mixer.ring("call")
        blocks.append(mixer.take(BLOCK))
    first, second = np.concatenate(blocks).reshape(2, -1)
    assert np.array_equal(first, second)
    assert pitch(first[: RATE_HZ // 4]) == pytest.approx(880, abs=5)
    mixer.ring(None)
    assert not heard(mixer, 1).any()


def test_alarm_is_unlike_a_call_begins_softly_and_grows_for_half_a_minute():
    alarm = heard(ringing("alarm"), 40).reshape(16, -1)
    assert pitch(alarm[0]) == pytest.approx(520, abs=5)
    peaks = np.abs(alarm).max(axis=1)
    assert (np.diff(peaks[:13]) > 0).all()
    assert peaks[0] < peaks[12] / 4
    assert peaks[12] == pytest.approx(peaks[-1])


@pytest.mark.parametrize("kind", ["call", "alarm"])
def test_no_volume_makes_a_bell_inaudible(kind):
    sound = heard(ringing(kind, volume=0), 34)
    assert np.abs(sound[:RATE_HZ]).max() > 0.05
    assert np.abs(sound[-3 * RATE_HZ :]).max() > 0.25


@pytest.mark.parametrize("volume", [0, 70, 100])
def test_speech_is_well_above_the_bell_which_then_returns(volume):
    voice = 0.15 * np.random.default_rng(0).standard_normal(2 * RATE_HZ).astype(np.float32)
    both, bell_alone = ringing("call", volume), ringing("call", volume)
    both.speak(voice)
    bell_alone.speak(0 * voice)
    bell = heard(bell_alone, 1.9)
    assert decibels(heard(both, 1.9) - bell) > decibels(bell) + 12
    assert np.abs(heard(both, 3)[RATE_HZ:]).max() > 5 * np.abs(bell).max()


@pytest.mark.parametrize(
    "name", ["go", "rest", "press", "held", "reached", "wrong", "dot", "coming", "remind"]
)
def test_cue_sounds_once(name):
    mixer = Mixer(70)
    mixer.cue(name)
    assert np.abs(heard(mixer, 1)).max() > 0.1
    assert mixer.is_silent


def test_unknown_cue_is_ignored():
    mixer = Mixer(70)
    mixer.cue("fanfare")
    assert mixer.is_silent


@given(st.lists(st.integers(0, 5000) | st.sampled_from(["take", "discard"])))
def test_every_number_is_finished_once_and_in_order(steps):
    mixer, given_out, finished = Mixer(70), [], []
    for number, step in enumerate(steps):
        if step == "take":
            mixer.take(BLOCK)
        elif step == "discard":
            mixer.discard()
        else:
            mixer.speak(np.ones(step, np.float32), number)
            given_out.append(number)
        finished += mixer.finished()
    while not mixer.is_silent:
        mixer.take(BLOCK)
    assert finished + mixer.finished() == given_out


@given(st.text(st.characters() | st.sampled_from("[]<> .,\x01\n"), max_size=300))
def test_pieces_are_short_plain_lines_that_lose_no_letter(text):
    cut = pieces(text)
    assert all(0 < len(p) <= 60 and p.encode() and not set(p) & set("[]<>\x01\n") for p in cut)
    assert list(filter(str.isalnum, "".join(cut))) == list(filter(str.isalnum, text))


@pytest.mark.parametrize("kind", ["call", "alarm"])
def test_a_softer_voice_leaves_the_bell_and_the_alarm_as_they_are(kind):
    softened = ringing(kind)
    softened.set_speech_volume(30)
    assert np.array_equal(heard(softened, 3), heard(ringing(kind), 3))
