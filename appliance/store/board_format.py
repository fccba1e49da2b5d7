"""Parses a board from a TOML table, and writes such a table as text."""

import json
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from appliance.config.explain import suggest
from appliance.effects import HELP
from appliance.keyboard.keys import parse_chord
from appliance.language.alphabet import Language, unaccented
from appliance.language.board import CONTROLS, DEL, LATER_CONTROLS, SPACE, Board, Cell
from appliance.language.naming import control_cell, is_reserved, unique_name

ANSWERS = "answers"  # Every remark on the board of this name is an answer.
MAX_CELLS = 144
MAX_ACROSS = 16
MAX_LABEL = 80
MAX_TEXT = 500
_SWITCHES = ("stay", "completions")
_ACTIONS = ("text", "spell", "board", "key", "command", "control")
# Word processors put these in for the plain marks, and keyboards cannot type them.
_PLAIN = str.maketrans(
    {"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "–": "-", "—": "-", "…": "..."}
    | {"\u00a0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""}
)


class BoardFault(Exception):
    """An error in a board, with a piece of its text to find the line by."""

    def __init__(self, cause: str, near: object) -> None:
        super().__init__(cause)
        self.near = str(near)


@dataclass(frozen=True)
class Vocabulary:
    """The language, boards and commands that a board may refer to."""

    language: Language
    labels: Mapping[str, str]
    """The language's word for each control, and for the space."""
    boards: Collection[str]
    commands: Collection[str]
    urgent: Collection[str] = ()
    """The `gist` of each phrase that is urgent unless its cell says otherwise."""
    answers: Collection[str] = ()
    """The `gist` of each phrase that is an answer on any board."""


def board_name(written: str) -> str:
    """A board's canonical name, so that file names and links match in any letter case."""
    return unicodedata.normalize("NFC", written).strip().lower().removesuffix(".toml")


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def gist(phrase: str) -> str:
    """A phrase's bare letters, so that capitals, accents and marks do not tell two apart."""
    return "".join(unaccented(c) for c in phrase.casefold() if c.isalpha())


def parse_board(name: str, table: Mapping[str, Any], known: Vocabulary) -> Board:
    table = _checked_keys(table, ("title", "rows", *_SWITCHES))
    for key in _SWITCHES:
        if not isinstance(table.get(key, False), bool):
            raise BoardFault(f"{key} should be true or false, without quotes.", key)
    cells: dict[str, Cell] = {}
    rows = []
    for row in _rows(table.get("rows")):
        for entry in row:
            cell = _cell(entry, known, cells)
            if cell.name in cells:
                raise BoardFault(f'"{cell.name}" is on this board twice.', _near(entry))
            is_answer = name == ANSWERS or gist(cell.value) in known.answers
            cells[cell.name] = replace(cell, answer=is_answer and cell.is_remark)
        rows.append(tuple(cells.values())[-len(row) :])
    title = _label(table.get("title", "")) or name
    return Board(name, tuple(rows), title, *(table.get(key, False) for key in _SWITCHES))


def board_text(table: Mapping[str, Any]) -> str:
    """A board's table as a file to edit, one row to a line."""
    head = [f"{key} = {_toml(value)}" for key, value in table.items() if key != "rows"]
    return "\n".join([*head, "rows = [", *(f"  {_toml(row)}," for row in table["rows"]), "]", ""])


def _toml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(item)}' for key, item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)


def _rows(rows: Any) -> list[list[Any]]:
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise BoardFault('a board needs a list of rows: rows = [["Yes", "No"], ["Maybe"]]', "rows")
    filled = [row for row in rows if row]
    if not filled:
        raise BoardFault("the board has no cells.", "rows")
    if sum(map(len, filled)) > MAX_CELLS or max(len(filled), *map(len, filled)) > MAX_ACROSS:
        limit = f"{MAX_CELLS} cells, and {MAX_ACROSS} across or down"
        raise BoardFault(f"a board holds at most {limit}. Split it in two.", "rows")
    return filled


def _cell(entry: Any, known: Vocabulary, taken: Collection[str]) -> Cell:
    written = entry if isinstance(entry, dict) else _short(entry)
    table = _checked_keys(written, ("label", "urgent", *_ACTIONS))
    urgent = table.pop("urgent", None)
    if not isinstance(urgent, bool | None):
        raise BoardFault("urgent should be true or false, without quotes.", urgent)
    cell = _acting_cell(table, known, taken)
    if urgent is None:
        texts = (cell.value, cell.label) if cell.kind == "phrase" else ()
        urgent = any(gist(text) in known.urgent for text in texts)
    return replace(cell, urgent=urgent)


def _acting_cell(table: Mapping[str, Any], known: Vocabulary, taken: Collection[str]) -> Cell:
    actions = [key for key in _ACTIONS if key in table]
    if len(actions) > 1 or not table:
        cause = (
            f"a cell does one of {', '.join(_ACTIONS)}; this has {' and '.join(actions) or 'none'}."
        )
        raise BoardFault(cause, _near(table) or "{")
    action = actions[0] if actions else "text"
    value = _text(table.get(action, table.get("label")))
    label = _label(table.get("label", ""))
    if action == "text":
        return _text_cell(value, label, known, taken)
    if action == "spell":
        cell = _text_cell(value, label, known, taken)
        return replace(cell, kind="letter", value=known.language.lower(value), spells=True)
    if action == "control":
        name = _one_of(value.strip().upper(), CONTROLS, "control", value)
        return control_cell(name, label or known.labels.get(name, name))
    if action == "board":
        board = _one_of(board_name(value), known.boards, "board", value)
        return Cell(unique_name(board, taken), label or value, "link", board)
    if action == "command":
        return _command_cell(value, label, known)
    try:
        parse_chord(value)
    except ValueError as error:
        raise BoardFault(f"{error}.", value) from None
    return Cell(unique_name(f"key {value}", taken), label or value, "key", value)


def _short(entry: Any) -> dict[str, str]:
    """The table that a cell written as bare text stands for."""
    text = _text(entry)
    word = text.strip()
    if word in CONTROLS or word.upper() in (HELP, DEL):
        return {"control": word}
    if word.upper() in CONTROLS and word.upper() not in LATER_CONTROLS:
        choice = f'"{word.upper()}" for the control, or {{ text = "{word}" }} for the word'
        raise BoardFault(f'"{word}" could mean two things. Write {choice}.', word)
    return {"text": " " if word == SPACE else word or text}


def _text_cell(text: str, label: str, known: Vocabulary, taken: Collection[str]) -> Cell:
    if len(text) > 1:
        if not text.strip():
            raise BoardFault('a cell is blank. Write "_" for the space.', f'"{text}"')
        shown = label or _label(text if len(text) <= MAX_LABEL else f"{text[: MAX_LABEL - 3]}...")
        return Cell(unique_name(shown, taken), shown, "phrase", text.strip(" "))
    capital = known.language.upper(text)
    spelled_out = {" ": SPACE, SPACE: "UNDERSCORE", "\n": "NEWLINE", "\t": "TAB"}
    name = spelled_out.get(text, capital if capital.isprintable() else f"U+{ord(text):04X}")
    shown = known.labels[SPACE] if text == " " else capital.strip() or name
    return Cell(name, label or shown, "letter", known.language.lower(text))


def _command_cell(value: str, label: str, known: Vocabulary) -> Cell:
    name = _one_of(value, known.commands, "[commands] entry", value)
    if is_reserved(name) or not re.fullmatch(r"\S{1,32}", name) or not name.isprintable():
        raise BoardFault(f'a cell cannot be named "{name}". Give the command another name.', value)
    return Cell(name, label or name, "command")


def _text(value: Any) -> str:
    if type(value) is int:
        return str(value)
    if not isinstance(value, str):
        raise BoardFault(f"{value} should be text in quotes.", value)
    text = plain(value)
    if not text or len(text) > MAX_TEXT:
        raise BoardFault(f"a cell's text needs 1 to {MAX_TEXT} characters.", value[:30] or '""')
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\t" for c in text):
        raise BoardFault(r"text has a control character. Write a backslash as \\.", value[:3])
    return text


def _label(value: Any) -> str:
    label = " ".join(_text(value).split()) if value != "" else ""
    if len(label) > MAX_LABEL:
        raise BoardFault(f"a label has at most {MAX_LABEL} characters.", label[:30])
    return label


def _one_of(name: str, choices: Collection[str], what: str, written: str) -> str:
    if name not in choices:
        raise BoardFault(f'there is no {what} "{written}".{suggest(name, choices)}', written)
    return name


def _checked_keys(table: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    checked = {_one_of(key.lower(), keys, "key", key): value for key, value in table.items()}
    if len(checked) < len(table):
        raise BoardFault("a key is given twice, in different letter case.", next(iter(table)))
    return checked


def _near(entry: Any) -> str:
    return str(next(iter(entry.values()), "") if isinstance(entry, dict) else entry)
