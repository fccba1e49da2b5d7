"""Writes boards as an Open Board Format archive, with their pictures."""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from appliance.language.alphabet import Language
from appliance.language.board import Board, Cell
from appliance.language.links import reached
from appliance.store.colours import rgb
from appliance.store.obf_buttons import ACTIONS
from appliance.store.obf_grid import padded
from appliance.store.obz import MANIFEST, OWN
from appliance.store.pictures import pixel_size

_FORMAT = "open-board-0.1"
_TYPES = {"png": "image/png", "jpg": "image/jpeg", "webp": "image/webp", "svg": "image/svg+xml"}


def export_obz(boards: Mapping[str, Board], top: str, language: Language, pictures: Path) -> bytes:
    """An .obz file of `top` and every board that it leads to. `pictures` is their folder."""
    names = [top, *sorted(reached(boards, [top]) - {top})]
    paths = {name: f"boards/{i + 1}.obf" for i, name in enumerate(names)}
    images: dict[str, dict[str, Any]] = {}
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted({cell.picture for n in names for cell in boards[n].cells} - {""}):
            with suppress(OSError):  # A cell whose picture has gone shows none on the box, too.
                archive.writestr(f"images/{name}", data := (pictures / name).read_bytes())
                images[name] = _image(name, data)
        for name, path in paths.items():
            archive.writestr(path, _json(_document(boards[name], paths, images, language)))
        listing = {"boards": paths, "images": {name: f"images/{name}" for name in images}}
        archive.writestr(MANIFEST, _json({"format": _FORMAT, "root": paths[top], "paths": listing}))
    return file.getvalue()


def _document(
    board: Board, paths: Mapping[str, str], images: Mapping[str, Any], language: Language
) -> dict[str, Any]:
    ids = {cell.name: str(i + 1) for i, cell in enumerate(board.cells) if cell.kind != "gap"}
    cells = [board.cell(name) for name in ids]
    order = padded([[ids.get(cell.name) for cell in row] for row in board.rows], None)
    return {
        "format": _FORMAT,
        "id": board.name,
        "locale": language.code,
        "name": board.title,
        "buttons": [{"id": ids[cell.name], **_button(cell, paths, images)} for cell in cells],
        "grid": {"rows": len(order), "columns": board.width, "order": order},
        "images": [images[name] for name in sorted({c.picture for c in cells} & images.keys())],
        "sounds": [],
        f"{OWN}stay": board.stay,
        f"{OWN}completions": board.completions,
        f"{OWN}lengths": [len(row) for row in board.rows],
    }


def _button(cell: Cell, paths: Mapping[str, str], images: Mapping[str, Any]) -> dict[str, Any]:
    button: dict[str, Any] = {"label": cell.label, **_behaviour(cell.steps, paths)}
    if cell.picture in images:
        button["image_id"] = cell.picture
    if cell.colour:
        button["background_color"] = f"rgb{rgb(cell.colour)}"
    if cell.urgent or any(step.urgent for step in cell.steps) or cell.kind == "phrase":
        button[f"{OWN}urgent"] = cell.urgent
    return button


def _behaviour(steps: Sequence[Cell], paths: Mapping[str, str]) -> dict[str, Any]:
    links = [step.value for step in steps if step.kind == "link"]
    fields: dict[str, Any] = {}
    if links:
        fields["load_board"] = {"id": links[-1], "path": paths[links[-1]]}
    others = [step for step in steps if step.kind != "link"]
    if phrases := [step.value for step in others if step.kind == "phrase"]:
        fields["vocalization"] = " ".join(phrases)
    is_plain = len(others) == len(phrases) == 1 and phrases[0][0] not in ":+"
    if others and not (is_plain and phrases[0] == " ".join(phrases[0].split())):
        actions = [_action(step) for step in others]
        fields |= {"action": actions[0]} | ({"actions": actions} if len(actions) > 1 else {})
    return fields


def _action(step: Cell) -> str:
    if step.kind == "letter" and (step.value == " " or not step.value.isspace()):
        return ":space" if step.value == " " else f"+{step.value}"
    if step.kind in ("letter", "phrase"):
        return f":{OWN}text:{step.value}{' ' * (step.kind == 'phrase')}"
    if step.kind in ("key", "command"):
        return f":{OWN}{step.kind}:{step.value or step.name}"
    return ACTIONS.get(step.name, f":{OWN}control:{step.name}")


def _image(name: str, data: bytes) -> dict[str, Any]:
    width, height = pixel_size(data)
    sizes = {"width": width, "height": height, "content_type": _TYPES[name.rpartition(".")[2]]}
    return {"id": name, "path": f"images/{name}", **sizes}


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, indent=1)
