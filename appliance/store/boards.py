"""The built-in boards and the family's own, read from disk."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from appliance.config.explain import suggest
from appliance.config.settings import Settings
from appliance.config.text import MAX_TOML_BYTES, read_text, read_toml
from appliance.errors import ApplianceError, reason
from appliance.language.alphabet import BY_CODE, Language
from appliance.language.board import Board
from appliance.language.line import Scribe
from appliance.language.links import joined
from appliance.store.board_format import BoardFault, Vocabulary, board_name, parse_board
from appliance.store.lexicon import BUILTIN

MAX_BOARDS = 300


def load_boards(settings: Settings) -> dict[str, Board]:
    """Every board by name, the home board first. A file replaces the built-in of its name."""
    language, files = language_of(settings), board_files(settings)
    tables = builtin_boards(language)
    labels = _builtin(language.code)["labels"]
    known = Vocabulary(language, labels, {*tables, *files}, settings.commands.keys())
    boards = {name: parse_board(name, table, known) for name, table in tables.items()}
    boards |= {name: _read_board(name, path, known) for name, path in files.items()}
    home = board_name(settings.boards.home)
    if home not in boards:
        raise ApplianceError(f'boards.home: there is no board "{home}".{suggest(home, boards)}')
    return joined(boards, home, labels)


def board_texts(settings: Settings) -> list[str]:
    """All that the boards can type, completions aside, as it would reach the host."""
    scribe = Scribe(language_of(settings), settings.boards.letter_case)
    cells = (cell for board in load_boards(settings).values() for cell in board.cells)
    texts = (cell.value for cell in cells if cell.kind in ("letter", "phrase"))
    return sorted({scribe.cased(before, text) for text in texts for before in ("", "a ")})


def language_of(settings: Settings) -> Language:
    """The language of the boards, which is English when prediction is off."""
    return BY_CODE.get(settings.speller.language, BY_CODE["en"])


def builtin_boards(language: Language) -> dict[str, Any]:
    return dict(_builtin(language.code)["boards"])


def boards_folder(settings: Settings) -> Path:
    return settings.daemon.state_path / settings.boards.folder.expanduser()


def board_files(settings: Settings) -> dict[str, Path]:
    folder = boards_folder(settings)
    try:
        return _by_name(sorted(folder.iterdir()))
    except OSError as error:
        if isinstance(error, FileNotFoundError) and not settings.boards.folder.is_absolute():
            return {}
        raise ApplianceError(f"{folder}: the boards cannot be read: {reason(error)}.") from None


def _by_name(paths: Iterable[Path]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for path in paths:
        # Notepad adds .txt unasked, and a Mac leaves a hidden ._ twin beside each file.
        name = path.name.lower().removesuffix(".txt")
        if not name.endswith(".toml") or name.startswith((".", "~$")):
            continue
        if (other := files.setdefault(board_name(name), path)) != path:
            raise ApplianceError(f"{path}: {other.name} has the same name. Remove one of them.")
        if len(files) > MAX_BOARDS:
            raise ApplianceError(f"{path.parent}: more than the limit of {MAX_BOARDS} boards.")
    return files


def _read_board(name: str, path: Path, known: Vocabulary) -> Board:
    try:
        return parse_board(name, read_toml(path), known)
    except BoardFault as fault:
        lines = read_text(path, MAX_TOML_BYTES).split("\n")
        raise ApplianceError(f"{path}{_where(lines, fault.near)}: {fault}") from None


def _where(lines: list[str], near: str) -> str:
    """The parser keeps no positions, so the last line that holds the text is named."""
    for piece in (f'"{near}"', near):
        for number, line in reversed(list(enumerate(lines, start=1))):
            if piece in line and not line.lstrip().startswith("#"):
                return f", line {number}"
    return ""


@cache
def _builtin(code: str) -> dict[str, Any]:
    return read_toml(BUILTIN / f"{code}.toml")
