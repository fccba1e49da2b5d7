import json

import pytest

from appliance.drivers.button import Gesture
from appliance.errors import ApplianceError
from appliance.modes.gate import Hold
from appliance.simulate.story import calibration
from appliance.store.profiles import Profiles
from tests.stages import choose, speller, type_text, wait_for


def press(stage, monkeypatch, gesture):
    gestures = [[gesture]]
    monkeypatch.setattr(
        stage.daemon.ports.panel, "poll", lambda: gestures.pop() if gestures else []
    )
    stage.wait(0.2)


def test_what_the_person_attends_to_comes_out_of_the_serial_port(calibrated):
    with speller(calibrated) as stage:
        type_text(stage, "MY FOX")
        assert stage.typed == stage.screen.view["scene"]["line"].strip() == "MY FOX"


def test_guided_calibration_takes_under_three_minutes_and_ends_in_a_verdict(tmp_path):
    with speller(tmp_path) as stage:
        stage.act("calibrate")
        progress = []
        while stage.screen.view["scene"]["kind"] != "message":
            stage.wait(1)
            progress.append(stage.screen.view["scene"].get("progress", 1))
        stage.wait(1)
        assert stage.screen.view["scene"]["text"] == "The signal is good. Ready to type."
        wait_for(stage, lambda: not stage.holds, 10)
        assert stage.now < 180
        assert progress == sorted(progress)
        assert len(set(progress)) > 10
        assert stage.typed == ""


def test_a_weak_calibration_does_not_replace_a_working_profile(calibrated):
    with speller(calibrated) as stage:
        stage.typist.brain.strength = 0
        stage.act("calibrate")
        wait_for(stage, lambda: "text" in stage.screen.view["scene"], 180)
        stage.wait(1)
        assert "too weak" in stage.screen.view["scene"]["text"]
        assert "from before is kept" in stage.screen.view["scene"]["text"]
    assert Profiles(calibrated / "state").numbers() == [1]


def test_calibration_repeats_a_trial_that_a_fault_cut_short(tmp_path):
    with speller(tmp_path) as stage:
        stage.act("calibrate")
        wait_for(stage, lambda: stage.screen.view["scene"].get("trial"), 10)
        marked, stage.screen.fault = stage.screen.view["scene"]["marked"], Hold.HIDDEN_PAGE
        stage.wait(30)
        assert stage.screen.view["scene"]["progress"] == 0
        stage.screen.fault = None
        wait_for(stage, lambda: stage.screen.view["scene"]["trial"], 5)
        assert stage.screen.view["scene"]["marked"] == marked


def test_nothing_is_typed_while_paused(calibrated, monkeypatch):
    with speller(calibrated) as stage:
        press(stage, monkeypatch, Gesture.SHORT)
        assert stage.screen.view["notices"] == ["Paused."]
        stage.typist.text = "NO"
        stage.wait(30)
        assert (stage.typed, stage.status()["holds"]) == ("", ["paused"])
        press(stage, monkeypatch, Gesture.SHORT)
        type_text(stage, "NO")
        assert stage.typed == "NO"


def test_the_button_starts_and_stops_a_calibration_and_restarts(calibrated, monkeypatch):
    with speller(calibrated) as stage:
        press(stage, monkeypatch, Gesture.DOUBLE)
        assert stage.holds == {"calibration"}
        press(stage, monkeypatch, Gesture.DOUBLE)
        assert not stage.holds
        assert not stage.daemon.wants_restart
        press(stage, monkeypatch, Gesture.LONG)
        assert stage.daemon.wants_restart


def test_a_call_lasts_through_a_restart_until_it_is_answered(calibrated, monkeypatch):
    with speller(calibrated) as stage:
        stage.host.unplug()
        choose(stage, "HELP")
        stage.wait(60)
        assert stage.screen.view["calling"]
    with speller(calibrated) as stage:
        assert stage.status()["calling"]
        press(stage, monkeypatch, Gesture.SHORT)
        assert not stage.screen.view["calling"]
        assert not stage.holds


def test_a_configured_cell_does_what_the_config_says(calibrated):
    with speller(calibrated, "commands.Q={text='quick'}") as stage:
        choose(stage, "Q")
        assert stage.typed == "quick"


def test_press_sends_one_command_even_while_paused(calibrated):
    with speller(calibrated, "commands.yes={text='y'}") as stage:
        stage.act("pause")
        stage.daemon.act("press", "yes")
        assert stage.typed == "y"
        with pytest.raises(ApplianceError, match='Did you mean "yes"'):
            stage.daemon.act("press", "yess")


def test_typed_text_stays_out_of_the_log_and_the_status(calibrated, capsys):
    with speller(calibrated) as stage:
        type_text(stage, "QZJ")
        said = "".join(capsys.readouterr()) + json.dumps(stage.status())
    assert "Ready" in said
    assert not {"Q", "Z", "J"} & set(said.replace(str(calibrated), ""))


def test_an_idle_person_types_nothing_and_the_box_goes_to_standby(calibrated):
    with speller(calibrated) as stage:
        stage.wait(110)
        assert not stage.holds
        stage.wait(190)
        assert (stage.typed, stage.holds) == ("", {"standby"})
        assert stage.screen.view["scene"]["quiet"]


def test_the_person_can_sleep_wake_and_call_from_standby(calibrated):
    with speller(calibrated) as stage:
        for cell, calling in [("WAKE", False), ("HELP", True)]:
            choose(stage, "MENU", "SLEEP")
            stage.wait(9)
            assert stage.holds == {"standby"}
            stage.typist.cell = stage.typist.meant = cell
            wait_for(stage, lambda: not stage.holds, 30)
            stage.wait(0.2)
            assert stage.status()["calling"] == calling
        assert stage.typed == ""


def test_one_step_does_not_wake_the_box(calibrated):
    with speller(calibrated, "speller.standby_after_s=1") as stage:
        wait_for(stage, lambda: stage.holds, 30)
        stage.typist.cell = stage.typist.meant = "WAKE"
        wait_for(stage, lambda: "Once more" in stage.screen.view["scene"]["prompt"], 30)
        stage.typist.cell = None
        wait_for(stage, lambda: "Resting" in stage.screen.view["scene"]["prompt"], 45)
        assert stage.holds == {"standby"}


def test_the_person_can_ask_for_a_recalibration_but_has_to_confirm(calibrated):
    with speller(calibrated) as stage:
        choose(stage, "MENU")
        cells = [cell for row in stage.screen.view["scene"]["rows"] for cell in row]
        choose(stage, next(cell["name"] for cell in cells if "alibrat" in cell["label"]))
        assert not stage.holds
        choose(stage, "RECALIBRATE")
        assert stage.holds == {"calibration"}


def test_with_no_profile_the_box_learns_the_person_and_keeps_it(tmp_path):
    with speller(tmp_path) as stage:
        stage.wait(1)
        assert "Still learning" in stage.status()["advice"][0]
        type_text(stage, "A BIG FOX RAN UP", limit_s=420)
        meant, got = zip(*stage.typist.selections, strict=True)
        assert meant[:4] == got[:4]
    with speller(tmp_path) as stage:
        assert stage.status()["profile"]["origin"] == "learned"
        type_text(stage, "ZOO", limit_s=45)


def test_a_papers_method_waits_for_a_calibration(tmp_path):
    with speller(tmp_path, "speller.method=yilmaz") as stage:
        assert stage.holds == {"uncalibrated"}
        stage.play(calibration(stage))
        type_text(stage, "OK")
        assert stage.typed == "OK"


@pytest.mark.parametrize("setting", ["method=schettini", "flashes=rows", "language=none"])
def test_each_way_of_spelling_types_from_the_same_profile(calibrated, setting):
    with speller(calibrated, f"speller.{setting}") as stage:
        type_text(stage, "OX")
        assert stage.typed == "OX"
