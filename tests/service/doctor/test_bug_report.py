import json
import os
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path

import pytest
import structlog
from hypothesis import given
from hypothesis import strategies as st

from appliance.cli import main
from appliance.cli._logs import set_up_logs
from appliance.config import load_settings
from appliance.safety.state import SavedState
from appliance.service.doctor import bug_report, inventory, latency, redaction, state
from appliance.store.last_good import keep_copy
from appliance.store.saved_state import save_state
from tests.live import Box, bci
from tests.waiting import until

SECRET = "quokka"  # in every planted text, with a PIN and a character that no layout has
SAID = f"I miss my {SECRET} 73914 ☂"
OWN_STRINGS = []


@pytest.fixture(scope="module")
def redact():
    OWN_STRINGS[:] = redaction._own_strings()
    return redaction.Redactor(["amplifier.rail_uv", "/dev/ttyUSB3"])


def logged(event, **fields):
    """A line as the daemon would log it."""
    set_up_logs("info")
    with redirect_stderr(StringIO()) as line:
        structlog.get_logger().warning(event, **fields)
    return line.getvalue().strip()


def raised():
    try:
        raise KeyError(SAID)
    except KeyError as error:
        return error


@pytest.fixture
def journal(tmp_path, monkeypatch):
    """Puts a journalctl on the PATH that prints the given entries."""

    def fill(*entries):
        lines = (json.dumps({"__REALTIME_TIMESTAMP": "0", "_PID": "77", **e}) for e in entries)
        (tmp_path / "entries").write_text("\n".join(lines))

    fill()
    (program := tmp_path / "journalctl").write_text(f"#!/bin/sh\ncat {tmp_path}/entries\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    return fill


@pytest.fixture
def report(tmp_path, monkeypatch, journal, redact):
    monkeypatch.setattr(redaction, "_own_strings", lambda: OWN_STRINGS)
    monkeypatch.setattr(latency, "_oversleep_s", lambda: 0.0002)
    monkeypatch.setattr(inventory, "usb_relays", dict)
    monkeypatch.setenv("STATE_DIRECTORY", str(tmp_path))

    def write():
        config, file = tmp_path / "config.toml", tmp_path / "report.txt"
        assert main(["doctor", "--config", str(config), "--report", str(file)]) in (0, 1)
        text = file.read_text()
        assert not [piece for piece in (SECRET, "73914", "☂", "miss my") if piece in text.lower()]
        return text

    return write


@pytest.fixture
def planted(tmp_path):
    """A config and a state folder with the secret wherever it can be."""
    files = {
        "message.json": SAID,
        "words-en.json": json.dumps({"format": 1, "words": {SECRET: 3}}),
        "paired.json": json.dumps({"format": 1, "tablets": {"0" * 64: SAID}}),
        "journal/2026-03-01.json": SAID,
        f"recordings/{SECRET}.bdf": SAID,
        "profiles/000001.profile": SAID,
        "boards/good.toml": f'rows = [["{SAID}"]]',
        "boards/link.toml": f'rows = [[{{ board = "{SAID}" }}]]',
        f"boards/{SECRET}.toml": f"rows = [[{SAID}]]",
    }
    for name, text in files.items():
        (path := tmp_path / "state" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    save_state(tmp_path / "state", SavedState(calling=True, call_text=SAID))
    (config := tmp_path / "config.toml").write_text(f"""
        outputs = [{{kind = "ch9329", port = "{tmp_path}/cable"}}]
        daemon.state = "{tmp_path}/state"
        amplifier = {{rail_uv = 5000, options = {{other_info = "{SECRET}"}}}}
        boards.home = "{SECRET}"
        switch.tasks = ["{SECRET}"]
        commands.{SECRET}.text = "I miss my {SECRET} 73914"
        alarm.notify = ["json://{SECRET}@127.0.0.1:9", "{SECRET}://{SECRET}"]
        alarm.heartbeat_url = "http://127.0.0.1:9/{SECRET}"
    """)
    return config


def test_report_has_the_facts_and_none_of_the_words(planted, report, journal, capsys):
    journal(
        {"MESSAGE": logged("The box has started.")},
        {"MESSAGE": logged("changed", calling=True)},
        {"MESSAGE": logged(f'{SECRET}.toml, line 3: "{SAID}" is on this board twice.')},
        {"MESSAGE": logged(f"The config has no [commands.{SECRET}].")},
        {"MESSAGE": logged("the calibration failed", exc_info=raised())},
        {"MESSAGE": SAID},
        {"MESSAGE": list(SAID.encode())},
        {"MESSAGE": "Main process exited, code=killed, status=9/KILL", "_PID": "1"},
    )
    text = report()
    assert SECRET in capsys.readouterr().out  # so the findings did quote it
    for fact in (
        "\nnumpy 2.",
        f"Linux {os.uname().release}",
        "amplifier.rail_uv = 5000",
        'outputs[1].kind = "ch9329"',
        '"amplifier.rail_uv" is 5000, but the cyton measures up to 187500',
        "cable is not there. Plug it in",
        "The daemon is not running.",
        "level=warning event=The box has started.",
        "calling=true",
        "is on this board twice",
        "in raised; KeyError",
        "status=9/KILL",
    ):
        assert fact in text


@pytest.mark.parametrize(
    "line", [f"commands.X.text = {SAID}", f'{SECRET} = "{SAID}"', f'mode = "{SAID}"', SAID]
)
def test_broken_config_is_located_but_not_quoted(planted, report, line):
    keep_copy(planted, load_settings(planted))
    planted.write_text(f"\n{line}\n")
    text = report()
    assert "line 2" in text
    assert "the last good ones" in text
    assert "amplifier.rail_uv = 5000" in text


def test_missing_config_and_journal_still_give_a_report(report, monkeypatch):
    monkeypatch.setenv("PATH", "")
    text = report()
    assert "the defaults" in text
    assert "cannot be run" in text


def test_check_that_crashes_is_reported_with_the_rest(planted, report, monkeypatch):
    def crash(*_):
        raise raised()

    monkeypatch.setattr(state, "_check_folder", crash)
    text = report()
    assert "in crash" in text
    assert "\nnumpy 2." in text


def test_only_an_earlier_report_is_overwritten(planted, report, capsys):
    before = planted.read_text()
    assert main(["doctor", "--config", str(planted), "--report", str(planted)]) == 1
    assert "Give a new name" in capsys.readouterr().err
    assert planted.read_text() == before
    report()
    assert bug_report.may_replace(planted.with_name("report.txt"))


@pytest.mark.live
def test_running_daemon_gives_its_status_and_log_but_not_its_words(planted, report, journal):
    with Box(planted.parent, None, "mode=touch") as box:
        bci("choose", "--config", box.config, *SECRET.upper())
        until(
            lambda: (
                SECRET
                in "".join(map(Path.read_text, box.folder.glob("state/message.json"))).lower()
            )
        )
        assert SECRET in json.dumps(box.status()["advice"])
        journal(*({"MESSAGE": line} for line in box.log.splitlines()))
        text = report()
    assert 'mode: "touch"' in text
    assert "calling: true" in text
    assert "event=Serving." in text


COMMON = st.sampled_from(["I", "am", "not", "ready", "the", "person", "is", "there", "help", "42"])
MARKS = st.sampled_from([" ", '"', "'", "`", ". ", "\n", '" "', "\\"])


@given(st.lists(st.tuples(COMMON, MARKS), min_size=1), st.sampled_from('"`'))
def test_nothing_between_quotes_stays_even_if_the_program_says_it_too(redact, pieces, quote):
    said = "".join(word + mark for word, mark in pieces)
    assert redact(f"{quote}{said}{quote} is on this board twice.") == (
        "[...] is on this board twice."
    )


@pytest.mark.parametrize("said", ["I am not ready to die", "my PIN is 4821", "4821", "ağrım var"])
def test_unquoted_sentence_goes_whole(redact, said):
    assert redact(said) == "[...]"


def test_a_translated_message_stays_and_what_it_quotes_goes(redact):
    assert (
        redact("„Mia kommt“ steht zweimal auf dieser Tafel.")
        == "[...] steht zweimal auf dieser Tafel."
    )
