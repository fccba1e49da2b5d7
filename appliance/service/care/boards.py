"""The board editor's routes."""

from pathlib import Path
from typing import Any, Literal

from aiohttp import web

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.language.board import CONTROLS, Board
from appliance.selection.flashing import stimuli
from appliance.selection.pointing import targets
from appliance.selection.touch.keys import key_rows
from appliance.service.care.context import care_of
from appliance.service.care.transfers import Form, read_form, scratch_folder, send_file, uploaded
from appliance.store.board_document import BoardDocument, Place
from appliance.store.board_editor import BoardEditor
from appliance.store.board_transfer import export_boards, import_beside
from appliance.store.obz import MAX_ARCHIVE_BYTES
from appliance.store.pictures import MAX_PICTURE_BYTES, convert_picture, save_pictures

routes = web.RouteTableDef()


class Named(Form):
    name: str


class Change(Named):
    """One edit of the board as it was at `version`."""

    version: str
    do: Literal["put", "add", "swap", "remove", "add-row", "add-column", "head"]
    place: Place = (0, 0)
    other: Place = (0, 0)
    cell: dict[str, Any] | None = None
    title: str = ""
    stay: bool = False


@routes.get("/boards")
async def listing(request: web.Request) -> web.Response:
    care = care_of(request)
    return web.json_response(await care.in_thread(_listing, care.settings))


@routes.get("/boards/board")
async def board(request: web.Request) -> web.Response:
    care, name = care_of(request), request.query.get("name", "")
    return web.json_response(await care.in_thread(_board, care.settings, name))


@routes.post("/boards/change")
async def change(request: web.Request) -> web.Response:
    care, form = care_of(request), await read_form(request, Change)
    await care.in_thread(_change, care.settings, form)
    return web.json_response(await care.in_thread(_board, care.settings, form.name))


@routes.post("/boards/create")
async def create(request: web.Request) -> web.Response:
    care, title = care_of(request), (await read_form(request, Named)).name.strip()
    name = await care.in_thread(lambda: BoardEditor(care.settings).create(title))
    return web.json_response({"name": name})


@routes.post("/boards/remove")
async def remove(request: web.Request) -> web.StreamResponse:
    care, name = care_of(request), (await read_form(request, Named)).name
    await care.in_thread(lambda: BoardEditor(care.settings).remove(name))
    return await listing(request)


@routes.post("/boards/undo")
async def undo(request: web.Request) -> web.StreamResponse:
    care = care_of(request)
    await care.in_thread(lambda: BoardEditor(care.settings).undo())
    return await listing(request)


@routes.post("/boards/picture")
async def picture(request: web.Request) -> web.Response:
    care = care_of(request)
    async with uploaded(request, MAX_PICTURE_BYTES >> 20) as file:
        return web.json_response(
            {"picture": await care.in_process(store_picture, care.state, file)}
        )


@routes.post("/boards/import")
async def bring(request: web.Request) -> web.Response:
    care = care_of(request)
    async with uploaded(request, MAX_ARCHIVE_BYTES >> 20) as file:
        done = await care.in_process(import_beside, care.settings, file)
    return web.json_response({"name": done["top"], "n": len(done["paths"]), "notes": done["notes"]})


@routes.get("/boards/export")
async def export(request: web.Request) -> web.StreamResponse:
    care = care_of(request)
    async with scratch_folder(request) as folder:
        await care.in_process(write_export, care.settings, file := folder / "boards.obz")
        return await send_file(request, file)


def store_picture(state: Path, file: Path) -> str:
    converted = convert_picture(file.read_bytes())
    save_pictures(state, {converted.name: converted.data})
    return converted.name


def write_export(settings: Settings, file: Path) -> None:
    file.write_bytes(export_boards(settings, None))


def _listing(settings: Settings) -> dict[str, Any]:
    editor = BoardEditor(settings)
    titles = {name: board.title for name, board in editor.loaded.items()}
    return {
        "boards": [
            {"name": name, "title": titles.get(name, name), "is_own": name in editor.files}
            for name in {**titles, **editor.files}
        ],
        "faults": editor.faults,
        "can_undo": editor.can_undo,
    }


def _board(settings: Settings, name: str) -> dict[str, Any]:
    editor = BoardEditor(settings)
    shown = {
        "name": name,
        "version": editor.version(name),
        "is_own": name in editor.files,
        "is_builtin": name in editor.builtin,
        "going_with": len(editor.going_with(name)),
        "can_undo": editor.can_undo,
    }
    try:
        document, written = editor.open(name)
    except ApplianceError as fault:  # The page can still remove it.
        return {**shown, "title": name, "fault": str(fault)}
    rows = [
        [
            {**cell.view, "urgent": cell.urgent, "entry": entry}
            for cell, entry in zip(cells, entries, strict=True)
        ]
        for cells, entries in zip(written.rows, document.rows, strict=True)
    ]
    return {
        **shown,
        "title": written.title,
        "stay": written.stay,
        "rows": rows,
        "boards": {other: board.title for other, board in editor.loaded.items()},
        "controls": {control: editor.known.labels.get(control, control) for control in CONTROLS},
        "preview": {
            "scene": _scene(settings, editor.loaded.get(name, written)),
            **settings.screen.model_dump(include={"text_size", "colours"}),
        },
    }


def _scene(settings: Settings, board: Board) -> dict[str, Any]:
    """A board as the person's page draws it in this mode, less the words on offer."""
    if settings.mode == "gaze":
        return {**targets.board_scene(board), "line": ""}
    if settings.mode == "touch":
        return {
            "kind": "touch",
            "rows": key_rows(board),
            "line": "",
            "quiet": False,
            "listening": True,
        }
    return dict(stimuli.board_scene(board, line="", prompt=board.title))


def _change(settings: Settings, form: Change) -> None:
    editor = BoardEditor(settings)
    with editor.changing(form.name, form.version) as document:
        _apply(form, editor, document)


def _apply(form: Change, editor: BoardEditor, document: BoardDocument) -> None:
    match form.do:
        case "put":
            document.put(form.place, editor.shortest(form.cell or {}))
        case "add":
            document.add(editor.shortest(form.cell or {}))
        case "swap":
            document.swap(form.place, form.other)
        case "remove":
            document.remove(form.place)
        case "add-row":
            document.add_row()
        case "add-column":
            document.add_column()
        case "head":
            document.set("title", form.title)
            document.set("stay", form.stay)
