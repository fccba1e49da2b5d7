"""Each fault: no wrong output, the reason in words, and recovery within 5 s."""

import errno
import os

import numpy as np
import pytest

from appliance.modes.gate import Hold
from appliance.store.profiles import Profiles
from appliance.store.recording import read_recording
from tests.stages import speller, type_text, wait_for

RAIL = 187_500


def unplug(stage, on):
    stage.amplifier.plugged = not on


def stick_all(value):
    def fault(stage, on):
        stage.typist.brain.dead = dict.fromkeys(range(8), value) if on else {}

    return fault


def page(hold):
    def fault(stage, on):
        stage.screen.fault = hold if on else None

    return fault


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (unplug, "No signal from the amplifier"),
        (stick_all(RAIL), "ear clips"),
        (stick_all(np.nan), "ear clips"),
        (page(Hold.NO_PAGE), "not on any screen"),
        (page(Hold.STALLED_PAGE), "frozen"),
    ],
)
def test_a_fault_in_mid_selection_suspends_control_until_it_ends(calibrated, fault, words):
    with speller(calibrated) as stage:
        stage.typist.text = "JO"
        wait_for(stage, lambda: stage.screen.view["scene"]["trial"], 5)
        stage.wait(1)
        fault(stage, True)
        stage.wait(20)
        assert words in stage.status()["summary"]
        assert stage.screen.view["reason"] == stage.status()["summary"]
        assert stage.typed == ""
        fault(stage, False)
        wait_for(stage, lambda: stage.screen.view["scene"]["trial"], 5)
        type_text(stage, "JO")
        assert stage.typed == "JO"


def test_typing_goes_on_without_an_electrode_and_takes_it_back(calibrated):
    with speller(calibrated) as stage:
        stage.typist.brain.dead[3] = -RAIL
        type_text(stage, "A BIG FOX")
        assert stage.status()["advice"][0].startswith("Pz has lost contact. Add gel")
        stage.typist.brain.dead.clear()
        wait_for(stage, lambda: not stage.status()["advice"], 5)
        type_text(stage, "A BIG FOX RAN")
        assert stage.typed == "A BIG FOX RAN"
        assert stage.daemon.conductor.decoder.pupil.method.trials[-1].usable.all()


def test_typing_holds_up_under_half_second_bursts(calibrated):
    with speller(calibrated) as stage:
        stage.amplifier.burst_s = 0.48
        type_text(stage, "JUG", limit_s=60)
        assert stage.typed == "JUG"


def test_a_refit_that_fails_leaves_the_model_in_use(calibrated, monkeypatch, capsys):
    def fail(*_, **__):
        raise np.linalg.LinAlgError("singular")

    monkeypatch.setattr("appliance.adapt.speller.track.fit", fail)
    with speller(calibrated) as stage:
        type_text(stage, "A BIG FOX")
        assert stage.typed == "A BIG FOX"
    assert "a refit failed" in "".join(capsys.readouterr())


def test_a_corrupt_profile_gives_way_to_the_calibration(calibrated):
    with speller(calibrated) as stage:
        type_text(stage, "OK")
    path = Profiles(calibrated / "state").path(2)
    path.write_bytes(path.read_bytes()[:100_000])
    with speller(calibrated) as stage:
        assert "damaged" in stage.status()["advice"][0]
        assert stage.status()["profile"]["number"] == 1
        type_text(stage, "OK")
    assert Profiles(calibrated / "state").load("speller").profile.origin == "learned"


def test_a_profile_for_other_electrodes_is_not_used(calibrated):
    with speller(calibrated, "amplifier.electrodes=['C3', 'C4', 'Cz', 'F3']") as stage:
        assert "other electrodes" in stage.status()["advice"][0]
        assert stage.status()["profile"] is None


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_refuses_stops_only_the_saving(calibrated, monkeypatch, number):
    def refuse(_):
        raise OSError(number, os.strerror(number))

    with speller(calibrated, "recording.enabled=true") as stage:
        stage.wait(10)
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", refuse)
            type_text(stage, "JUG")
            assert stage.typed == "JUG"
            assert sum(os.strerror(number) in words for words in stage.status()["advice"]) == 2
        wait_for(stage, lambda: not stage.status()["advice"], 5)
        assert stage.status()["recording"]
        assert Profiles(calibrated / "state").load("speller").profile.origin == "learned"
        stage.wait(3)
    first, second = sorted((calibrated / "state" / "recordings").glob("*.bdf"))
    assert read_recording(first).duration_s >= 10
    assert read_recording(second).duration_s >= 3
