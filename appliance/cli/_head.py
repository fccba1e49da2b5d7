"""The head from above, in characters."""

import math
from collections.abc import Mapping

from rich.text import Text

from appliance.dsp.montage import place

_COLUMNS, _ROWS = 61, 23
_STYLES = {"good": "black on green", "mains": "black on yellow", "unknown": "dim"}


def head_map(contacts: Mapping[str, str]) -> Text:
    """A bad electrode is marked with ! as well as with colour. A list of all of them follows."""
    grid = [[Text(" ") for _ in range(_COLUMNS)] for _ in range(_ROWS)]

    def put(x: float, y: float, label: str, style: str) -> None:
        row, middle = round(_ROWS // 2 + 8 * y), round(_COLUMNS // 2 + 21 * x)
        for column, character in enumerate(label, middle - len(label) // 2):
            grid[row][column] = Text(character, style)

    for degrees in range(0, 360, 6):
        put(1.25 * math.sin(math.radians(degrees)), 1.25 * math.cos(math.radians(degrees)), ".", "")
    put(0, -1.37, "nose", "dim")
    for name, contact in contacts.items():
        if where := place(name):
            mark = "" if contact in ("good", "unknown") else "!"
            put(*where, name + mark, _STYLES.get(contact, "white on red"))
    listed = Text(", ".join(f"{name} {contact}" for name, contact in contacts.items()) + "\n")
    return Text("\n").join([*(Text().join(row) for row in grid), listed])
