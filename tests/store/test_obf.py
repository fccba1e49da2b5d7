import json
import zipfile

import pytest

from appliance.cli import main
from appliance.config import load_settings
from appliance.effects import Speak
from appliance.errors import ApplianceError
from appliance.language.alphabet import BY_CODE
from appliance.store import obz
from appliance.store.board_format import GAP
from appliance.store.language import open_composer
from appliance.store.obf import read_obf
from tests.language.typist import Typist


def board(name, *buttons, **more):
    listed = [{"id": i, **button} for i, button in enumerate(buttons)]
    grid = {"order": [[None, *map(str, range(len(buttons))), "0"]]}
    return json.dumps({"id": name, "name": name, "buttons": listed, "grid": grid, **more})


def archive(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, text in members.items():
            file.writestr(name, text)
    return path


SET = {
    "boards/2.obf": board("../Drinks", {"label": "tea"}, {"label": "Home", "action": ":home"}),
    "boards/1.obf": board(
        "Core",
        {"label": "I"},
        {"label": "want"},
        {"label": "<b>drinks</b>", "load_board": {"path": "boards/2.obf"}},
        {"label": "say", "action": ":speak"},
    ),
    "manifest.json": json.dumps({"root": "boards/1.obf"}),
    "__MACOSX/boards/._1.obf": "\0",
}


@pytest.mark.parametrize("folder", ["", "export/"])
def test_an_imported_set_builds_and_speaks_a_sentence(tmp_path, folder):
    path = archive(tmp_path / "Core Words.OBZ", {folder + name: text for name, text in SET.items()})
    assert main(["board", "import", str(path), "--state", str(tmp_path)]) == 0
    written = {path.name for path in (tmp_path / "boards").iterdir()}
    assert written == {"core-words.toml", "core-words-drinks.toml"}
    person = Typist(open_composer(load_settings(None, [f"daemon.state={tmp_path}"])))
    person.choose("MENU", "CORE-WORDS", "I-2", "WANT")
    link = person.composer.board.cells[3]
    assert link.label == "<b>drinks</b>"
    person.choose(link.name, "TEA", "CORE-WORDS", "SPEAK")
    assert (person.host, person.effects) == ("I WANT TEA", [Speak("i want tea", "en")])


def test_buttons_become_cells_and_what_is_left_out_is_said(tmp_path):
    path = tmp_path / "one.obf"
    path.write_text(
        board(
            "One",
            {"label": "happy", "vocalization": "I’m happy"},
            {"label": "oo", "action": "+oo"},
            {"action": ":space"},
            {"label": "secret", "hidden": True},
            {"label": "web", "load_board": {"url": "elsewhere"}},
            {"label": "flip", "action": ":ext_flip"},
            {"image_id": "1"},
            strings={"es-MX": {"happy": "feliz"}},
        ),
        encoding="utf-16",
    )
    imported = read_obf(path, BY_CODE["es"])
    happy = {"label": "feliz", "text": "I'm happy"}
    cells = [GAP, happy, {"spell": "oo"}, {"text": " "}, *[GAP] * 4, happy]
    assert imported.tables["one"]["rows"] == [cells, ["DEL", "BACK", "HELP"]]
    causes = ["hidden", "not in this file", "not supported", "no words"]
    assert all(cause in note for cause, note in zip(causes, imported.notes, strict=True))


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"a.png": ""}, "no .obf board"),
        ({"a.obf": "{\n,"}, "a.obf, line 2: not JSON"),
        ({"a.obf": "[" * 100_000}, "not JSON"),
        ({"a.obf": "[]"}, "has no buttons"),
        ({"a.obf": '{"buttons": [3]}'}, "proper list of buttons"),
        ({"a.obf": board("a"), "b.obf": board("b")}, "which board is the first"),
        ({f"{i}.obf": "" for i in range(202)}, "limit of 200 boards"),
        ({"a.obf": " " * (obz.MAX_BOARD_BYTES + 1)}, "limit of 16 MB"),
    ],
)
def test_a_bad_archive_is_refused_with_the_cause(tmp_path, members, cause):
    with pytest.raises(ApplianceError, match=cause):
        read_obf(archive(tmp_path / "bad.obz", members), BY_CODE["en"])


def test_an_archive_that_was_cut_short_is_refused(tmp_path):
    path = archive(tmp_path / "set.obz", SET)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ApplianceError, match="cut short"):
        read_obf(path, BY_CODE["en"])


def test_a_button_that_the_box_cannot_hold_is_listed_and_the_rest_come_in(tmp_path, capsys):
    members = SET | {"boards/2.obf": board("Drinks", {"label": "long", "vocalization": "x" * 501})}
    path = archive(tmp_path / "set.obz", members)
    assert main(["board", "import", str(path), "--state", str(tmp_path)]) == 0
    assert 'Drinks: "long" is left out. The box cannot hold it' in capsys.readouterr().out


def test_one_faulty_board_keeps_the_whole_set_out(tmp_path, capsys):
    path = archive(tmp_path / "set.obz", SET | {"boards/2.obf": "{"})
    assert main(["board", "import", str(path), "--state", str(tmp_path)]) == 1
    assert "boards/2.obf" in capsys.readouterr().err
    assert not (tmp_path / "boards").exists()
