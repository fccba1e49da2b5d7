"""`bci backup` and `bci restore`."""

import contextlib
import json
import shutil
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from appliance.config import load_settings
from appliance.store import restore
from appliance.store.config_file import ConfigFile
from appliance.store.pairings import Pairings
from appliance.store.profiles import Profiles
from tests.needs import ROOT

FORMATS = ROOT / "tests/formats"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


@pytest.fixture
def old(tmp_path):
    """The state that the first release left, and a board."""
    state = shutil.copytree(FORMATS / "1", tmp_path / "old")
    (state / "boards").mkdir()
    (state / "boards/Grüße.toml").write_text('rows = [["Hello"]]')
    return state


@pytest.fixture
def backup(bci, old, tmp_path):
    file = tmp_path / "backup.zip"
    assert bci("backup", file, "--state", old, "--config", old / "config.toml")[0] == 0
    return file


@pytest.fixture
def box(tmp_path):
    """A box in use, with a config of its own."""
    (state := tmp_path / "box/state").mkdir(parents=True)
    (state / "boards").mkdir()
    (state / "boards/mine.toml").write_text('rows = [["Mine"]]')
    (state.parent / "config.toml").write_text(
        f'[daemon]\nstate = "{state}"\n[screen]\nport = 8123\n'
    )
    return state.parent


def test_the_first_releases_files_come_whole_onto_an_empty_box(bci, old, backup, tmp_path):
    state, config = tmp_path / "new", tmp_path / "new.toml"
    assert bci("restore", backup, "--state", state, "--config", config)[0] == 0
    for name in contents(old).keys() - {"config.toml", "standing.json", "paired.json"}:
        assert (state / name).read_bytes() == (old / name).read_bytes()
    assert Pairings(state).devices() == Pairings(old).devices() != []
    assert Profiles(state).load("speller").profile
    theirs, ours = load_settings(old / "config.toml"), load_settings(config)
    assert ours.daemon.state_path == state
    assert ours.model_dump(exclude={"daemon", "screen"}) == theirs.model_dump(
        exclude={"daemon", "screen"}
    )
    assert backup.stat().st_mode & 0o077 == 0


def test_version_1_of_the_backup_opens(bci, tmp_path):
    assert bci("restore", FORMATS / "backup-1/backup.zip", "--state", tmp_path)[0] == 0
    assert "Hello" in bci("board", "list", "mine", "--state", tmp_path)[1]


def test_what_is_replaced_is_set_aside_and_the_box_keeps_its_port_and_phone(bci, backup, box):
    pairings = Pairings(box / "state")
    token = pairings.redeem(pairings.offer("phone", is_caregivers=True))
    _, out, _ = bci("restore", backup, "--config", box / "config.toml")
    assert "paired again" in out
    assert [path.name for path in (box / "state/boards").iterdir()] == ["Grüße.toml"]
    assert (box / "state/before-restore/boards/mine.toml").exists()
    assert load_settings(box / "config.toml").screen.port == 8123
    assert Pairings(box / "state").device_of(token).is_caregivers


def test_a_broken_config_can_be_restored_over(bci, backup, box):
    (box / "config.toml").write_text("[[[")
    assert bci("restore", backup, "--config", box / "config.toml", "--state", box / "state")[0] == 0
    assert load_settings(box / "config.toml").daemon.state_path == box / "state"


def rewritten(backup, changes, listed=True):
    with zipfile.ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()} | changes
    members = {name: data for name, data in members.items() if data is not None}
    if listed and "backup.json" not in changes:
        manifest = json.loads(members.pop("backup.json")) | {"files": list(members)}
        members["backup.json"] = json.dumps(manifest)
    with zipfile.ZipFile(backup, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


@pytest.mark.parametrize(
    ("changes", "listed"),
    [
        ({"../outside": "x"}, True),
        ({"boards/../../outside.toml": "x"}, True),
        ({"/outside.toml": "x"}, True),
        ({"standing.json": "{}"}, True),
        ({"boards/huge.toml": " " * 2_000_000}, True),
        ({"profiles/000002.profile": "not a profile"}, True),
        ({"words-en.json": "[]"}, True),
        ({"paired.json": "3"}, True),
        ({"config.toml": 'mode = "telepathy"'}, True),
        ({"config.toml": 'mode = "gaze"'}, True),
        ({"words-en.json": None}, False),
        ({"backup.json": None}, False),
        ({"backup.json": '{"format": 2}'}, False),
    ],
)
def test_a_hostile_or_incomplete_archive_changes_nothing(bci, backup, box, changes, listed):
    rewritten(backup, changes, listed)
    before = contents(box.parent)
    status, _, err = bci("restore", backup, "--config", box / "config.toml")
    assert (status, contents(box.parent)) == (1, before)
    assert err.startswith("Nothing was restored.")


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(place=st.floats(0, 0.999), cut=st.booleans())
def test_a_damaged_archive_changes_nothing_or_is_whole(
    bci, old, backup, tmp_path_factory, place, cut
):
    folder, data = tmp_path_factory.mktemp("damage"), bytearray(backup.read_bytes())
    data[at := int(place * len(data))] ^= 0xFF
    (folder / "bad.zip").write_bytes(data[:at] if cut else data)
    status, _, _ = bci("restore", folder / "bad.zip", "--state", folder / "state")
    found = contents(folder / "state")
    if status:
        assert not found
    else:
        assert contents(old / "profiles") == contents(folder / "state/profiles")


@pytest.mark.parametrize("n_moves", range(1, 14, 3))
def test_a_restore_that_a_power_cut_stopped_is_finished_later(
    old, backup, box, monkeypatch, n_moves
):
    present, move, moves = load_settings(box / "config.toml"), shutil.move, iter(range(n_moves))
    restore.stage_restore(backup, present, ConfigFile(box / "config.toml", box / "state"))
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "move", lambda *paths: (next(moves), move(*paths))[1])
        with contextlib.suppress(StopIteration):
            restore.finish_restore(present)
    restore.finish_restore(present)
    for folder in ("profiles", "boards", "journal"):
        assert contents(box / "state" / folder) == contents(old / folder)


def test_a_damaged_file_on_the_box_is_left_out_and_said(bci, old, tmp_path):
    (old / "profiles/000003.profile").write_text("damaged")
    _, out, _ = bci("backup", tmp_path / "b.zip", "--state", old, "--no-recordings")
    assert "000003.profile: damaged" in out
    assert bci("restore", tmp_path / "b.zip", "--state", tmp_path / "new")[0] == 0
    assert not (tmp_path / "new/recordings").exists()
    assert "exists already" in bci("backup", tmp_path / "b.zip", "--state", old)[2]
