"""Boards and their cells."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from appliance.effects import HELP, RECALIBRATE, SLEEP

SPACE = "_"
DEL = "DEL"
BACK = "BACK"
SPEAK = "SPEAK"
CLEAR = "CLEAR"
# No phrase's name has an underscore, so these took no name from a board that was already in use.
DEL_WORD = "DEL_WORD"
SAY_AGAIN = "SAY_AGAIN"
SEND_AGAIN = "SEND_AGAIN"
MESSAGE_CONTROLS = (DEL_WORD, SAY_AGAIN, SEND_AGAIN)
GO_SLOWER = "GO_SLOWER"
GO_FASTER = "GO_FASTER"
SAY_LOUDER = "SAY_LOUDER"
SAY_SOFTER = "SAY_SOFTER"
ADJUSTMENTS = (GO_SLOWER, GO_FASTER, SAY_LOUDER, SAY_SOFTER)
LATER_CONTROLS = (*MESSAGE_CONTROLS, *ADJUSTMENTS)
"""Those that came after the first release, whose names a command may already have."""
CONTROLS = (DEL, BACK, SPEAK, CLEAR, HELP, SLEEP, RECALIBRATE, *LATER_CONTROLS)
EARLIER = "/earlier"  # The board that SAY_AGAIN opens. No file can have this name.

Kind = Literal[
    "letter", "word", "phrase", "said", "link", "key", "command", "control", "help", "steps", "gap"
]


@dataclass(frozen=True)
class Cell:
    name: str
    """The cell's id in recordings: short, without white space, and unique on its board."""
    label: str
    """The text shown to the person. It is plain text, whatever it contains."""
    kind: Kind = "letter"
    """The sort of cell. A letter is any one character, a word is a completion, and what is said
    is an earlier message. A gap only keeps the other cells in their places."""
    value: str = ""
    """The text that it types, the key that it presses, or the board that it opens."""
    urgent: bool = False
    """Whether it also rings for help."""
    answer: bool = False
    """Whether it is a reply such as Yes, which is no part of a sentence that it interrupts."""
    spells: bool = False
    """Whether it was written as part of a word, so that an ending such as S joins the last word."""
    parts: tuple["Cell", ...] = ()
    """What a cell of the kind `steps` does, in order."""
    picture: str = ""
    """The name of a file among the box's pictures."""
    colour: str = ""
    """As #rrggbb."""

    @property
    def steps(self) -> tuple["Cell", ...]:
        """The plain cells that selecting it amounts to."""
        return self.parts or (self,)

    @property
    def view(self) -> dict[str, str]:
        """What a scene needs to draw it."""
        looks = {"picture": self.picture, "colour": self.colour}
        shown = {key: value for key, value in looks.items() if value}
        return {"name": self.name, "label": self.label, "kind": self.steps[-1].kind, **shown}

    def is_control(self, name: str) -> bool:
        return (self.kind, self.name) == ("control", name)

    @property
    def is_remark(self) -> bool:
        """Whether it is a phrase that stands alone, as one that begins with a capital does."""
        first = next(filter(str.isalnum, self.value), "")
        return self.kind == "phrase" and len(self.value) > 1 and first.isupper()


@dataclass(frozen=True)
class Board:
    name: str
    rows: tuple[tuple[Cell, ...], ...]
    """The rows of cells, which may differ in length."""
    title: str = ""
    stay: bool = False
    """Whether it stays up after a choice, or gives way to the home board."""
    completions: bool = False
    """Whether words are offered above its rows."""

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(cell for row in self.rows for cell in row)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(cell.name for cell in self.cells)

    @cached_property
    def steps(self) -> tuple[Cell, ...]:
        """All that its cells can do."""
        return tuple(step for cell in self.cells for step in cell.steps)

    @cached_property
    def links(self) -> tuple[str, ...]:
        """The boards that it opens."""
        return tuple(step.value for step in self.steps if step.kind == "link")

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, name: str) -> Cell:
        return self.cells[self.names.index(name)]


def slot_name(index: int) -> str:
    """The cell name of a completion slot, whichever word is in it."""
    return f"WORD{index + 1}"


def in_rows(cells: list[Cell], width: int) -> tuple[tuple[Cell, ...], ...]:
    return tuple(tuple(cells[i : i + width]) for i in range(0, len(cells), width))
