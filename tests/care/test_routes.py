"""The caregiver's routes, by HTTP against the real daemon."""

import json

import pytest

from appliance.config import Settings, load_settings
from appliance.service.care import SECTIONS
from appliance.service.control import ask
from appliance.simulate.speller import Typist
from appliance.store.profiles import Profiles
from tests.care.family import Caregiver, Client
from tests.live import Box
from tests.waiting import until

pytestmark = pytest.mark.live


def restarted(box, n):
    until(lambda: box.log.count("Serving.") > n and box.status(), limit_s=60)


def test_no_route_answers_the_persons_tablet_or_the_boxs_own_screen(tmp_path):
    with Box(tmp_path, None, "mode=touch", "screen.network=true") as box:
        tablet = Client(box).pair(ask(box.settings, "pair-person", "tablet")["code"])
        routes = [route for section in SECTIONS for route in section.routes]
        for client in (tablet, Client(box, "127.0.0.1")):
            for route in routes:
                body = {} if route.method == "POST" else None
                assert client.request(f"/api{route.path}", body)[0] == 403, route


def test_nonsense_to_any_route_is_refused_in_words_and_changes_nothing(box):
    caregiver, before = Caregiver(box), box.config.read_bytes()
    for route in (route for section in SECTIONS for route in section.routes):
        if route.method == "POST" and route.path != "/settings/fetch-voice":
            assert caregiver.refusal(route.path[1:], b"\xff\0{").endswith(".")
    assert box.config.read_bytes() == before


def test_a_setting_is_checked_saved_and_undone(box):
    caregiver = Caregiver(box)
    assert "dwell_s" in caregiver.refusal("settings", {"dwell": 0.1})
    assert caregiver.api("settings", {"speed": -1}) == {"restarts": False}
    caregiver.api("settings", {"dwell": "1.5", "volume": 40})
    restarted(box, 1)
    shown = caregiver.api("settings")
    assert (shown["values"]["dwell"], shown["speech_volume"], shown["speed"]) == (1.5, 40, -1)
    caregiver.api("settings/undo", {})
    assert load_settings(box.config) == box.settings


def test_a_voice_that_cannot_be_fetched_says_why(tmp_path):
    offline = {"HF_HUB_OFFLINE": "1"}
    with Box(tmp_path, None, "mode=touch", "sound.device=null", environment=offline) as box:
        caregiver = Caregiver(box)
        assert caregiver.api("settings")["lacks_voice"]
        assert "cannot be downloaded" in caregiver.refusal("settings/fetch-voice", {})


def test_an_edit_of_a_board_that_has_changed_since_is_refused(box):
    caregiver = Caregiver(box)
    version = caregiver.api("boards/board?name=phrases")["version"]
    edit = {"name": "phrases", "version": version, "do": "add", "cell": {"text": "Hello Mia"}}
    rows = caregiver.api("boards/change", edit)["rows"]
    assert "Hello Mia" in [cell["label"] for row in rows for cell in row]
    assert "Someone else" in caregiver.refusal("boards/change", edit)


def test_a_second_import_of_one_file_overwrites_nothing(box):
    caregiver = Caregiver(box)
    file = json.dumps({"buttons": [{"id": 1, "label": "tea"}]}).encode()
    names = [caregiver.api("boards/import?name=../letters.obf", file)["name"] for _ in range(2)]
    assert names == ["letters-2", "letters-3"]


def test_only_the_words_that_a_caregiver_gave_are_shown(box):
    caregiver = Caregiver(box)
    caregiver.api("words/add", {"text": "Mia, Jonas"})
    caregiver.api("words/import?name=letter.txt", b"my secret is a long one")
    assert caregiver.api("words/remove", {"text": "mia"}) == {"listed": ["jonas"], "n_others": 6}


def test_going_back_to_a_profile_restarts_the_box_with_it(calibrated, free_port):
    profiles = Profiles(calibrated / "state")
    newer = profiles.add(profiles.load("speller").profile)
    with Box(calibrated, Typist(Settings()).eeg, f"screen.port={free_port}") as box:
        caregiver = Caregiver(box)
        listing = caregiver.api("profiles")
        assert (listing["in_use"], listing["before"]) == (newer, newer - 1)
        assert "no profile 99" in caregiver.refusal("profiles/use", {"number": 99})
        caregiver.api("profiles/use", {"number": newer - 1})
        restarted(box, 1)
        assert box.status()["profile"]["number"] == newer - 1
