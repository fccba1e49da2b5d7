import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.keyboard.layouts import characters
from appliance.language.alphabet import BY_CODE
from appliance.store.board_format import BoardFault, Vocabulary, parse_board
from appliance.store.boards import board_texts, load_boards

FAMILY = """title = "Café"
rows = [
  ["Where's Zoë?", { label = "Tea", text = "Tea, please" }],
  [{ label = "ABC", board = "letters" }, { key = "ctrl+c" }, { spell = "ing" }],
]
"""


@pytest.fixture
def load(tmp_path):
    def load(files, *how, report=None):
        (tmp_path / "boards").mkdir(exist_ok=True)
        for name, text in files.items():
            data = text.encode() if isinstance(text, str) else text
            (tmp_path / "boards" / name).write_bytes(data)
        return load_boards(load_settings(None, [f"daemon.state={tmp_path}", *how]), report)

    return load


def assert_nobody_gets_stuck(boards):
    reached = [next(iter(boards))]
    for name in reached:
        reached += set(boards[name].links) - set(reached)
    assert sorted(reached) == sorted(boards)
    assert all("HELP" in board.names for board in boards.values())
    assert all("BACK" in boards[name].names for name in reached[1:])
    assert {"SLEEP", "RECALIBRATE"} <= {name for b in boards.values() for name in b.names}


@pytest.mark.parametrize(
    ("code", "layout", "alphabet"),
    [
        ("en", "us", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
        ("es", "es", "ABCDEFGHIJKLMNÑOPQRSTUVWXYZ"),
        ("de", "de", "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜ"),
        ("fr", "fr", "ABCDEFGHIJKLMNOPQRSTUVWXYZÉÈ"),
        ("tr", "tr", "ABCÇDEFGĞHIİJKLMNOÖPRSŞTUÜVYZ"),
    ],
)
def test_built_in_boards_have_their_languages_letters(load, tmp_path, code, layout, alphabet):
    boards = load({}, f"speller.language={code}")
    assert_nobody_gets_stuck(boards)
    assert [len(row) for row in boards["letters"].rows] == [6] * 6
    assert "".join(boards["letters"].names[: len(alphabet)]) == alphabet
    how = [f"daemon.state={tmp_path}", f"speller.language={code}", "boards.letter_case=lower"]
    typed = set("".join(board_texts(load_settings(None, how))))
    assert set("0123456789qwx") <= typed <= set(characters(layout))


def test_a_familys_board_is_linked_in_and_given_a_way_back_and_help(load):
    boards = load({"family.toml": FAMILY})
    assert [(c.name, c.kind, c.value) for c in boards["family"].cells] == [
        ("WHERE-S-ZOË", "phrase", "Where's Zoë?"),
        ("TEA", "phrase", "Tea, please"),
        ("LETTERS", "link", "letters"),
        ("KEY-CTRL-C", "key", "ctrl+c"),
        ("ING", "letter", "ing"),
        ("BACK", "control", ""),
        ("HELP", "help", ""),
    ]
    assert boards["menu"].cell("FAMILY").label == "Café"


@pytest.mark.parametrize("home", ["letters", "menu", "needs", "mine"])
def test_no_edit_leaves_the_person_stuck(load, home):
    files = dict.fromkeys(["letters.toml", "recalibration.toml", "mine.toml"], 'rows = [["A"]]')
    boards = load(files | {"menu.toml": 'rows = [["BACK"]]'}, f"boards.home={home}")
    assert next(iter(boards)) == home
    assert_nobody_gets_stuck(boards)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("family.toml", FAMILY.replace("\n", "\r\n").encode("utf-8-sig")),
        ("Family.TOML", FAMILY.encode("utf-16")),
        ("family.toml.txt", FAMILY.replace("'", "’").replace("ë", "e\u0308")),
        ("family.toml", FAMILY.replace("rows", "Rows").replace("letters", "Letters")),
    ],
)
def test_a_board_saved_by_notepad_or_a_mac_reads_the_same(load, tmp_path, name, data):
    clean = load({"family.toml": FAMILY})
    (tmp_path / "boards/family.toml").unlink()
    assert load({name: data, "._family.toml": b"\0\5"}) == clean


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('{ board = "leters" }', 'no board "leters". Did you mean "letters"'),
        ('{ lable = "x" }', 'Did you mean "label"'),
        ('{ key = "entr" }', 'no key "entr"'),
        ('{ command = "LAMP" }', r'no \[commands\] entry "LAMP"'),
        ('{ text = "x", key = "up" }', "this has text and key"),
        ('"a"', "twice"),
        ('"Sleep"', "could mean two things"),
        ("Hello", "Invalid value"),
        ('""', "1 to 500 characters"),
        ("1.5", "text in quotes"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(load, cell, cause):
    with pytest.raises(ApplianceError, match=rf"bad\.toml, line 3: .*{cause}"):
        load({"bad.toml": f'rows = [\n["A", "B"],\n[{cell}],\n["C"],\n]'})


def test_the_sound_boards_carry_on_when_faults_are_only_reported(load):
    files = {"letters.toml": "rows = 3", "a.toml": "?", "b.toml": 'rows = [[{board = "a"}, "x"]]'}
    faults = []
    boards = load(files, "boards.home=a", report=faults.append)
    assert_nobody_gets_stuck(boards)
    assert len(boards["letters"].cells) == 36
    assert boards["b"].names == ("X", "BACK", "HELP")
    assert "letters.toml, line 1" in faults[0]


def test_a_mistyped_folder_or_home_board_is_not_passed_over(load):
    with pytest.raises(ApplianceError, match="bords: the boards cannot be read"):
        load({}, "boards.folder=bords")
    with pytest.raises(ApplianceError, match='Did you mean "needs"'):
        load({}, "boards.home=need")


@given(st.lists(st.text(min_size=1) | st.sampled_from(["Help", "word1", "wake"]), max_size=9))
def test_any_text_gives_names_that_are_safe_in_a_recording(texts):
    known = Vocabulary(BY_CODE["en"], {"_": "space"}, (), ())
    try:
        names = parse_board("x", {"rows": [[{"text": text} for text in texts]]}, known).names
    except BoardFault:
        return
    assert " ".join(names).split() == list(dict.fromkeys(names))
    assert all(name.isprintable() and len(name) <= 20 for name in names)
    assert not {"HELP", "WORD1", "WAKE"}.intersection(names)
