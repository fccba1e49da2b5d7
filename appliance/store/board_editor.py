"""Changes to the family's boards: each is checked first, written whole, and can be undone."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from appliance.config.settings import Settings
from appliance.config.text import MAX_TOML_BYTES, encode_like, parse_toml, read_text
from appliance.effects import HELP
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.language.board import BACK, Board
from appliance.language.links import reached
from appliance.store import boards
from appliance.store.board_document import BoardDocument
from appliance.store.board_format import (
    GAP,
    BoardFault,
    board_name,
    board_text,
    cell_table,
    parse_board,
    parse_cell,
)
from appliance.store.board_history import digest
from appliance.store.obf import free_name, slug


class BoardEditor:
    """The boards as they are on the disk now. Make another after a change."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._history = settings, boards.history_of(settings)
        self.files, self.builtin = boards.board_files(settings), boards.builtin_boards(settings)
        self.known = boards.vocabulary(settings, self.files)
        self.faults: list[str] = []
        """Filled in with `loaded`."""

    @cached_property
    def loaded(self) -> dict[str, Board]:
        """The boards as the person has them, without those that have a fault."""
        return boards.load_boards(self._settings, lambda text: self.faults.extend(text.split("\n")))

    @property
    def can_undo(self) -> bool:
        return bool(self._history.undoable())

    def version(self, name: str) -> str:
        """What tells that a board has been changed since it was shown."""
        return digest(self._text(name).encode())

    def open(self, name: str) -> tuple[BoardDocument, Board]:
        """A board as it is written, with nothing added. Raises ApplianceError if it has a fault."""
        if name in self.files:
            boards.read_board(name, self.files[name], self.known)
        table, text = parse_toml(self._text(name), self.files.get(name, Path(name)))
        return BoardDocument(text), parse_board(name, table, self.known)

    @contextmanager
    def changing(self, name: str, version: str) -> Iterator[BoardDocument]:
        """Edit a board. A built-in one becomes the family's own copy."""
        if version != self.version(name):
            raise ApplianceError(_("Someone else has changed this board. Open it again."))
        document = self.open(name)[0]
        try:
            yield document
            self._write({name: document.text})
        except BoardFault as fault:
            raise ApplianceError(_("Nothing was changed: {fault}", fault=fault)) from None

    def shortest(self, entry: Mapping[str, Any]) -> Any:
        """A cell in the plainest form that means the same, as someone would write it by hand."""
        table = cell_table(dict(entry))
        cell = parse_cell(table, self.known, ())

        def is_same(other: Any) -> bool:
            try:
                return parse_cell(other, self.known, ()) == cell
            except BoardFault:
                return False

        for key in ("label", "urgent", "picture", "colour"):
            without = {other: value for other, value in table.items() if other != key}
            table = without if is_same(without) else table
        return next((value for value in table.values() if is_same(value)), table)

    def create(self, title: str) -> str:
        """Make an empty board, and return its name."""
        name = free_name(slug(title), self.known.boards)
        table = {"title": title, "rows": [[GAP] * 3, [GAP, BACK, HELP]]}
        boards.save_boards(self._settings, {name: table}, replace=False)
        return name

    def going_with(self, name: str) -> set[str]:
        """The boards that `remove` would delete: this, and the family's that only it leads to."""
        if name in self.builtin or name not in self.loaded:
            return {name}
        cut = self.loaded | {name: replace(self.loaded[name], rows=())}
        kept = reached(cut, [next(iter(cut)), *self.builtin])
        return {name} | (reached(self.loaded, [name]) - kept)

    def remove(self, name: str) -> None:
        """Delete a board's file, and each link to it. A built-in of that name comes back."""
        if name not in self.files:
            raise ApplianceError(_("Only a board of your own can be removed."))
        gone = self.going_with(name)
        if board_name(self._settings.boards.home) in gone - self.builtin.keys():
            raise ApplianceError(_("This is the home board. Choose another one first."))
        texts: dict[str, str | None] = dict.fromkeys(gone)
        if name not in self.builtin:
            for other in self.files.keys() & self.loaded.keys() - gone:
                if name in self._text(other).lower():
                    texts[other] = self._without_links(other, name)
        self._write(texts)

    def undo(self) -> None:
        self._history.undo()

    def _without_links(self, name: str, target: str) -> str:
        document, board = self.open(name)
        for r, (cells, tables) in enumerate(zip(board.rows, document.rows, strict=True)):
            for c, (cell, table) in enumerate(zip(cells, tables, strict=True)):
                pairs = zip(cell.steps, table.get("do", [table]), strict=True)
                kept = [entry for s, entry in pairs if (s.kind, s.value) != ("link", target)]
                if len(kept) < len(cell.steps):
                    document.put((r, c), table | {"do": kept} if kept else GAP)
        return document.text

    def _text(self, name: str) -> str:
        if name in self.files:
            return read_text(self.files[name], MAX_TOML_BYTES)
        if name not in self.builtin:
            raise ApplianceError(_('There is no board "{name}".', name=name))
        return board_text(self.builtin[name])

    def _write(self, texts: Mapping[str, str | None]) -> None:
        contents: dict[str, bytes | None] = {}
        for name, text in texts.items():
            path = self.files.get(name, Path(f"{name}.toml"))
            contents[path.name] = None
            if text is not None:
                parse_board(name, parse_toml(text, path)[0], self.known)
                model = path.read_bytes() if name in self.files else b""
                contents[path.name] = encode_like(text, model)
        boards.check_room(self._settings, {*self.files, *texts})
        self._history.write(contents)
