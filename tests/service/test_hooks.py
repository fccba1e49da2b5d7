from appliance.config import load_settings
from appliance.service import hooks
from appliance.simulate.outputs.cable import Cable
from appliance.simulate.outputs.ch9329 import Ch9329
from appliance.simulate.outputs.relays import Lcus
from appliance.store.last_good import keep_copy


def test_release_lets_go_of_what_the_daemon_used_though_its_config_is_broken(tmp_path, monkeypatch):
    monkeypatch.setenv("STATE_DIRECTORY", str(tmp_path))
    config = tmp_path / "config.toml"
    config.write_text(f"""outputs = [
        {{kind = "lcus", port = "{tmp_path}/unplugged"}},
        {{kind = "lcus", port = "{tmp_path}/relay", relays = [1, "call"]}},
        {{kind = "ch9329", port = "{tmp_path}/keyboard"}},
    ]""")
    keep_copy(config, load_settings(config))
    config.write_text("half an ed")
    board, chip = Lcus(2), Ch9329()
    board.closed = {1, 2}
    with Cable(tmp_path / "relay", board), Cable(tmp_path / "keyboard", chip):
        hooks.release(config)
    assert (board.closed, set(chip.keyboard), set(chip.mouse)) == (set(), {bytes(8)}, {(0, None)})
