"""The message and the neural language model, through the daemon."""

import shutil

from appliance import events
from appliance.store.models import install
from appliance.store.recording import read_recording
from tests.needs import CACHE, need
from tests.rigs import choose, speller, type_text
from tests.service.test_recorder import recordings, replayed
from tests.store.test_language_model import MODEL


def test_a_recording_made_with_the_model_replays_the_same_without_it(calibrated, capsys):
    source = need(MODEL.found_in(CACHE / "language"), f"{MODEL.repository} in {CACHE}/language")
    install(MODEL, calibrated / "state", source)
    with speller(calibrated, "recording.enabled=true") as rig:
        type_text(rig, "BRUSH MY TEETH")
        assert rig.typed == "BRUSH MY TEETH"
        assert rig.status()["language_model"]["state"] == "ready"
    shutil.rmtree(calibrated / "state/models")
    (path,) = recordings(calibrated)
    given = [(0, e.time, e.words[0]) for e in read_recording(path).of_kind(events.Selected)]
    assert given[-1][2].startswith("WORD")
    assert replayed(capsys, path) == given


def test_delete_erases_on_the_host_only_what_reached_it(calibrated, monkeypatch):
    with speller(calibrated) as rig:
        choose(rig, "H", "I")
        with monkeypatch.context() as patch:
            patch.setattr(rig.daemon.ports.outputs, "usable", lambda: False)
            choose(rig, "S")
        choose(rig, "DEL")
        assert rig.typed == "HI"
        choose(rig, "DEL")
        assert rig.typed == "H"
