import itertools
import json
import re

import numpy as np
import pytest

from appliance.cli import main
from appliance.errors import ApplianceError
from appliance.service.preflight import preflight
from appliance.service.stage import stage_settings
from appliance.simulate.looker import AWAY, LINE
from appliance.simulate.outputs.cable import Cable
from appliance.simulate.outputs.ch9329 import Ch9329
from appliance.store.profiles import Profiles
from appliance.store.recording import read_recording
from tests.modes.gaze.rig import OVERRIDES, attempt, gazing, go_round, look, type_text
from tests.stages import wait_for


def test_calibration_reports_the_error_of_the_gaze_and_what_to_expect(state_of):
    verdict = Profiles(state_of("gaze")).load("gaze").profile.verdict
    error = float(re.match(r"Gaze is true to ([\d.]+)% of the screen. Expect", verdict.text)[1])
    assert 0.5 < error < 3  # the person's aim is out by 1%
    assert not verdict.weak


def test_looking_selects_nothing_and_nor_does_an_attempt_off_the_keys(calibrated):
    with gazing(calibrated) as stage:
        for key in "ABC":
            look(stage, key, 5)
        for place in (LINE, AWAY):
            look(stage, place, 2)
            attempt(stage, place)
        assert stage.typed == ""
        attempt(stage, "Q", seconds=5)
        assert stage.typed == "Q"


def test_click_lands_where_it_began_although_the_eyes_move_on(calibrated):
    with gazing(calibrated) as stage:
        look(stage, "K", 1.5)
        stage.person.mover.effort(stage.person.task, stage.now)
        stage.wait(1)
        stage.person.look(stage.person.place_of("S"), stage.now)
        wait_for(stage, lambda: stage.person.scene["looked"] == "S", 1)
        assert stage.typed == ""
        stage.wait(3)
        assert stage.typed == "K"


def test_lost_eyes_suspend_control_and_the_screen_says_so(calibrated):
    with gazing(calibrated) as stage:
        look(stage, "A", 1)
        attempt(stage, None)
        assert "cannot see the eyes" in stage.status()["summary"]
        assert stage.typed == ""
        look(stage, LINE, 1)
        assert not stage.holds
        attempt(stage, "B")
        assert stage.typed == "B"


def test_with_the_tracker_unplugged_long_attempts_still_call_for_help(calibrated):
    with gazing(calibrated) as stage:
        look(stage, "A", 1)
        stage.tracker.plugged = False
        stage.wait(20)
        assert stage.status()["advice"] == ["The eye tracker is unplugged. Check its cable."]
        for _ in range(3):
            assert not stage.status()["calling"]
            attempt(stage, "A", seconds=10)
            stage.wait(2)
        assert stage.status()["calling"]
        assert stage.typed == ""
        stage.tracker.plugged = True
        wait_for(stage, lambda: not stage.holds, 2)


@pytest.mark.parametrize("allowed", [True, False])
def test_dwell_takes_over_from_a_failed_eeg_only_if_the_config_allows(calibrated, allowed):
    with gazing(calibrated, f"gaze.dwell_fallback={str(allowed).lower()}") as stage:
        stage.amplifier.plugged = False
        look(stage, "A", 7)  # a look from before the failure is not taken for a choice
        assert stage.person.scene["dwelling"] == allowed
        assert ("steady look" in " ".join(stage.status()["advice"])) == allowed
        assert "No signal from the amplifier" in stage.status()["summary"]
        for key, seconds in [("N", 4), ("X", 1), ("O", 2.2)]:
            look(stage, key, seconds)
        stage.amplifier.plugged = True
        look(stage, LINE, 4)
        look(stage, "Z", 4)
        assert stage.typed == "NO" * allowed
        assert not stage.holds


def test_person_can_sleep_wake_and_call_from_the_keyboard(calibrated):
    with gazing(calibrated) as stage:
        a = stage.person.place_of("A")
        for key in ("MENU", "SLEEP"):
            attempt(stage, key)
        assert "standby" in stage.holds
        attempt(stage, a)
        go_round(stage, clockwise=True)
        assert not stage.holds
        assert not stage.status()["calling"]
        attempt(stage, "HELP")
        assert stage.status()["calling"]
        assert stage.typed == ""


def test_pointer_follows_the_eyes_and_clicks_but_not_in_a_rest_region_or_standby(calibrated):
    chip, output = Ch9329(), f"outputs=[{{kind='ch9329', port='{calibrated}/chip'}}]"
    pointer = ["gaze.use=pointer", "gaze.rest_regions=[[0.8, 0, 1, 1]]", output]

    def clicks():
        pairs = itertools.pairwise(chip.mouse)
        return [complex(*at) / 4096 for (before, at), (now, _) in pairs if now and not before]

    with Cable(calibrated / "chip", chip), gazing(calibrated, *pointer) as stage:
        stage.daemon.ports.screen.fault = "no-page"
        look(stage, 0.7 + 0.2j, 2)
        assert complex(*chip.mouse[-1][1]) / 4096 == pytest.approx(0.7 + 0.2j, abs=0.04)
        attempt(stage, 0.3 + 0.6j)
        attempt(stage, 0.9 + 0.5j)
        go_round(stage, clockwise=True)
        assert "standby" in stage.holds
        reports = len(chip.mouse)
        attempt(stage, 0.5 + 0.5j)
        assert len(chip.mouse) == reports
        go_round(stage, clockwise=False)
        assert stage.status()["calling"]
        assert not stage.holds
        assert clicks() == [pytest.approx(0.3 + 0.6j, abs=0.04)]


def test_aiming_alone_puts_right_a_tracker_that_has_slipped_and_is_kept(calibrated):
    with gazing(calibrated) as stage:
        stage.person.shift = 0.17
        look(stage, "A", 1)
        assert stage.person.scene["looked"] == "B"
        stage.act("aim")
        wait_for(stage, lambda: "Gaze is true" in " ".join(stage.status()["notices"]), 25)
    with gazing(calibrated) as stage:
        stage.person.shift = 0.17
        look(stage, "A", 1)
        assert stage.person.scene["looked"] == "A"


def test_calibration_in_which_the_dots_are_not_followed_keeps_the_old_profile(calibrated):
    with gazing(calibrated) as stage:
        stage.person.look = lambda place, time: None
        stage.act("calibrate")
        wait_for(stage, lambda: "did not follow" in " ".join(stage.status()["notices"]), 70)
        assert stage.status()["profile"]["number"] == 1


def test_calibration_with_a_dead_amplifier_lets_the_person_go_back_to_dwell(calibrated):
    with gazing(calibrated) as stage:
        stage.amplifier.plugged = False
        stage.act("calibrate")
        stage.wait(5)
        wait_for(stage, lambda: stage.person.scene.get("dwelling"), 140)
        look(stage, "HELP", 3)
        assert stage.status()["calling"]


def test_clicks_go_on_with_one_electrode_railed_and_dwell_takes_over_with_all(calibrated):
    with gazing(calibrated) as stage:
        sound, railed = stage.person.mover.eeg, np.arange(8) == 7
        stage.person.mover.eeg = lambda times: np.where(railed, np.nan, sound(times))
        look(stage, LINE, 5)
        attempt(stage, "A", seconds=4)
        railed[:] = True
        look(stage, "X", 6)
        look(stage, "B", 3)
        assert stage.typed == "AB"
        assert "ear clips" in stage.status()["summary"]


def test_map_of_another_tracker_is_not_used(calibrated):
    with gazing(calibrated, "tracker.kind=livetrack") as stage:
        attempt(stage, "A")
        assert "bci aim" in stage.status()["advice"][0]
        assert stage.typed == ""


@pytest.mark.parametrize("method", ["tangent", "yong"])
def test_replay_gives_the_very_commands_that_the_daemon_gave(calibrated, method, capsys):
    with gazing(calibrated, f"gaze.method={method}", "recording.enabled=true") as stage:
        stage.amplifier.burst_s = 0.3
        type_text(stage, "HI 2")
        assert stage.typed == "HI 2"
        stage.amplifier.plugged = False
        look(stage, LINE, 5)
        look(stage, "HELP", 3)
        go_round(stage, clockwise=True)
        path = stage.status()["recording"]
    given = [(e.time, e.words[0]) for e in read_recording(calibrated / path).of_kind("command")]
    capsys.readouterr()
    assert main(["replay", path, "--json"]) == 0
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [(pytest.approx(x["time"], abs=1e-4), x["value"]) for x in lines] == given
    assert [value for _, value in given[-2:]] == ["HELP", "SLEEP"]


def test_recording_of_a_calibration_gives_its_profile_again(state_of, tmp_path, capsys):
    path = max(
        (state_of("gaze") / "recordings").glob("*.bdf"), key=lambda path: path.stat().st_size
    )
    assert main(["calibrate", "--from", str(path), "--state", str(tmp_path)]) == 0
    live, again = (
        Profiles(state).load("gaze").profile.arrays for state in (state_of("gaze"), tmp_path)
    )
    for name in ("map.weights", "tangent.weights"):
        assert again[name] == pytest.approx(live[name], rel=0.05, abs=0.01)


@pytest.mark.parametrize(
    ("override", "words"),
    [("tracker.kind=none", "needs an eye tracker"), ("gaze.use=pointer", "can move a pointer")],
)
def test_config_that_could_not_work_is_refused(tmp_path, override, words):
    with pytest.raises(ApplianceError, match=words):
        preflight(stage_settings(tmp_path, [*OVERRIDES, override]))
