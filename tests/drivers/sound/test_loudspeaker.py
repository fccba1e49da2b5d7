"""The real libasound and the real voices, playing into a file."""

import json
import os
import time
from contextlib import contextmanager

import numpy as np
import psutil
import pytest
from structlog.testing import capture_logs

from appliance.config import Settings
from appliance.config.sound import SoundSettings
from appliance.drivers.sound import Loudspeaker, alsa, cards, espeak, neural, player, speech
from appliance.drivers.sound.mixer import Mixer
from appliance.drivers.unavailable import Unavailable
from appliance.errors import ApplianceError
from appliance.service.doctor import sound as doctor
from appliance.service.doctor.access import Account
from appliance.store import voices
from appliance.store.models import install
from tests.needs import CACHE, need, program

pytestmark = pytest.mark.live

VOICE = voices.model("en_US-ljspeech-medium")
FETCHED = CACHE / "voice"


@pytest.fixture(autouse=True)
def out(tmp_path, monkeypatch):
    """The file behind the device `bedside`. No test can reach this machine's own cards."""
    program("espeak-ng")
    (tmp_path / "out").mkdir()
    file = tmp_path / "out/sound.raw"
    config = f'pcm.null.type null\npcm.bedside {{ type file slave.pcm null file "{file}" }}\n'
    (tmp_path / "alsa.conf").write_text(config)
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))
    monkeypatch.setattr(cards, "outputs", list)
    monkeypatch.setattr(player, "RETRY_S", 0.05)
    monkeypatch.setattr(speech, "CHECK_S", 0.05)
    return file


@pytest.fixture
def speaker(tmp_path):
    @contextmanager
    def entered(device="bedside", language="en"):
        with Loudspeaker(SoundSettings(device=device), tmp_path, language) as loudspeaker:
            yield loudspeaker

    return entered


def until(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline, "still not so"
        time.sleep(0.02)
    return value


def loud_s(file):
    return (np.abs(np.fromfile(file, "<i2")) > 500).sum() / 96_000 if file.exists() else 0


def says(loudspeaker, file, text="Yes", language="en"):
    before = loud_s(file)
    loudspeaker.say(text, language, 7)
    assert until(loudspeaker.poll) == [7]
    return loud_s(file) > before + 0.03


def make_default(tmp_path, definition):
    with (tmp_path / "alsa.conf").open("a") as config:
        config.write(f"pcm.default {definition}\n")


def findings(tmp_path, **sound):
    settings = Settings.model_validate({"sound": sound, "daemon": {"state": tmp_path}})
    return [(f.level, f.text) for f in doctor.check(settings, Account.of_caller())]


def test_bell_reaches_the_device_no_faster_than_it_plays_and_silence_is_not_written(speaker, out):
    started_s = time.monotonic()
    with speaker() as loudspeaker:
        loudspeaker.ring("call")
        until(lambda: loud_s(out) > 0.4)
        assert (loudspeaker.works, loudspeaker.fault) == (True, "")
        assert out.stat().st_size / 192_000 < time.monotonic() - started_s + 0.2
        loudspeaker.ring(None)
        size = out.stat().st_size
        time.sleep(1.2)
        assert out.stat().st_size - size < 0.6 * 192_000


@pytest.mark.parametrize("language", ["en", "de", "es", "fr", "tr", "none"])
def test_each_language_is_spoken(speaker, out, language):
    with speaker(language=language) as loudspeaker:
        assert says(loudspeaker, out, "1", language)
        assert (loudspeaker.can_speak, loudspeaker.fault) == (True, "")


def test_text_is_never_an_option_nor_logged_and_an_unknown_language_is_still_said(speaker, out):
    with capture_logs() as logs, speaker() as loudspeaker:
        assert says(loudspeaker, out, "--help", "-w/x")
        assert says(loudspeaker, out, "no", "zz")
        assert not says(loudspeaker, out, "")
    assert "help" not in str(logs)


@pytest.mark.parametrize("device", ["bedside", "none", "missing"])
def test_flood_of_speech_gives_every_number_once(speaker, device):
    with speaker(device) as loudspeaker:
        for number in range(100):
            loudspeaker.say(" ", "en", number)
        done = []
        until(lambda: done.extend(loudspeaker.poll()) or len(done) >= 100)
    assert sorted(done + loudspeaker.poll()) == list(range(100))


@pytest.mark.parametrize("default", ["null", "{ type plug slave.pcm null }", "missing"])
def test_box_without_a_card_has_no_loudspeaker_and_no_fault(speaker, out, tmp_path, default):
    make_default(tmp_path, default)
    with speaker("auto") as loudspeaker:
        assert not says(loudspeaker, out)
        assert (loudspeaker.works, loudspeaker.can_speak, loudspeaker.fault) == (False, False, "")
    assert findings(tmp_path)[0] == ("warning", "The box has no loudspeaker of its own.")


def test_default_that_somebody_has_configured_is_used(speaker, out, tmp_path):
    make_default(tmp_path, "bedside")
    with speaker("auto") as loudspeaker:
        assert says(loudspeaker, out)


def test_box_without_alsa_runs_and_says_so_only_if_a_device_is_named(speaker, out, monkeypatch):
    def missing(_):
        raise OSError

    alsa.library.cache_clear()
    monkeypatch.setattr(alsa.ctypes, "CDLL", missing)
    with speaker("auto") as unnamed, speaker() as named:
        assert "apt install" in until(lambda: named.fault)
        assert not says(unnamed, out)
        assert unnamed.fault == ""


def test_named_device_is_reported_until_it_comes_and_then_rings(speaker, out, tmp_path):
    out.parent.rmdir()
    with speaker() as loudspeaker:
        loudspeaker.ring("call")
        assert until(lambda: loudspeaker.fault).startswith("The loudspeaker ")
        assert not loudspeaker.works
        out.parent.mkdir()
        until(lambda: loud_s(out) and loudspeaker.works)
        assert loudspeaker.fault == ""
    assert findings(tmp_path, device="missing")[0][0] == "fault"
    assert findings(tmp_path, device="null")[0][0] == "warning"


def test_device_that_blocks_is_reported_and_speech_is_given_up(speaker, out, monkeypatch):
    monkeypatch.setattr(player, "STUCK_S", 0.5)
    os.mkfifo(out)
    reader = os.open(out, os.O_RDONLY | os.O_NONBLOCK)
    with speaker() as loudspeaker:
        loudspeaker.ring("call")
        loudspeaker.say("Good morning to you", "en", 1)
        assert until(loudspeaker.poll) == [1]
        assert "takes no sound" in until(lambda: loudspeaker.fault)
        os.close(reader)


def test_bug_in_either_thread_is_outlived(speaker, out, monkeypatch):
    with speaker() as loudspeaker:
        with monkeypatch.context() as patch:
            patch.setattr(Mixer, "take", None)
            loudspeaker.ring("call")
            assert "TypeError" in until(lambda: loudspeaker.fault)
            loudspeaker.ring(None)
        until(lambda: loudspeaker.works)
        with monkeypatch.context() as patch:
            patch.setattr(speech, "pieces", None)
            assert not says(loudspeaker, out)
        assert says(loudspeaker, out)


def test_voice_that_hangs_delays_no_bell_and_is_given_up(speaker, out, tmp_path, monkeypatch):
    hanging = tmp_path / "espeak-ng"
    hanging.write_text("#!/bin/sh\nexec sleep 60\n")
    hanging.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setattr(espeak, "PATIENCE_S", 1.0)
    monkeypatch.setattr(speech, "RETRY_S", 0.1)
    with speaker() as loudspeaker:
        loudspeaker.say("Yes", "en", 1)
        loudspeaker.ring("call")
        until(lambda: loud_s(out))
        assert loudspeaker.poll() == []
        assert until(loudspeaker.poll) == [1]
        assert "cannot speak" in loudspeaker.fault
        assert (loudspeaker.works, loudspeaker.can_speak) == (True, False)
        hanging.unlink()
        until(lambda: loudspeaker.can_speak)


def test_broken_neural_voice_falls_back_and_says_so(speaker, out, tmp_path):
    VOICE.folder(tmp_path).mkdir(parents=True)
    with speaker() as loudspeaker:
        assert "plain voice is speaking" in until(lambda: loudspeaker.fault)
        assert says(loudspeaker, out)
    assert findings(tmp_path, device="bedside")[-1][0] == "warning"


def test_files_that_are_no_voice_are_refused(tmp_path):
    (tmp_path / f"{VOICE.name}.onnx").write_text("version https://git-lfs")
    (tmp_path / f"{VOICE.name}.onnx.json").write_text(json.dumps({}))
    with pytest.raises(ApplianceError, match="damaged"):
        install(VOICE, tmp_path / "state", tmp_path)
    assert not VOICE.folder(tmp_path / "state").exists()


def test_piper_is_taken_up_while_running_and_left_when_it_hangs(
    speaker, out, tmp_path, monkeypatch
):
    source = need(VOICE.found_in(FETCHED), f"{VOICE.name} in {FETCHED}")

    def no_espeak(*_):
        raise Unavailable("is missing.")

    with speaker() as loudspeaker:
        with monkeypatch.context() as patch:
            patch.setattr(espeak, "render", no_espeak)
            until(lambda: loudspeaker.fault)
            install(VOICE, tmp_path, source)
            until(lambda: loudspeaker.can_speak)
            assert says(loudspeaker, out, "I need suction")
            loudspeaker.say("? … 😀 ع", "en", 1)
            until(loudspeaker.poll)
            assert loudspeaker.fault == ""
        (voice,) = [c for c in psutil.Process().children() if "piper_process" in str(c.cmdline())]
        voice.suspend()
        monkeypatch.setattr(neural, "PATIENCE_S", 0.3)
        assert says(loudspeaker, out)
        assert "does not answer" in loudspeaker.fault
        assert not voice.is_running()


@pytest.mark.parametrize(
    ("table", "files"),
    [
        ({}, ["en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"]),
        ({"speller": {"language": "de"}}, ["de/de_DE/thorsten/medium/de_DE-thorsten-medium.onnx"]),
        ({"sound": {"voice": "en_GB-cori-high"}}, ["en/en_GB/cori/high/en_GB-cori-high.onnx"]),
        ({"sound": {"voice": "espeak-ng"}}, []),
        ({"sound": {"device": "none"}}, []),
    ],
)
def test_settings_name_the_voice_to_fetch(table, files):
    assert [model.files[0] for model in voices.wanted(Settings.model_validate(table))] == files
