"""Boards from other programs: the real sets, and each way in which an import went wrong."""

import base64
import io
import json

import pytest
from PIL import Image

from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.language.links import reached
from appliance.store.board_transfer import export_boards, import_boards
from appliance.store.boards import load_boards
from appliance.store.language import open_composer
from appliance.store.obz import read_documents
from appliance.store.pictures import convert_picture
from tests.language.typist import Typist
from tests.needs import shared
from tests.store.test_obf import archive

SETS = ["communikate-20.obz", "communikate-20-arabic.obz", "lots_of_stuff.obz", "simple.obf"]
SETS += ["four-grid-starting-communication.obz", "project-core.obf"]


def settings_in(folder):
    return load_settings(None, [f"daemon.state={folder}"])


def page(name, *buttons, order=None, **more):
    listed = [{"id": str(i), **button} for i, button in enumerate(buttons)]
    grid = {"order": order or [[button["id"] for button in listed]]}
    return json.dumps({"id": name, "name": name, "buttons": listed, "grid": grid, **more})


@pytest.fixture
def opened(tmp_path):
    """Imports pages, and gives a person at the first of them."""

    def open_them(*pages):
        members = {f"{i}.obf": text for i, text in enumerate(pages)}
        path = archive(tmp_path / "set.obz", members | {"manifest.json": '{"root": "0.obf"}'})
        import_boards(settings_in(tmp_path), path, replace=False)
        person = Typist(open_composer(settings_in(tmp_path)))
        person.choose("MENU", "SET")
        return person

    return open_them


def press(person, *labels):
    for label in labels:
        person.choose(next(c.name for c in person.composer.board.cells if c.label == label))


@pytest.mark.parametrize("name", SETS)
def test_every_button_of_a_real_set_is_reachable_in_its_place_or_listed(tmp_path, name):
    path, settings = shared(f"data/boards/{name}"), settings_in(tmp_path)
    report = import_boards(settings, path, replace=False)
    boards, n_gone = load_boards(settings), 0
    names = [file.stem for file in report.paths]
    assert set(boards["menu"].links) & set(names) == {report.top}
    assert set(names) <= reached(boards, [report.top])
    for document, board in zip(read_documents(path).values(), names, strict=False):
        ids, kept = {str(button["id"]) for button in document["buttons"]}, set()
        for row, cells in zip(document["grid"]["order"], boards[board].rows, strict=False):
            filled = {str(i) for i, cell in zip(row, cells, strict=False) if cell.kind != "gap"}
            assert filled <= ids
            kept |= filled
        n_gone += len(ids - kept)
        assert {"DEL", "BACK", "HELP"} <= set(boards[board].names)
    assert n_gone == sum("is left out. " in note for note in report.notes)


@pytest.mark.parametrize("name", [None, "lots_of_stuff.obz", "project-core.obf"])
def test_an_export_comes_back_as_it_was(tmp_path, name):
    def seen(boards, top):
        return [
            [(c.label, c.urgent, c.colour, bool(c.picture), [s.kind for s in c.steps]) for c in row]
            for row in boards[top].rows
        ]

    here, there, top = settings_in(tmp_path / "a"), settings_in(tmp_path / "b"), "needs"
    if name:
        top = import_boards(here, shared(f"data/boards/{name}"), replace=False).top
    (file := tmp_path / "out.obz").write_bytes(export_boards(here, top))
    import_boards(there, file, replace=False)
    assert seen(load_boards(there), "out") == seen(load_boards(here), top)


def test_two_links_to_one_board_and_the_gaps_keep_their_places(opened):
    link = {"load_board": {"path": "1.obf"}}
    buttons = {"label": "eat", **link}, {"label": "drink", **link}
    first = page("top", *buttons, order=[["0", None, "1"], [None, None, None]])
    rows = opened(first, page("food", {"label": "tea"})).composer.board.rows
    assert [[cell.label for cell in row] for row in rows[:2]] == [
        ["eat", "", "drink"],
        ["", "", ""],
    ]


def test_a_button_speaks_and_opens_or_does_all_its_actions(opened):
    both = {"label": "want", "vocalization": "I want", "load_board": {"path": "1.obf"}}
    several = {"label": "go", "actions": ["+t", "+ea", ":speak"]}
    person = opened(page("top", both), page("food", several))
    press(person, "want", "go")
    assert person.host == "I WANT TEA"
    assert person.said == ["I want", "tea"]


def test_a_page_of_letters_spells_and_gains_a_delete(opened):
    person = opened(page("abc", *({"label": letter} for letter in "ABCD")))
    press(person, *"BACD")
    person.choose("DEL", "DEL")
    press(person, "D")
    assert person.host == "BAD"


def test_a_label_that_is_only_an_id_gives_way_to_a_name(opened):
    buttons = (
        {"id": "03", "label": "03", "load_board": {"path": "1.obf"}},
        {"id": "04", "label": "04", "action": ":clear"},
    )
    board = opened(page("top", *buttons), page("Food", {"label": "tea"})).composer.board
    assert [cell.label for cell in board.rows[0]] == ["Food", "Clear"]


def test_a_picture_and_a_colour_come_along(opened, tmp_path):
    Image.new("RGB", (800, 800), "red").save(data := io.BytesIO(), "PNG")
    images = [
        {"id": "p", "data": f"data:image/png;base64,{base64.b64encode(data.getvalue()).decode()}"}
    ]
    button = {"label": "stop", "image_id": "p", "background_color": "rgb(255, 0, 16)"}
    cell = opened(page("top", button, images=images)).composer.board.cells[0]
    assert cell.colour == "#ff0010"
    with Image.open(tmp_path / "pictures" / cell.picture) as picture:
        assert (picture.size, picture.getpixel((0, 0))) == ((400, 400), (255, 0, 0))


def test_a_drawing_loses_all_that_runs_moves_or_fetches():
    drawing = b"""<svg xmlns="http://www.w3.org/2000/svg" onload="go()"><script>go()</script>
    <image href="http://127.0.0.1/x.png"/><rect width="9"><animate/></rect></svg>"""
    kept = convert_picture(drawing).data.decode()
    assert '<rect width="9"' in kept
    assert not any(word in kept for word in ("go()", "127.0.0.1", "animate"))


@pytest.mark.parametrize(
    ("name", "contents", "program"),
    [
        ("a.gridset", {"Settings0/settings.xml": "<a/>"}, "Grid"),
        ("renamed.obz", {"Grids/Start/grid.xml": "<a/>"}, "Grid"),
        ("a.sps", b"SQLite format 3\0" + bytes(99), "TD Snap"),
        ("a.obf", b"%PDF-1.7", "PDF"),
        ("a.xyz", bytes(range(256)), "binary file"),
    ],
)
def test_another_format_is_named_with_the_way_out(tmp_path, name, contents, program):
    path = tmp_path / name
    archive(path, contents) if isinstance(contents, dict) else path.write_bytes(contents)
    with pytest.raises(ApplianceError, match=f"{program}.*Open Board Format"):
        import_boards(settings_in(tmp_path), path, replace=False)
