"""Names for cells: short, free of white space, and never that of a control by accident."""

import re
from collections.abc import Collection
from itertools import count

from appliance.effects import HELP, WAKE
from appliance.language.board import CONTROLS, LATER_CONTROLS, Cell

MAX_NAME = 20


def control_cell(name: str, label: str) -> Cell:
    return Cell(name, label, "help" if name == HELP else "control")


def unique_name(words: str, taken: Collection[str]) -> str:
    """A cell name: `Thank you!` gives THANK-YOU. Never one character, which would be a letter."""
    stem = "-".join(re.findall(r"[^\W_]+", words.upper()))[: MAX_NAME - 4].rstrip("-") or "CELL"
    names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    return next(name for name in names if name not in taken and not is_reserved(name))


def is_reserved(name: str) -> bool:
    controls = {*CONTROLS, WAKE} - {*LATER_CONTROLS}
    return len(name) == 1 or name in controls or bool(re.fullmatch(r"WORD\d+", name))
