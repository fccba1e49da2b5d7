import contextlib
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.store.board_editor import BoardEditor
from appliance.store.boards import load_boards
from tests.needs import ROOT

TEXT = """\
# Mia's board.
title = "Mine"
rows = [
  ["Tea", "Toast"],  # breakfast
  # Only on Sundays.
  ["Cake", "HELP"],
]
"""


class Editing:
    def __init__(self, state, data=None):
        self.settings, self.path = (
            load_settings(None, [f"daemon.state={state}"]),
            state / "boards/mine.toml",
        )
        self.path.parent.mkdir(exist_ok=True)
        self.path.write_bytes(data or TEXT.encode())

    @property
    def editor(self):
        return BoardEditor(self.settings)

    def do(self, method, *arguments, name="mine"):
        with self.editor.changing(name, self.editor.version(name)) as document:
            getattr(document, method)(*arguments)

    @property
    def labels(self):
        return [[cell.label for cell in row] for row in self.editor.open("mine")[1].rows]


def test_cells_are_changed_moved_and_removed_and_no_other_shifts(tmp_path):
    board = Editing(tmp_path)
    board.do("remove", (0, 0))
    board.do("swap", (0, 1), (1, 0))
    assert board.labels == [["", "Cake"], ["Toast", "HELP"]]
    board.do("add", board.editor.shortest({"text": "Jam", "label": "Jam", "urgent": False}))
    assert '["Jam", "Cake"],  # breakfast' in board.path.read_text()


places = st.tuples(st.integers(0, 2), st.integers(0, 2))
edits = st.one_of(
    st.tuples(st.just("add"), st.text(min_size=1, max_size=6)),
    st.tuples(st.just("put"), places, st.text(max_size=6)),
    st.tuples(st.just("swap"), places, places),
    st.tuples(st.just("remove"), places),
    st.sampled_from([("add_row",), ("add_column",)]),
)


@settings(max_examples=40)
@given(st.lists(edits, max_size=6), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_any_edits_keep_the_comments_and_a_sound_file_and_undo_exactly(
    tmp_path_factory, steps, encoding
):
    before = TEXT.replace("\n", "\r\n").encode(encoding)
    board = Editing(tmp_path_factory.mktemp("state"), before)
    for step in steps:
        with contextlib.suppress(ApplianceError):
            board.do(*step)
        text = board.path.read_bytes().decode(encoding)
        assert all(comment in text for comment in ("# Mia's board.", "# breakfast", "# Only on"))
        assert "mine" in load_boards(board.settings)
    while board.editor.can_undo:
        board.editor.undo()
    assert board.path.read_bytes() == before


def test_undo_never_overwrites_an_edit_by_hand(tmp_path):
    board = Editing(tmp_path)
    board.do("add", "Jam")
    board.path.write_text(TEXT + "# by hand\n")
    with pytest.raises(ApplianceError, match="no change to undo"):
        board.editor.undo()


def test_removing_a_board_takes_the_links_to_it_along(tmp_path):
    board = Editing(tmp_path)
    name = board.editor.create("Über uns")
    board.do("put", (0, 0), {"board": name})
    board.editor.remove(name)
    assert board.labels[0] == ["", "Toast"]
    assert name not in load_boards(board.settings)


def test_version_1_of_the_history_can_be_undone(tmp_path):
    shutil.copytree(ROOT / "tests/formats/boards-history-1", tmp_path, dirs_exist_ok=True)
    BoardEditor(load_settings(None, [f"daemon.state={tmp_path}"])).undo()
    assert (tmp_path / "boards/mine.toml").read_text() == TEXT
