"""The keys that a page can touch, and the number by which it reports each."""

import zlib
from typing import Any

from appliance.effects import HELP, WAKE
from appliance.i18n import _
from appliance.language.board import Board, Cell

CONFIRM = "CONFIRM"


def standby_board(confirming: bool) -> Board:
    """The two steps of waking are in different places, which the page gives them by name."""
    name, label = (CONFIRM, _("Yes, wake")) if confirming else (WAKE, _("Wake"))
    return Board("", ((Cell(name, label, "control"), Cell(HELP, _("HELP"), "help")),))


def key_number(board: Board, cell: Cell) -> int:
    """A number that stands for what the key does, and not for its place.

    So a touch on a page that is out of date chooses what the person saw, or nothing.
    """
    values = (step.value for step in cell.steps)
    return zlib.crc32(ascii((board.name, cell.name, *values)).encode())


def cell_numbered(board: Board, number: int) -> Cell | None:
    return next((cell for cell in board.cells if key_number(board, cell) == number), None)


def key_rows(board: Board) -> list[list[dict[str, Any]]]:
    return [[_key(board, cell) for cell in row] for row in board.rows]


def is_blank(cell: Cell) -> bool:
    return cell.kind == "gap" or (cell.kind == "word" and not cell.value)


def _key(board: Board, cell: Cell) -> dict[str, Any]:
    number = None if is_blank(cell) else key_number(board, cell)
    return {**cell.view, "number": number}
