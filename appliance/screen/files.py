"""The pages' own files, in the box's language. In HTML, `{{Text}}` marks a message."""

import html
import json
import re
from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable

from appliance import i18n

TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
MESSAGE = re.compile(r"\{\{(.+?)\}\}", re.DOTALL)


def static_files() -> dict[str, bytes]:
    """By path. /messages.js is the catalogue, for the scripts."""
    files = dict(_load(resources.files("appliance.screen") / "static", ""))
    files["/messages.js"] = (
        f"export const language = {json.dumps(i18n.language())};\n"
        f"export const catalogue = {json.dumps(dict(i18n.catalogue()))};\n"
    )
    return {path: text.encode() for path, text in files.items()}


def _load(folder: Traversable, prefix: str) -> Iterator[tuple[str, str]]:
    for entry in folder.iterdir():
        path, kind = f"{prefix}/{entry.name}", entry.name.rpartition(".")[2]
        if entry.is_dir():
            yield from _load(entry, path)
        elif kind in TYPES:
            text = entry.read_text(encoding="utf-8")
            yield path, _translated(text) if kind == "html" else text


def _translated(page: str) -> str:
    page = page.replace('<html lang="en">', f'<html lang="{i18n.language()}">')
    return MESSAGE.sub(lambda mark: html.escape(i18n._(" ".join(mark[1].split()))), page)
