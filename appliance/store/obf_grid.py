"""Where an Open Board Format board's buttons stand, and how they fit on boards of our own."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from appliance.store.board_format import GAP, MAX_ACROSS, MAX_CELLS

Rows = list[list[Any]]
_ACROSS = 6  # for a board that has no grid


def places(document: Mapping[str, Any]) -> Rows:
    """The button at each place, or None, in rows of one length."""
    # Ids should be text, but some programs write numbers.
    buttons = {str(button["id"]): button for button in document["buttons"]}
    grid = document.get("grid") or {}
    rows: Rows = [[buttons.get(str(i)) for i in row or ()] for row in grid.get("order") or ()]
    if not any(map(any, rows)):
        rows = _by_position(document["buttons"]) or in_grid(document["buttons"])
    return padded(rows, None)


def in_grid(items: Sequence[Any]) -> Rows:
    return [list(items[i : i + _ACROSS]) for i in range(0, len(items), _ACROSS)]


def padded(rows: Rows, filler: Any) -> Rows:
    width = max(map(len, rows), default=0)
    return [row + [filler] * (width - len(row)) for row in rows]


def split(rows: Rows) -> list[Rows]:
    """The parts of a grid that is too large for one board. Each has room for a row of links."""
    width = max(map(len, rows))
    if width > MAX_ACROSS:
        width = -(-width // -(-width // MAX_ACROSS))
    height = min(MAX_ACROSS - 1, (MAX_CELLS - 2) // width)
    parts = [
        [row[left : left + width] for row in rows[top : top + height]]
        for top in range(0, len(rows), height)
        for left in range(0, max(map(len, rows)), width)
    ]
    return [part for part in parts if any(cell != GAP for row in part for cell in row)] or [[]]


def _by_position(buttons: Sequence[Mapping[str, Any]]) -> Rows:
    """Rows for buttons that are placed by `left` and `top`, as fractions of the board."""
    if not all(type(b.get(key)) in (int, float) for b in buttons for key in ("left", "top")):
        return []
    ordered = sorted(buttons, key=lambda button: (round(button["top"], 1), button["left"]))
    return [list(row) for _top, row in groupby(ordered, lambda button: round(button["top"], 1))]
