"""Loads and saves boards: the built-in ones and the family's own."""

from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from appliance.config.explain import suggest
from appliance.config.settings import Settings
from appliance.config.text import MAX_TOML_BYTES, read_text, read_toml
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.language.alphabet import BY_CODE, Language
from appliance.language.board import CONTROLS, Board
from appliance.language.line import LineFormatter
from appliance.language.links import joined
from appliance.store.board_format import (
    ANSWERS,
    BoardFault,
    Vocabulary,
    board_name,
    board_text,
    gist,
    parse_board,
)
from appliance.store.board_history import BoardHistory
from appliance.store.lexicon import builtin

MAX_BOARDS = 300
Report = Callable[[str], None]


def load_boards(settings: Settings, report: Report | None = None) -> dict[str, Board]:
    """Every board by name, the home board first. A file replaces the built-in of its name.

    A fault is raised or, given `report`, told to it while the sound boards carry on.
    """
    faults: list[str] = []
    files: dict[str, Path] = {}
    try:
        files = board_files(settings)
    except ApplianceError as error:
        faults.append(str(error))
    known = vocabulary(settings, files)
    boards = {name: parse_board(name, t, known) for name, t in builtin_boards(settings).items()}
    for name, path in files.items():
        try:
            boards[name] = read_board(name, path, known)
        except ApplianceError as error:
            faults.append(str(error))
    home = board_name(settings.boards.home)
    if home not in known.boards:
        cause = _('there is no board "{name}".', name=home)
        faults.append(f"boards.home: {cause}{suggest(home, boards)}")
    if faults and not report:
        raise ApplianceError("\n".join(faults))
    if faults and report:
        report("\n".join(faults))
    return joined(boards, home if home in boards else "letters", known.labels)


def board_texts(settings: Settings, report: Report | None = None) -> list[str]:
    """Every text that the boards can type, completions aside, as it would reach the host."""
    formatter = LineFormatter(language_of(settings), settings.boards.letter_case)
    cells = (cell for board in load_boards(settings, report).values() for cell in board.steps)
    texts = (cell.value for cell in cells if cell.kind in ("letter", "phrase"))
    return sorted({formatter.cased(before, text) for text in texts for before in ("", "a ")})


def save_boards(settings: Settings, tables: Mapping[str, Any], replace: bool) -> list[Path]:
    """Write boards into the family's folder: all of them, or none if one is at fault."""
    paths = check_boards(settings, tables, replace)
    texts = (board_text(table).encode() for table in tables.values())
    history_of(settings).write({path.name: text for path, text in zip(paths, texts, strict=True)})
    return paths


def check_boards(settings: Settings, tables: Mapping[str, Any], replace: bool) -> list[Path]:
    """The files that `save_boards` would write. Raises what it would."""
    folder = boards_folder(settings)
    files = board_files(settings) if folder.exists() else {}
    known = vocabulary(settings, [*files, *tables])
    check_room(settings, {*files, *tables})
    for name, table in tables.items():
        if name in files and not replace:
            raise ApplianceError(f"{files[name]} is there already. Add --replace to overwrite it.")
        try:
            parse_board(name, table, known)
        except BoardFault as fault:
            raise ApplianceError(_('Board "{name}": {fault}', name=name, fault=fault)) from None
    return [files.get(name, folder / f"{name}.toml") for name in tables]


def check_room(settings: Settings, names: Collection[str]) -> None:
    if len(names) > MAX_BOARDS:
        cause = _("that would pass the limit of {n} boards.", n=MAX_BOARDS)
        raise ApplianceError(f"{boards_folder(settings)}: {cause}")


def history_of(settings: Settings) -> BoardHistory:
    return BoardHistory(boards_folder(settings), settings.daemon.state_path)


def language_of(settings: Settings) -> Language:
    """The language of the boards, which is English when prediction is off."""
    return BY_CODE.get(settings.speller.language, BY_CODE["en"])


def builtin_boards(settings: Settings) -> dict[str, Any]:
    return dict(builtin(language_of(settings).code)["boards"])


def boards_folder(settings: Settings) -> Path:
    return settings.daemon.state_path / settings.boards.folder.expanduser()


def board_files(settings: Settings) -> dict[str, Path]:
    folder = boards_folder(settings)
    try:
        return _by_name(sorted(folder.iterdir()))
    except OSError as error:
        usual = settings.boards.folder == type(settings.boards)().folder
        if isinstance(error, FileNotFoundError) and usual:
            return {}
        cause = _("the boards cannot be read: {reason}.", reason=reason(error))
        raise ApplianceError(f"{folder}: {cause}") from None


def vocabulary(settings: Settings, own_boards: Iterable[str]) -> Vocabulary:
    language = language_of(settings)
    names = {*builtin_boards(settings), *own_boards}
    labels = builtin(language.code)["labels"]
    needs = (cell for cell in _builtin_cells("needs") if isinstance(cell, dict))
    urgent = {gist(cell["text"]) for cell in needs if cell.get("urgent")}
    answers = {gist(cell) for cell in _builtin_cells(ANSWERS) if cell not in CONTROLS}
    return Vocabulary(language, labels, names, settings.commands.keys(), urgent, answers)


def _builtin_cells(board: str) -> list[Any]:
    """Those of every language: a family's board need not be in the language of the box."""
    rows = (row for code in BY_CODE for row in builtin(code)["boards"][board]["rows"])
    return [cell for row in rows for cell in row]


def _by_name(paths: Iterable[Path]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for path in paths:
        # Notepad adds .txt unasked, and a Mac leaves a hidden ._ twin beside each file.
        name = path.name.lower().removesuffix(".txt")
        if not name.endswith(".toml") or name.startswith((".", "~$")):
            continue
        if (other := files.setdefault(board_name(name), path)) != path:
            cause = _("{file} has the same name. Remove one of them.", file=other.name)
            raise ApplianceError(f"{path}: {cause}")
        if len(files) > MAX_BOARDS:
            cause = _("more than the limit of {n} boards.", n=MAX_BOARDS)
            raise ApplianceError(f"{path.parent}: {cause}")
    return files


def read_board(name: str, path: Path, known: Vocabulary) -> Board:
    try:
        return parse_board(name, read_toml(path), known)
    except BoardFault as fault:
        lines = read_text(path, MAX_TOML_BYTES).split("\n")
        raise ApplianceError(f"{_where(path, lines, fault.near)}: {fault}") from None


def _where(path: Path, lines: list[str], near: str) -> str:
    """The location of the last line that contains `near`, as the parser keeps no positions."""
    for piece in (f'"{near}"', near):
        for number, line in reversed(list(enumerate(lines, start=1))):
            if piece in line and not line.lstrip().startswith("#"):
                return _("{file}, line {n}", file=path, n=number)
    return str(path)
