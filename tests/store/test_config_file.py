import codecs
import os

import pytest

from appliance.errors import ApplianceError
from appliance.service.config_file import config_file
from appliance.store import config_file as module
from appliance.store.config_file import HISTORY, ConfigFile

TEXT = '# Jürgen\nmode = "touch"\n\n[sound]\nvolume = 40\n'


@pytest.fixture
def path(tmp_path):
    (tmp_path / "etc").mkdir()
    path = tmp_path / "etc/config.toml"
    path.write_text(TEXT)
    return path


@pytest.fixture
def file(path, tmp_path):
    return ConfigFile(path, tmp_path)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_BE, "utf-16-be")],
)
def test_the_encoding_and_the_line_ends_are_kept(file, path, mark, encoding, line_end):
    def saved(text):
        return mark + text.replace("\n", line_end).encode(encoding)

    path.write_bytes(saved(TEXT))
    assert file.change({"sound.volume": 55}).sound.volume == 55
    assert path.read_bytes() == saved(TEXT.replace("40", "55"))


def test_a_file_with_slips_that_the_loader_forgives_can_be_changed(file, path):
    path.write_text("mode = “touch”\n[touch]\nhold_s = 0,5\n")
    assert file.change({"sound.volume": 55}).touch.hold_s == 0.5


def test_the_mode_the_group_and_a_link_are_kept(path, tmp_path):
    group = 1 if os.geteuid() == 0 else os.getgroups()[-1] if os.getgroups() else os.getegid()
    os.chown(path, -1, group)
    path.chmod(0o640)
    link = tmp_path / "link.toml"
    link.symlink_to("etc/config.toml")
    ConfigFile(link, tmp_path).change({"sound.volume": 55})
    assert link.is_symlink()
    assert "55" in path.read_text()
    assert (path.stat().st_mode & 0o777, path.stat().st_gid) == (0o640, group)
    assert [each.name for each in path.parent.iterdir()] == ["config.toml"]
    assert [step.stat().st_mode & 0o077 for step in (tmp_path / HISTORY).iterdir()] == [0]


def test_changes_are_undone_one_by_one_by_a_later_process(file, path, tmp_path):
    for volume in (50, 60, 60, 50):
        file.change({"sound.volume": volume})
    later = ConfigFile(path, tmp_path)
    assert [later.undo().sound.volume for _ in range(3)] == [60, 50, 40]
    assert path.read_text() == TEXT
    assert not later.last_step()
    with pytest.raises(ApplianceError, match="no change to undo"):
        later.undo()


def test_several_changes_are_undone_at_once(file):
    file.change({"sound.volume": 50})
    mark = file.last_step()
    file.change({"sound.volume": 60})
    file.change({"mode": "speller"})
    settings = file.undo(back_to=mark)
    assert (settings.mode, settings.sound.volume, file.last_step()) == ("touch", 50, mark)


def test_an_undo_never_overwrites_an_edit_by_hand(file, path):
    file.change({"sound.volume": 50})
    path.write_text(by_hand := path.read_text() + "# mine\n")
    assert not file.last_step()
    file.change({"sound.volume": 60})
    file.undo(back_to=0)
    assert path.read_text() == by_hand


def test_the_history_is_bounded(file, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MOST_STEPS", 3)
    for volume in range(6):
        file.change({"sound.volume": volume})
    assert file.undo(back_to=0).sound.volume == 2


def test_a_whole_config_can_replace_a_broken_one(file, path):
    path.write_text("mode = = 1")
    assert file.replace(TEXT.encode()).mode == "touch"


@pytest.mark.parametrize(
    ("overrides", "changes", "words"),
    [
        ([], {"sound.volume": 101}, r'line 5: "sound.volume" should be less'),
        ([], {"sound.volum": 1}, "Did you mean"),
        ([], {"mode": "gaze"}, "needs an eye tracker"),
        (["Sound.volume=3"], {"sound.volume": 50}, "fixed by --set"),
        (["sound={volume=3}"], {"sound.volume": 50}, "fixed by --set"),
        (["amplifier.options.a=3"], {"amplifier.options": None}, "fixed by --set"),
    ],
)
def test_a_refused_change_changes_nothing(path, tmp_path, overrides, changes, words):
    file = config_file(path, tmp_path, overrides)
    with pytest.raises(ApplianceError, match=words):
        file.change(changes)
    assert (path.read_text(), file.last_step()) == (TEXT, 0)


def test_no_file_and_a_read_only_one_are_refused_in_words(file, path, tmp_path):
    assert file.refusal("mode") is None
    assert "without a config file" in ConfigFile(None, tmp_path).refusal()
    path.chmod(0o444)
    with pytest.raises(ApplianceError, match="read-only"):
        file.change({"sound.volume": 50})


def test_a_full_disk_loses_nothing(file, path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fchmod", fail)
    with pytest.raises(ApplianceError, match="No space"):
        file.change({"sound.volume": 50})
    assert (path.read_text(), file.last_step()) == (TEXT, 0)
    assert [each.name for each in path.parent.iterdir()] == ["config.toml"]
