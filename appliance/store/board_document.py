"""A board file's text while it is edited. Its comments and its layout are kept."""

import re
from collections import Counter
from typing import Any

import tomlkit
from tomlkit.items import Array

from appliance.effects import HELP
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.board_format import GAP, as_toml, cell_table

Place = tuple[int, int]
"""A cell's row and column, from 0."""
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(#[^\n]*)''', re.DOTALL
)


class BoardDocument:
    """Make it from the text of a board that has no fault."""

    def __init__(self, text: str) -> None:
        self._document, self._comments = tomlkit.parse(text), _comments(text)
        self._all_rows: Array = self._document[self._key("rows")]

    @property
    def text(self) -> str:
        """A comment whose row or cell has gone is moved to the end."""
        text = self._document.as_string()
        lost = (self._comments - _comments(text)).elements()
        return "\n".join([text.removesuffix("\n"), *lost, ""])

    @property
    def rows(self) -> list[list[dict[str, Any]]]:
        """Each cell in its long form."""
        return [[cell_table(entry) for entry in row.unwrap()] for row in self._rows]

    def set(self, key: str, value: str | bool) -> None:
        self._document[self._key(key)] = value

    def put(self, place: Place, entry: Any) -> None:
        self._row(place)[place[1]] = tomlkit.value(as_toml(entry))

    def add(self, entry: Any) -> None:
        """Put a cell in the first gap, so that no other moves, or else in a new row."""
        if not self._gaps():
            self.add_row()
        self.put(self._gaps()[0], entry)

    def swap(self, one: Place, other: Place) -> None:
        texts = [self._row(place)[place[1]].as_string() for place in (other, one)]
        for place, text in zip((one, other), texts, strict=True):
            self._row(place)[place[1]] = tomlkit.value(text)

    def remove(self, place: Place) -> None:
        """A cell leaves a gap, and a gap closes up. A row of nothing but gaps goes."""
        row = self._row(place)
        if self.rows[place[0]][place[1]] == GAP and len(row) > 1:
            del row[place[1]]
        else:
            self.put(place, GAP)
        if len(self._rows) > 1 and all(cell == GAP for cell in self.rows[place[0]]):
            del self._all_rows[self._index(row)]

    def add_row(self) -> None:
        """Add a row of gaps. HELP stays at the bottom if it is there."""
        has_help = any(str(cell.get("control")).upper() == HELP for cell in self.rows[-1])
        gaps = [GAP] * max(map(len, self._rows))
        index = self._index(self._rows[-1]) + (not has_help)
        self._all_rows.insert(index, tomlkit.value(as_toml(gaps)))

    def add_column(self) -> None:
        """Add a gap at the end of each row, or before a HELP that is there."""
        for row, cells in zip(self._rows, self.rows, strict=True):
            is_help = str(cells[-1].get("control")).upper() == HELP
            row.insert(len(row) - is_help, tomlkit.value(as_toml(GAP)))

    @property
    def _rows(self) -> list[Array]:
        """Without the empty ones, which a board ignores."""
        return [row for row in self._all_rows if row]

    def _row(self, place: Place) -> Array:
        rows, (row, column) = self._rows, place
        if not (0 <= row < len(rows) and 0 <= column < len(rows[row])):
            raise ApplianceError(_("The board has no such cell."))
        return rows[row]

    def _index(self, row: Array) -> int:
        return next(i for i, other in enumerate(self._all_rows) if other is row)

    def _gaps(self) -> list[Place]:
        rows = enumerate(self.rows)
        return [(r, c) for r, row in rows for c, cell in enumerate(row) if cell == GAP]

    def _key(self, name: str) -> str:
        """The key as the file spells it."""
        return next((key for key in self._document if key.lower() == name), name)


def _comments(text: str) -> Counter[str]:
    return Counter(comment.rstrip() for comment in _STRING_OR_COMMENT.findall(text) if comment)
