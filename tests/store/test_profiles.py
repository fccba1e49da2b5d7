import errno
import json
import os
import threading
import zipfile
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from appliance.errors import ApplianceError
from appliance.profile import Profile, Verdict
from appliance.store import profile_file
from appliance.store.profiles import KEEP, Profiles

GUIDED = Profile(
    "speller", ("Cz",), {"w": np.arange(600.0).reshape(2, -1)}, "calibrated", Verdict(".")
)
LEARNED = replace(GUIDED, origin="learned")


def test_learning_keeps_one_version_a_day_and_never_pushes_out_the_calibration(tmp_path):
    now = [datetime(2030, 1, 1)]
    profiles = Profiles(tmp_path, lambda: now[0])
    number = profiles.add(GUIDED)
    for _ in range(3 * 30):
        number, now[0] = profiles.keep_learned(LEARNED, number), now[0] + timedelta(hours=8)
    assert profiles.numbers() == [1, *range(32 - KEEP, 32)]
    assert profiles.before("speller") == 30


def test_weak_calibrations_never_push_out_a_good_one(tmp_path):
    profiles = Profiles(tmp_path)
    for profile in [GUIDED] + [replace(GUIDED, verdict=Verdict(".", weak=True))] * 20:
        profiles.add(profile)
    assert profiles.numbers()[0] == 1


def test_a_daemons_last_save_does_not_undo_a_rollback(tmp_path):
    daemon, caregiver = Profiles(tmp_path), Profiles(tmp_path)
    number = daemon.keep_learned(LEARNED, daemon.add(GUIDED))
    caregiver.use(caregiver.before("speller"))
    daemon.keep_learned(LEARNED, number)
    assert caregiver.load("speller").number == 1


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.data())
def test_a_damaged_file_is_never_misread(tmp_path, data):
    whole = bytearray(profile_file.encode(profile_file.Saved(GUIDED, "then")))
    at = data.draw(st.integers(0, 300) | st.integers(len(whole) - 140, len(whole) - 1))
    whole[at] ^= data.draw(st.integers(1, 255))
    (tmp_path / "p").write_bytes(whole)
    try:
        read = profile_file.read(tmp_path / "p").profile
    except ApplianceError:
        return
    assert all(np.array_equal(array, GUIDED.arrays["w"]) for array in read.arrays.values())
    assert read.channels == GUIDED.channels


def test_a_profile_from_a_later_release_is_refused_as_such(tmp_path):
    with zipfile.ZipFile(tmp_path / "p", "w") as archive:
        archive.writestr("profile.json", json.dumps({"format": 2}))
    with pytest.raises(ApplianceError, match="newer"):
        profile_file.read(tmp_path / "p")


def test_an_archive_that_unpacks_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(profile_file, "MAX_BYTES", 1000)
    (tmp_path / "p").write_bytes(profile_file.encode(profile_file.Saved(GUIDED, "then")))
    with pytest.raises(ApplianceError, match="limit"):
        profile_file.read(tmp_path / "p")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_bytes(b"\xff\xfe\0"),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(b"-1"),
        lambda path: path.write_bytes(b"1" * 10**6),
        lambda path: (path / "inside").mkdir(parents=True),
        lambda path: path.symlink_to(path),
        lambda path: path.symlink_to("/proc/self/mem"),  # reading it is an I/O error
        os.mkfifo,
    ],
)
def test_an_unreadable_pointer_gives_the_newest_sound_profile_and_is_mended(tmp_path, spoil):
    profiles = Profiles(tmp_path)
    for _ in range(3):
        profiles.add(GUIDED)
    profiles.path(3).write_bytes(b"half")
    (pointer := profiles.folder / "speller.current").unlink()
    spoil(pointer)
    loaded = profiles.load("speller")
    assert loaded.number == profiles.in_use("speller") == 2
    assert "cannot be read" in loaded.trouble
    assert "Profile 2 is used instead" in loaded.trouble
    assert profiles.keep_learned(LEARNED, 1) == 4
    assert (pointer.read_text(), profiles.load("speller").trouble) == ("4\n", "")


@pytest.mark.parametrize("code", [errno.EACCES, errno.EIO])
def test_a_folder_that_cannot_be_listed_is_told_of_and_not_overwritten(tmp_path, monkeypatch, code):
    def fail(_):
        raise OSError(code, os.strerror(code))

    profiles = Profiles(tmp_path)
    profiles.add(GUIDED)
    monkeypatch.setattr(Path, "iterdir", fail)
    with pytest.raises(OSError, match=os.strerror(code)):
        profiles.add(LEARNED)
    assert profiles.load("speller").profile.origin == "calibrated"
    assert "cannot be read" in profiles.load("switch").trouble


def test_an_old_version_that_was_chosen_outlasts_the_learning_that_starts_from_it(tmp_path):
    profiles = Profiles(tmp_path)
    for _ in range(KEEP):
        profiles.add(LEARNED)
    profiles.use(1)
    profiles.keep_learned(LEARNED, 1)
    assert profiles.before("speller") == 1


def test_a_save_in_the_very_moment_of_a_choice_neither_prunes_nor_undoes_it(tmp_path, monkeypatch):
    daemon, caregiver, read = Profiles(tmp_path), Profiles(tmp_path), profile_file.read
    for _ in range(KEEP):
        daemon.add(LEARNED)
    saving = threading.Thread(target=daemon.keep_learned, args=(LEARNED, KEEP))

    def read_and_let_the_daemon_save(path, with_arrays=True):
        saved = read(path, with_arrays)
        if with_arrays and not saving.ident:
            saving.start()
            saving.join(0.3)
        return saved

    monkeypatch.setattr(profile_file, "read", read_and_let_the_daemon_save)
    caregiver.use(1)
    saving.join()
    assert Profiles(tmp_path).load("speller").number == 1
