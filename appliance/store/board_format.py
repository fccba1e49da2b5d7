"""Parses a board from a TOML table, and writes such a table as text."""

import json
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from appliance.config.explain import suggest
from appliance.effects import HELP
from appliance.i18n import N_, _
from appliance.keyboard.keys import parse_chord
from appliance.language.alphabet import Language, unaccented
from appliance.language.board import BACK, CONTROLS, DEL, LATER_CONTROLS, SPACE, Board, Cell
from appliance.language.naming import control_cell, is_reserved, unique_name
from appliance.store.colours import parse_colour

ANSWERS = "answers"  # Every remark on the board of this name is an answer.
MAX_CELLS = 144
MAX_ACROSS = 16
MAX_LABEL = 80
MAX_TEXT = 500
MAX_STEPS = 12
GAP = {"gap": True}
_SWITCHES = ("stay", "completions")
_ACTIONS = ("text", "spell", "board", "key", "command", "control", "do")
_STEPS_EXAMPLE = 'do = ["I want", { board = "food" }]'
_LOOKS = ("picture", "colour", "color")
_UNCOUNTED = (DEL, BACK, HELP)  # So that a full grid has room for them.
PICTURE_NAME = r"\w[\w-]{0,63}\.(png|jpg|webp|svg)"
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


def shortened(text: str) -> str:
    """`text` at no more than the length of a label."""
    return text if len(text) <= MAX_LABEL else f"{text[: MAX_LABEL - 3]}..."


def gist(phrase: str) -> str:
    """A phrase's bare letters, so that capitals, accents and marks do not tell two apart."""
    return "".join(unaccented(c) for c in phrase.casefold() if c.isalpha())


def parse_board(name: str, table: Mapping[str, Any], known: Vocabulary) -> Board:
    table = _checked_keys(table, ("title", "rows", *_SWITCHES))
    switches = [_switch(table, key) or False for key in _SWITCHES]
    cells: dict[str, Cell] = {}
    rows = []
    for row in _rows(table.get("rows")):
        for entry in row:
            cell = parse_cell(entry, known, cells)
            if cell.name in cells:
                cause = _('"{cell}" is on this board twice.', cell=cell.name)
                raise BoardFault(cause, _near(entry))
            cells[cell.name] = replace(cell, answer=cell.is_remark) if name == ANSWERS else cell
        rows.append(tuple(cells.values())[-len(row) :])
    return Board(name, tuple(rows), _label(table.get("title", "")) or name, *switches)


def parse_cell(entry: Any, known: Vocabulary, taken: Collection[str]) -> Cell:
    """The cell that an entry of a row stands for. `taken` has the names of those before it."""
    table = cell_table(entry)
    if _switch(table, "gap"):
        if len(table) > 1:
            raise BoardFault(_("a gap holds nothing else: {example}", example=as_toml(GAP)), "gap")
        return Cell(f"GAP_{len(taken) + 1}", "", "gap")
    acting = {key: value for key, value in table.items() if key in ("label", *_ACTIONS)}
    cell, urgent = _acting_cell(acting, known, taken), _switch(table, "urgent")
    if urgent is None:
        texts = [step.value for step in cell.steps if step.kind == "phrase"]
        urgent = bool(texts) and any(gist(text) in known.urgent for text in (*texts, cell.label))
    return replace(
        cell,
        urgent=urgent,
        answer=cell.is_remark and gist(cell.value) in known.answers,
        picture=_picture(table.get("picture", "")),
        colour=_colour(table.get("colour", table.get("color", ""))),
    )


def cell_table(entry: Any) -> dict[str, Any]:
    """An entry of a row in its long form, with its keys in small letters."""
    written = entry if isinstance(entry, dict) else _short(entry)
    return _checked_keys(written, ("label", "urgent", "gap", *_ACTIONS, *_LOOKS))


def is_too_large(rows: Sequence[Sequence[Any]]) -> bool:
    counted = [n for row in rows if (n := sum(entry not in _UNCOUNTED for entry in row))]
    return sum(counted) > MAX_CELLS or max([len(counted), *map(len, rows)]) > MAX_ACROSS


def board_text(table: Mapping[str, Any]) -> str:
    """A board's table as a file to edit, one row to a line."""
    head = [f"{key} = {as_toml(value)}" for key, value in table.items() if key != "rows"]
    return "\n".join([*head, "rows = [", *(f"  {as_toml(row)}," for row in table["rows"]), "]", ""])


def as_toml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(as_toml, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {as_toml(item)}' for key, item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)


def _rows(rows: Any) -> list[list[Any]]:
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        example = 'rows = [["Yes", "No"], ["Maybe"]]'
        raise BoardFault(_("a board needs a list of rows: {example}", example=example), "rows")
    filled = [row for row in rows if row]
    if not filled:
        raise BoardFault(_("the board has no cells."), "rows")
    if is_too_large(filled):
        cause = _(
            "a board holds at most {cells} cells, and {across} across or down. Split it in two.",
            cells=MAX_CELLS,
            across=MAX_ACROSS,
        )
        raise BoardFault(cause, "rows")
    return filled


def _switch(table: Mapping[str, Any], key: str) -> bool | None:
    if not isinstance(value := table.get(key), bool | None):
        raise BoardFault(_("{key} should be true or false, without quotes.", key=key), key)
    return value


def _acting_cell(table: Mapping[str, Any], known: Vocabulary, taken: Collection[str]) -> Cell:
    actions = [key for key in _ACTIONS if key in table]
    if not table:
        raise BoardFault(_("a cell needs a text. A gap is {example}.", example=as_toml(GAP)), "{")
    if len(actions) > 1:
        cause = _(
            "a cell does one thing, and this has {one} and {other}. List its steps: {example}",
            one=actions[0],
            other=actions[1],
            example=_STEPS_EXAMPLE,
        )
        raise BoardFault(cause, _near(table))
    if "do" in table:
        return _steps_cell(table["do"], _label(table.get("label", "")), known, taken)
    action = actions[0] if actions else "text"
    value = _text(table.get(action, table.get("label")))
    label = _label(table.get("label", ""))
    if action == "text":
        return _text_cell(value, label, known, taken)
    if action == "spell":
        cell = _text_cell(value, label, known, taken)
        return replace(cell, kind="letter", value=known.language.lower(value), spells=True)
    if action == "control":
        name = _one_of(value.strip().upper(), CONTROLS, N_('there is no control "{name}".'), value)
        return control_cell(name, label or known.labels.get(name, name))
    if action == "board":
        board = _one_of(board_name(value), known.boards, N_('there is no board "{name}".'), value)
        return Cell(unique_name(board, taken), label or value, "link", board)
    if action == "command":
        return _command_cell(value, label, known)
    try:
        parse_chord(value)
    except ValueError as error:
        raise BoardFault(f"{error}.", value) from None
    return Cell(unique_name(f"key {value}", taken), label or value, "key", value)


def _steps_cell(entries: Any, label: str, known: Vocabulary, taken: Collection[str]) -> Cell:
    tables = [cell_table(entry) for entry in entries] if isinstance(entries, list) else []
    if not 0 < len(tables) <= MAX_STEPS or any({"do", "gap"} & set(table) for table in tables):
        cause = _(
            "do needs a list of 1 to {most} steps: {example}",
            most=MAX_STEPS,
            example=_STEPS_EXAMPLE,
        )
        raise BoardFault(cause, "do")
    parts = tuple(parse_cell(table, known, ()) for table in tables)
    label = label or parts[0].label
    return Cell(unique_name(label, taken), label, "steps", parts=parts)


def _short(entry: Any) -> dict[str, str]:
    """The table that a cell written as bare text stands for."""
    text = _text(entry)
    word = text.strip()
    if word in CONTROLS or word.upper() in (HELP, DEL):
        return {"control": word}
    if word.upper() in CONTROLS and word.upper() not in LATER_CONTROLS:
        cause = _(
            '"{word}" could mean two things. Write "{name}" for the control, '
            "or {cell} for the word.",
            word=word,
            name=word.upper(),
            cell=as_toml({"text": word}),
        )
        raise BoardFault(cause, word)
    return {"text": " " if word == SPACE else word or text}


def _text_cell(text: str, label: str, known: Vocabulary, taken: Collection[str]) -> Cell:
    if len(text) > 1:
        if not text.strip():
            raise BoardFault(_('a cell is blank. Write "_" for the space.'), f'"{text}"')
        shown = label or _label(shortened(text))
        return Cell(unique_name(shown, taken), shown, "phrase", text.strip(" "))
    capital = known.language.upper(text)
    spelled_out = {" ": SPACE, SPACE: "UNDERSCORE", "\n": "NEWLINE", "\t": "TAB"}
    name = spelled_out.get(text, capital if capital.isprintable() else f"U+{ord(text):04X}")
    shown = known.labels[SPACE] if text == " " else capital.strip() or name
    return Cell(name, label or shown, "letter", known.language.lower(text))


def _command_cell(value: str, label: str, known: Vocabulary) -> Cell:
    name = _one_of(value, known.commands, N_('there is no [commands] entry "{name}".'), value)
    if is_reserved(name) or not re.fullmatch(r"\S{1,32}", name) or not name.isprintable():
        cause = _('a cell cannot be named "{name}". Give the command another name.', name=name)
        raise BoardFault(cause, value)
    return Cell(name, label or name, "command")


def _text(value: Any) -> str:
    if type(value) is int:
        return str(value)
    if not isinstance(value, str):
        raise BoardFault(_("{value} should be text in quotes.", value=value), value)
    text = plain(value)
    if not text or len(text) > MAX_TEXT:
        cause = _("a cell's text needs 1 to {most} characters.", most=MAX_TEXT)
        raise BoardFault(cause, value[:30] or '""')
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\t" for c in text):
        raise BoardFault(_("text has a control character. Write a backslash twice."), value[:3])
    return text


def _label(value: Any) -> str:
    label = " ".join(_text(value).split()) if value != "" else ""
    if len(label) > MAX_LABEL:
        raise BoardFault(_("a label has at most {most} characters.", most=MAX_LABEL), label[:30])
    return label


def _picture(value: Any) -> str:
    if value != "" and not (isinstance(value, str) and re.fullmatch(PICTURE_NAME, value, re.ASCII)):
        cause = _("picture should name a png, jpg, webp or svg file in the pictures folder.")
        raise BoardFault(cause, value)
    return str(value)


def _colour(value: Any) -> str:
    if value == "":
        return ""
    if not (colour := parse_colour(value)):
        raise BoardFault(_('"{value}" is no colour. Write one as "#ffcc00".', value=value), value)
    return colour


def _one_of(name: str, choices: Collection[str], unknown: str, written: str) -> str:
    if name not in choices:
        raise BoardFault(_(unknown, name=written) + suggest(name, choices), written)
    return name


def _checked_keys(table: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    unknown = N_('there is no key "{name}".')
    checked = {_one_of(key.lower(), keys, unknown, key): value for key, value in table.items()}
    if len(checked) < len(table):
        raise BoardFault(_("a key is given twice, in different letter case."), next(iter(table)))
    return checked


def _near(entry: Any) -> str:
    return str(next(iter(entry.values()), "") if isinstance(entry, dict) else entry)
