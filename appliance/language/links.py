"""Links boards into a set that the person cannot get stuck in."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from appliance.effects import HELP, RECALIBRATE, SLEEP
from appliance.language.board import (
    BACK,
    EARLIER,
    MESSAGE_CONTROLS,
    SAY_AGAIN,
    Board,
    Cell,
    in_rows,
)
from appliance.language.message import MOST_EARLIER
from appliance.language.naming import control_cell, unique_name

MENU = "menu"
_MIN_WIDTH = 3
_LONGEST_LABEL = 60


def joined(boards: Mapping[str, Board], home: str, labels: Mapping[str, str]) -> dict[str, Board]:
    """The boards, home first, all reachable, with HELP and BACK. `labels` names the controls."""
    result = {name: _usable(boards[name], boards, name == home) for name in (home, *boards)}
    hub = MENU if MENU in reached(result, [home]) else home
    reach = {name: reached(result, [name]) for name in result.keys() - reached(result, [home])}
    while lost := sorted(result.keys() - reached(result, [home])):
        # The one that leads to most of the others is the top of its own set. Of pages that lead
        # to each other it is the first by name, as an import names the rest after their first.
        top = result[max(lost, key=lambda name: len(reach[name].intersection(lost)))]
        name = unique_name(top.name, result[hub].names)
        result[hub] = _with(result[hub], Cell(name, top.title, "link", top.name))
    for control in (SLEEP, RECALIBRATE, *(MESSAGE_CONTROLS if hub == MENU else ())):
        if not any(control in board.names for board in result.values()):
            result[hub] = _with(result[hub], control_cell(control, labels[control]))
    for name in result:
        for control in (HELP,) if name == home else (BACK, HELP):
            if control not in result[name].names:
                result[name] = _with(result[name], control_cell(control, labels[control]))
    return result


def earlier_board(messages: Sequence[str], labels: Mapping[str, str]) -> Board:
    """The board of the messages that can be said again, newest first. Its shape never changes."""
    texts = [*reversed(messages), *[""] * MOST_EARLIER][:MOST_EARLIER]
    cells = [
        Cell(
            f"SAID{i + 1}", textwrap.shorten(text, _LONGEST_LABEL, placeholder=" ..."), "said", text
        )
        for i, text in enumerate(texts)
    ]
    cells += [control_cell(name, labels[name]) for name in (BACK, HELP)]
    return Board(EARLIER, in_rows(cells, 2), labels[SAY_AGAIN])


def reached(boards: Mapping[str, Board], starts: Iterable[str]) -> set[str]:
    """The boards that links lead to from `starts`, and those themselves."""
    found, queue = set(starts), list(starts)
    for name in queue:
        fresh = set(boards[name].links) - found
        found |= fresh
        queue += fresh
    return found


def _with(board: Board, cell: Cell) -> Board:
    """Add a cell at the end, so that the others stay where the person has learned them."""
    last = [*(board.rows[-1] if board.rows else ()), cell]
    return replace(board, rows=board.rows[:-1] + in_rows(last, max(board.width, _MIN_WIDTH)))


def _usable(board: Board, boards: Mapping[str, Board], is_home: bool) -> Board:
    """The board without the cells that would lead nowhere."""

    def leads(cell: Cell) -> bool:
        targets = (step.value for step in cell.steps if step.kind == "link")
        return all(name in boards for name in targets) and not (is_home and cell.name == BACK)

    rows = (tuple(filter(leads, row)) for row in board.rows)
    return replace(board, rows=tuple(row for row in rows if row))
