import json
import os
import select
import subprocess

import numpy as np
import pytest

from appliance.store.profiles import Profiles
from tests.live import BCI
from tests.needs import shared
from tests.recordings import ELECTRODES, save, session

TEXT = "BE-AD"


def values(bci, *words):
    status, out, err = bci("replay", *words, "--json")
    assert status == 0, err
    return "".join(json.loads(line)["value"] for line in out.splitlines())


def test_commands_are_json_lines_timed_within_their_file(bci, state, tmp_path):
    path = save(tmp_path / "use.edf", *session(TEXT))
    before = {p: p.read_bytes() for p in state[1].rglob("*") if p.is_file()}
    lines = [
        json.loads(line) for line in bci("replay", path, path, "--json", *state)[1].splitlines()
    ]
    assert [(c["event"], c["file"], c["value"], c["time"] // 12) for c in lines] == [
        ("command", file, value, trial)
        for file in (0, 1)
        for trial, value in enumerate(TEXT)
        if value != "-"
    ]
    assert {p: p.read_bytes() for p in state[1].rglob("*") if p.is_file()} == before


def test_the_decoder_never_sees_the_answers_and_the_summary_counts_against_them(
    bci, state, tmp_path
):
    samples, notes = session(TEXT)
    lies = {"target B": "target C", "target E": "target none", "target none": "target F"}
    path = save(tmp_path / "use.edf", samples, [(*n[:2], lies.get(n[2], n[2])) for n in notes])
    out = " ".join(bci("replay", path, *state)[1].split())
    assert "B E A D" in out
    assert "Right 2 of 4 (50.0%) Wrong 1 of 4 (25.0%) Abstained 1 of 4 (25.0%) Speed" in out
    assert "False selections 1 in" in out


def test_a_terminal_gets_a_progress_bar_and_a_pipe_gets_only_json(state, tmp_path):
    path, (screen, terminal) = save(tmp_path / "use.edf", *session(TEXT)), os.openpty()
    command = [*BCI, "replay", path, "--json", *state]
    out = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, check=True).stdout
    assert b"100%" in b"".join(iter(lambda: _ready(screen), b""))
    assert len([json.loads(line) for line in out.splitlines()]) == 4
    os.close(screen)
    os.close(terminal)


def _ready(descriptor):
    return os.read(descriptor, 1 << 16) if select.select([descriptor], [], [], 0)[0] else b""


def other_software(samples):
    noise = np.random.default_rng(0).normal(size=(len(samples), 2)) * 20
    dead = (
        samples * (np.arange(8) != 3)
        + (np.arange(8) == 3) * (np.arange(len(samples)) == 0)[:, None]
    )
    return {
        "prefixed": (samples, {"labels": [f"EEG {name}-Ref" for name in ELECTRODES]}),
        "dotted": (samples, {"labels": [name.lower().ljust(4, ".") for name in ELECTRODES]}),
        "reordered": (samples[:, ::-1], {"labels": ELECTRODES[::-1]}),
        "extra": (np.hstack([noise, samples]), {"labels": ["T7", "ECG", *ELECTRODES]}),
        "missing": (samples[:, 1:], {"labels": ELECTRODES[1:]}),
        "dead": (dead, {}),
        "millivolts": (samples / 1e3, {"unit": "mV"}),
        "volts": (samples / 1e6, {"unit": "V"}),
        "faster": (session(TEXT, 500)[0], {"rate_hz": 500}),
    }


@pytest.mark.parametrize("way", other_software(np.zeros((1, 8))))
def test_a_recording_from_other_software_gives_the_same_commands(bci, state, tmp_path, way):
    samples, options = other_software(session(TEXT)[0])[way]
    path = save(tmp_path / "USE.EDF", samples, session(TEXT)[1], **options)
    assert values(bci, path, *state) == "BEAD"


def test_an_unfinished_file_is_read_as_far_as_it_goes(bci, state, tmp_path):
    data = (path := save(tmp_path / "use.edf", *session(TEXT))).read_bytes()
    path.write_bytes(data[:236] + b"-1      " + data[244 : len(data) * 2 // 5 + 77])
    assert values(bci, path, *state) == "BE"


def without(kind):
    return lambda path: save(
        path, session(TEXT)[0], [n for n in session(TEXT)[1] if kind not in n[2]]
    )


def edited(change):
    return lambda path: path.write_bytes(change(save(path, *session(TEXT)).read_bytes()))


@pytest.mark.parametrize("command", [["replay"], ["calibrate", "--from"]])
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "No such file"),
        (lambda path: path.mkdir(), "Is a directory"),
        (lambda path: path.touch(), "empty"),
        (lambda path: path.write_text("time,Fz\n0,1\n"), "not an EDF or BDF"),
        (edited(lambda data: data[:700]), "truncated"),
        (edited(lambda data: data[:-5000]), "truncated"),
        (edited(lambda data: data[:252] + b"many" + data[256:]), "damaged"),
        (lambda path: save(path, *session(TEXT), unit="degC"), "no EEG"),
        (lambda path: save(path, *session(TEXT), labels=["Cz"] * 8), "cannot be told apart"),
        (lambda path: save(path, session(TEXT)[0] / 1e6, session(TEXT)[1]), "flat. Check the unit"),
        (without("flash"), "no `flash`"),
        (without("board"), "no `board`"),
        (without("trial"), "no `trial`"),
        (edited(lambda data: data.replace(b"board A", b"board Z")), '"A", which is not on'),
    ],
)
def test_an_unsuitable_file_is_refused_by_its_cause(bci, tmp_path, command, make, cause):
    make(path := tmp_path / "bad.edf")
    status, out, err = bci(*command, path, "--state", tmp_path / "state")
    assert (status, out) == (1, "")
    assert str(path) in err
    assert cause in err


def test_a_file_with_other_electrodes_is_refused(bci, state, tmp_path):
    path = save(tmp_path / "use.edf", *session(TEXT), labels=[f"E{i}" for i in range(8)])
    assert "lacks the electrodes Fz Cz" in bci("replay", path, *state)[2]


def test_a_file_whose_unit_is_too_large_is_not_passed_off_as_an_idle_person(bci, state, tmp_path):
    err = bci("replay", save(tmp_path / "use.edf", *session(TEXT), unit="mV"), *state)[2]
    assert "check its unit" in err
    assert "Pz noisy" in err


def test_of_a_dense_cap_the_speller_takes_the_electrodes_round_its_usual_sites(bci, tmp_path):
    frontal = [f"{row}{k}" for row in ("AF", "F", "FC") for k in range(1, 11)]
    samples, notes = session("AFKPC")
    samples = np.hstack([np.random.default_rng(0).normal(0, 20, (len(samples), 30)), samples])
    path = save(tmp_path / "dense.edf", samples, notes, labels=[*frontal, *ELECTRODES])
    assert "weak" not in bci("calibrate", "--from", path, "--state", tmp_path)[1].split("\n")[0]
    channels = Profiles(tmp_path).load("speller").profile.channels
    assert len(channels) == 16
    assert set(ELECTRODES) < set(channels)


def test_a_state_folder_that_is_a_file_is_named_as_such(bci, tmp_path):
    path = save(tmp_path / "use.edf", *session(TEXT))
    assert bci("replay", path, "--state", path)[2] == f"{path}: Not a directory.\n"


def test_a_weak_signal_still_gives_a_profile_and_says_so(bci, tmp_path):
    path = save(tmp_path / "weak.edf", *session("AFKPC", strength=0))
    status, out, _ = bci("calibrate", "--from", path, "--state", tmp_path)
    assert status == 0
    assert "too weak" in out
    assert "weak" in bci("profile", "list", "--state", tmp_path)[1]


def test_one_trial_is_too_little_to_calibrate_from(bci, tmp_path):
    path = save(tmp_path / "short.edf", *session("A-"))
    assert "Too little" in bci("calibrate", "--from", path, "--state", tmp_path)[2]


def test_in_standby_only_the_same_cell_twice_running_comes_out(bci, state, tmp_path):
    path = save(tmp_path / "use.edf", *session("AB-BCCD"))
    assert values(bci, path, "--standby", *state) == "C"


def test_other_peoples_files_open_and_are_refused_for_having_no_answers(bci, tmp_path):
    for path in sorted(shared("data/formats").iterdir()):
        assert "has no answers" in bci("calibrate", "--from", path, "--state", tmp_path)[2]
