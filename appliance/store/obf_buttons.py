"""Converts one board's Open Board Format buttons to cells of our own format."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from appliance.i18n import _
from appliance.language.alphabet import Language
from appliance.language.board import BACK, CLEAR, DEL, DEL_WORD, SPEAK
from appliance.store.board_format import plain, shortened
from appliance.store.colours import is_grey, parse_colour
from appliance.store.obz import OWN

Table = dict[str, Any]

ACTIONS = {
    DEL: ":backspace",
    DEL_WORD: ":deleteword",
    CLEAR: ":clear",
    SPEAK: ":speak",
    BACK: ":back",
}
"""The action by which other programs know each control that they have too."""
OWN_STEPS = ("text", "key", "command", "control")
"""What an action such as `:ext_bci_key:ctrl+c` can stand for."""
_CONTROLS = {action: name for name, action in ACTIONS.items()} | {":delete": DEL}
_ADDS_LABEL = ("add_vocalization", "add_to_vocalization")  # CoughDrop's, on a link
# Letters that are also common words in some language, and so no sign of a keyboard.
_WORDS = frozenset("aeiouyàéèôwzаивксуоя")
_SPACE_LABELS = ("space", "leerzeichen", "espacio", "espace", "boşluk", "فراغ", "مسافة", "␣")


@dataclass(frozen=True)
class Link:
    board: str
    title: str


@dataclass(frozen=True)
class Converted:
    cell: Table | None
    problems: tuple[str, ...] = ()
    """A sentence for each part of the button that the cell lacks."""


@dataclass(frozen=True)
class Buttons:
    document: Table
    language: Language
    home: Link
    find: Callable[[Mapping[str, Any]], Link | None]
    """The board that a `load_board` means, if it is in the file."""

    def convert(self, button: Table) -> Converted:
        if _is_true(button.get("hidden")):
            return Converted(None, (_("It is hidden."),))
        label = "" if self._is_id(button) else self.words(button.get("label"))
        found = [*self._steps(button, label)]
        problems = tuple(step for step in found if isinstance(step, str))
        if not (steps := [step for step in found if not isinstance(step, str)]):
            return Converted(None, problems or (_("It has no words."),))
        tables = [{"board": step.board} if isinstance(step, Link) else step for step in steps]
        cell = tables[0] if len(tables) == 1 else {"do": tables}
        label = shortened(label or (steps[0].title if isinstance(steps[0], Link) else ""))
        shown = {"label": label} if label and label not in cell.values() else {}
        urgent = button.get(f"{OWN}urgent")
        marks = {"urgent": urgent} if isinstance(urgent, bool) else {}
        return Converted(shown | cell | marks | _colour(button), problems)

    def words(self, written: Any) -> str:
        """A label in the box's language, if the board has translations."""
        text = str(written) if type(written) in (str, int, float) else ""
        translated = (strings[text] for strings in self._translations if text in strings)
        return tidy(str(next(translated, text)))

    def _steps(self, button: Table, label: str) -> Iterator[Table | Link | str]:
        """What the button does, in order. A sentence stands for what cannot be done."""
        actions, link = _actions(button), button.get("load_board")
        spoken = self.words(button.get("vocalization"))
        if not actions and re.fullmatch(r":[a-z]+|\+[^\W\d]+", spoken):
            actions, spoken = [spoken], ""
        if not actions and not link:
            yield from self._said(label, spoken or (" " if button.get("vocalization") else ""))
        elif set(actions) <= {":home", ":back"}:
            adds_label = any(key.endswith(_ADDS_LABEL) and _is_true(button[key]) for key in button)
            yield from self._said(label, spoken) if spoken or adds_label else ()
        for action in actions:
            yield self._action(action, label)
        if link:
            yield self.find(link) or _("It opens a board that is not in this file.")

    def _said(self, label: str, spoken: str) -> Iterator[Table]:
        text = spoken if spoken.strip() or label.casefold() in ("", *_SPACE_LABELS) else label
        if self._is_keyboard and (letter := next(filter(_is_letter, (label, text)), "")):
            yield {"text" if len(letter) == 1 else "spell": letter}
        elif self._is_keyboard and not spoken and label.casefold() in _SPACE_LABELS:
            yield {"text": " "}
        elif text := text or label:
            # One letter alone would join the next, but "I" and "a" are words here.
            yield {"text": f"{text} " if len(text) == 1 and text.isalpha() else text}

    def _action(self, action: str, label: str) -> Table | Link | str:
        kind, _colon, value = action.removeprefix(f":{OWN}").partition(":")
        if action.startswith(f":{OWN}") and kind in OWN_STEPS:
            return {kind: value}
        if action.startswith("+") and (letters := tidy(action[1:])):
            # A keyboard's S is labelled so, and the ending is labelled otherwise.
            is_key = len(letters) < 2 and label.casefold() in (letters.casefold(), "")
            return {"text" if is_key else "spell": letters}
        name = re.sub(r"[-_\s]", "", action.lower())
        if name in (":space", "+"):
            return {"text": " "}
        if name in _CONTROLS:
            return {"control": _CONTROLS[name]}
        if name == ":home":
            return self.home
        return _('The action "{action}" is not supported.', action=shortened(tidy(action)))

    def _is_id(self, button: Table) -> bool:
        """Whether the label is only an id such as 03, on a button that has a better name."""
        label = str(button.get("label"))
        has_name = _actions(button) or button.get("load_board") or button.get("vocalization")
        is_code = bool(re.search(r"[\d_]", label)) and label == str(button["id"])
        return is_code and bool(has_name or re.fullmatch(r"0\d+", label))

    @cached_property
    def _is_keyboard(self) -> bool:
        """Whether a button of one letter spells, or is a word."""
        buttons = [b for b in self.document["buttons"] if not (_actions(b) or b.get("load_board"))]
        texts = [[self.words(b.get(key)) for key in ("label", "vocalization")] for b in buttons]
        letters = {next(filter(_is_letter, pair), "").casefold() for pair in texts} - {""}
        others, is_most = letters - _WORDS, 2 * len(letters) >= len(buttons)
        is_likely = len(others) >= 2 or (is_most and (bool(others) or len(letters) >= 3))
        return is_likely and f"{OWN}stay" not in self.document  # Our own exports say which.

    @cached_property
    def _translations(self) -> list[Mapping[str, Any]]:
        strings = self.document.get("strings") or {}
        locales = [key for key in strings if re.split("[-_]", key)[0] == self.language.code]
        return [strings[key] for key in (*locales, self.document.get("locale")) if key in strings]


def tidy(text: str) -> str:
    """`text` on one line, without what a board file cannot hold."""
    kept = (c for c in plain(text) if c.isspace() or unicodedata.category(c) not in ("Cc", "Cs"))
    return " ".join("".join(kept).split())


def _actions(button: Table) -> list[str]:
    # `action` is the fallback for programs that take only one.
    written = button.get("actions") or button.get("action") or []
    return [str(one) for one in (written if isinstance(written, list) else [written]) if one]


def _is_letter(text: str) -> bool:
    """One letter, with any marks on it."""
    return text[:1].isalpha() and all(unicodedata.category(c)[0] == "M" for c in text[1:])


def _is_true(value: Any) -> bool:
    return str(value).lower() in ("true", "1")


def _colour(button: Table) -> Table:
    """Some sets code a word's kind in its border, on white."""
    ground, border = (parse_colour(button.get(f"{key}_color")) for key in ("background", "border"))
    colour = border if is_grey(ground) and not is_grey(border) else ground
    return {"colour": colour} if colour else {}
