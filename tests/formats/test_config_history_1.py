import shutil
from pathlib import Path

from appliance.store.config_file import ConfigFile


def test_version_1_is_undone_step_by_step(tmp_path):
    state = shutil.copytree(Path(__file__).parent / "config-history-1", tmp_path / "state")
    file = ConfigFile(state / "config.toml", state)
    assert (file.settings().speller.pause_s, file.undo().speller.pause_s) == (3, 2)
    assert file.undo().sound.volume == 60
    assert (state / "config.toml").read_text() == "# The bedroom box\n[sound]\nvolume = 60\n"
