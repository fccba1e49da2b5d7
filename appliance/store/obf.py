"""Converts a set of Open Board Format boards to tables of our own format."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from appliance.effects import HELP
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.language.alphabet import Language
from appliance.language.board import BACK, DEL, Cell
from appliance.language.links import reached
from appliance.store import obf_grid
from appliance.store.board_format import (
    GAP,
    BoardFault,
    Vocabulary,
    board_name,
    is_too_large,
    parse_board,
    parse_cell,
    shortened,
)
from appliance.store.lexicon import builtin
from appliance.store.obf_buttons import Buttons, Link, Table, tidy
from appliance.store.obf_grid import Rows
from appliance.store.obf_pictures import SetPictures
from appliance.store.obz import OWN, Attachments, path_key, read_documents

MAX_PLACES = 2000  # on one board, before it is split
_LOOKS = ("label", "urgent", "colour")


@dataclass
class Imported:
    tables: dict[str, Table] = field(default_factory=dict)
    """The boards' tables by name, the top board first."""
    notes: list[str] = field(default_factory=list)
    """A sentence for each thing that could not be converted as it was."""
    pictures: dict[str, bytes] = field(default_factory=dict)
    """The pictures that the tables name."""


def read_obf(path: Path, language: Language, commands: Collection[str] = ()) -> Imported:
    """The boards of an .obf or .obz file. The top one is named after the file."""
    documents = read_documents(path)
    try:
        with closing(Attachments(path)) as attachments:
            return _SetImport(slug(path.stem), documents, attachments, language, commands).run()
    except (KeyError, TypeError, AttributeError):
        cause = _("a board lacks a proper list of buttons or grid.")
        raise ApplianceError(f"{path}: {cause}") from None


def slug(title: str) -> str:
    """A name that is safe for a file, whatever the title contains."""
    return "-".join(re.findall(r"[^\W_]+", board_name(title)))[:24] or "board"


def free_name(stem: str, taken: Collection[str]) -> str:
    numbered = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    return next(name for name in numbered if name not in taken)


class _SetImport:
    def __init__(
        self,
        top: str,
        documents: Mapping[str, Table],
        attachments: Attachments,
        language: Language,
        commands: Collection[str],
    ) -> None:
        self._top, self._documents, self._attachments = top, documents, attachments
        self._names: set[str] = set()
        labels = builtin(language.code)["labels"]
        self._known = Vocabulary(language, labels, self._names, commands)
        self._pictures = SetPictures(attachments)
        self._result = Imported(pictures=self._pictures.converted)
        self._links = {member: self._named(document) for member, document in documents.items()}
        self._home = next(iter(self._links.values()))
        self._targets: dict[tuple[str, str], Link] = {}
        for member, document in documents.items():
            self._targets["path", path_key(member)] = self._links[member]
            for key in ("id", "url", "data_url"):
                self._targets.setdefault((key, str(document.get(key))), self._links[member])
        self._n_sounds = 0

    def run(self) -> Imported:
        grids = {member: self._grid(member) for member in self._documents}
        for member, grid in grids.items():
            self._add(self._links[member], grid, self._documents[member])
        if others := self._gather_strays():
            member = next(iter(grids))
            self._add(self._home, grids[member], self._documents[member], others)
        self._result.notes += self._pictures.notes()
        if self._n_sounds:
            note = _("Buttons whose recorded sound is left out: {n}.", n=self._n_sounds)
            self._result.notes.append(note)
        return self._result

    def _named(self, document: Table) -> Link:
        written = str(document.get("name") or "")
        name = self._take(f"{self._top}-{slug(written)}" if self._names else self._top)
        title = Buttons(document, self._known.language, Link("", ""), self._find).words(written)
        return Link(name, shortened(title or name))

    def _take(self, stem: str) -> str:
        self._names.add(name := free_name(stem, self._names))
        return name

    def _find(self, link: Mapping[str, Any]) -> Link | None:
        paths = (link.get("path"), self._attachments.listed("boards", link.get("id")))
        keys = [("path", path_key(path)) for path in paths if path]
        keys += [(key, str(link[key])) for key in ("id", "url", "data_url") if key in link]
        found = (self._targets.get(key) for key in keys if key[1] != "None")
        return next(filter(None, found), None)

    def _grid(self, member: str) -> Rows:
        """A board's cells, each where its button stands. A wide button stands in several places."""
        document, board = self._documents[member], self._links[member]
        buttons = Buttons(document, self._known.language, self._home, self._find)
        places = obf_grid.places(document)
        if sum(map(len, places)) > MAX_PLACES:
            cause = _('"{board}" has more than {n} places.', board=board.title, n=MAX_PLACES)
            raise ApplianceError(cause)
        placed = {id(button): button for row in places for button in row if button}
        cells = {key: self._cell(board, buttons, button) for key, button in placed.items()}
        for button in document["buttons"]:
            if id(button) not in placed:
                self._note(board, buttons, button, [_("It has no place in the grid.")])
        return [[cells.get(id(button), GAP) for button in row] for row in places]

    def _cell(self, board: Link, buttons: Buttons, button: Table) -> Table:
        converted = buttons.convert(button)
        try:
            cell = converted.cell and parse_cell(converted.cell, self._known, ())
        except BoardFault as fault:
            cause = _("The box cannot hold it: {fault}", fault=fault)
            return self._note(board, buttons, button, [cause])
        if not (cell and converted.cell):
            return self._note(board, buttons, button, converted.problems)
        names = {"board": board.title, "label": cell.label}
        for problem in (*converted.problems, *_cautions(cell)):
            note = _('{board}: "{label}" is kept. {remark}', remark=problem, **names)
            self._result.notes.append(note)
        self._n_sounds += bool(button.get("sound_id"))
        return converted.cell | self._picture(buttons.document, button)

    def _picture(self, document: Table, button: Table) -> Table:
        if button.get("image_id") in (None, ""):
            return {}
        identity = str(button["image_id"])
        images = (image for image in document.get("images") or () if isinstance(image, dict))
        image = next((image for image in images if str(image.get("id")) == identity), {})
        return {"picture": name} if (name := self._pictures.name_for(identity, image)) else {}

    def _note(self, board: Link, buttons: Buttons, button: Table, causes: Iterable[str]) -> Table:
        """Say that a button is left out, and give what takes its place."""
        label = shortened(buttons.words(button.get("label")) or tidy(str(button["id"])))
        names = {"board": board.title, "label": label, "cause": " ".join(causes)}
        self._result.notes.append(_('{board}: "{label}" is left out. {cause}', **names))
        return GAP

    def _add(self, board: Link, rows: Rows, document: Table, *links: Table) -> None:
        """Make the table of a grid, or several if it is too large for one."""
        # These boards are made for building a sentence word by word, so they stay up.
        head = {"title": board.title, "stay": document.get(f"{OWN}stay") is not False}
        head |= {"completions": True} if document.get(f"{OWN}completions") is True else {}
        is_own = f"{OWN}stay" in document
        if is_own:
            rows = _trimmed(rows, document.get(f"{OWN}lengths"))
        is_split = is_too_large([*rows, list(links)])
        parts = obf_grid.split(rows) if is_split else [rows]
        names = [board.board, *(f"{board.board}--{n + 1}" for n in range(1, len(parts)))]
        self._names.update(names)
        for i, (name, part) in enumerate(zip(names, parts, strict=True)):
            onward = [{"label": _("Next page"), "board": name} for name in names[i + 1 : i + 2]]
            added = [*onward, *(() if i else links)]
            self._result.tables[name] = head | {"rows": self._finished(part, added, is_own)}
        note = _("{board} is too large for one board, so it has several pages.", board=board.title)
        if len(parts) > 1 and note not in self._result.notes:
            self._result.notes.append(note)

    def _finished(self, rows: Rows, links: list[Table], is_own: bool) -> Rows:
        """The rows with no name twice, and what they lack in a row of its own, so none moves."""
        names: set[str] = set()

        def distinct(table: Table) -> Table:
            if parse_cell(table, self._known, names).name in names:
                looks = {key: table[key] for key in (*_LOOKS, "picture") if key in table}
                table = looks | {"do": [{key: table[key] for key in table if key not in looks}]}
            names.add(parse_cell(table, self._known, names).name)
            return table

        rows = [[distinct(table) for table in row] for row in rows if row]
        lacking = [name for name in (DEL, BACK, HELP) if name not in names]
        last = [*links, *(lacking if not (is_own and rows) else ())]
        return [*rows, last] if last else rows

    def _gather_strays(self) -> Table | None:
        """Make a board of links to the pages that nothing leads to, and give a link to that."""
        boards = {n: parse_board(n, table, self._known) for n, table in self._result.tables.items()}
        found = reached(boards, [self._home.board])
        if not (strays := [link for link in self._links.values() if link.board not in found]):
            return None
        index = Link(self._take(f"{self._top}-other-pages"), _("Other pages"))
        cells = [{"label": link.title, "board": link.board} for link in strays]
        self._add(index, obf_grid.padded(obf_grid.in_grid(cells), GAP), {})
        note = _(
            'No button leads to these pages, so they are under "{link}" on the first: {pages}.',
            link=index.title,
            pages=", ".join(link.title for link in strays),
        )
        self._result.notes.append(note)
        return {"label": index.title, "board": index.board}


def _cautions(cell: Cell) -> list[str]:
    """A label need not say what its cell does to the person's computer."""
    keys = [_("It presses {key}.", key=step.value) for step in cell.steps if step.kind == "key"]
    commands = (step.name for step in cell.steps if step.kind == "command")
    return keys + [_("It sends the command {name}.", name=name) for name in commands]


def _trimmed(rows: Rows, lengths: Any) -> Rows:
    """The rows without the gaps that made them a grid for our own export."""
    if not isinstance(lengths, list) or len(lengths) != len(rows):
        return rows
    return [
        row[:n] if all(cell == GAP for cell in row[n:]) else row
        for row, n in zip(rows, lengths, strict=True)
    ]
