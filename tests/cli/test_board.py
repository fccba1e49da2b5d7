import pytest

from appliance.cli import main
from appliance.config import load_settings
from appliance.store.boards import load_boards


@pytest.fixture
def bci(tmp_path, capsys):
    def bci(*words):
        status = main(["board", *words, "--state", str(tmp_path)])
        return status, "".join(capsys.readouterr())

    return bci


@pytest.mark.parametrize("name", ["letters", "symbols", "keys", "recalibration"])
def test_a_copy_is_the_same_board_as_the_built_in(bci, tmp_path, name):
    settings = load_settings(None, [f"daemon.state={tmp_path}", "speller.language=tr"])
    before = load_boards(settings)
    assert bci("copy", name, "--set", "speller.language=tr")[0] == 0
    assert (tmp_path / f"boards/{name}.toml").exists()
    assert load_boards(settings) == before


def test_an_edited_copy_is_used_and_never_overwritten_unasked(bci, tmp_path):
    bci("copy", "needs")
    path = tmp_path / "boards/needs.toml"
    path.write_text(path.read_text().replace("I am cold", "Shut the window"))
    assert bci("check")[0] == 0
    assert bci("copy", "needs")[0] == 1
    assert "| Shut the window |" in bci("list", "needs")[1]
    assert str(path) in bci("list")[1]


def test_check_names_what_the_hosts_keyboard_cannot_type(bci, tmp_path):
    config = tmp_path / "config.toml"
    config.write_text('[speller]\nlanguage = "es"\n[[outputs]]\nkind = "gadget"\n')
    status, said = bci("check", "--config", str(config))
    assert status == 1
    assert "Ñ" in said


def test_an_import_does_not_hide_a_built_in_board_unasked(bci, tmp_path):
    (tmp_path / "letters.obf").write_text('{"buttons": [{"id": "1", "label": "hi"}]}')
    status, said = bci("import", str(tmp_path / "letters.obf"))
    assert status == 1
    assert "built-in board" in said
