"""Saves the message and the learned words, and reads what others have changed on the disk."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from appliance.config import Settings
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.language.board import Board
from appliance.language.message import Message
from appliance.language.own import OwnWords
from appliance.store.board_history import is_being_written
from appliance.store.boards import board_files, boards_folder, language_of, load_boards
from appliance.store.message import MessageFile
from appliance.store.words import load_words, save_words, words_path

Stamp = list[tuple[str, int, int, int]]


@dataclass
class Changes:
    """What one `sync` found. None stands for no change."""

    boards: dict[str, Board] | None = None
    words: OwnWords | None = None
    has_model: bool | None = None
    unsaved_words: OwnWords | None = None
    is_message_unsaved: bool = False
    faults: tuple[str, ...] = ()


class LanguageSync:
    """Every method waits for the disk. Make it just after the composer has been opened."""

    def __init__(self, settings: Settings, model_folder: Path | None) -> None:
        self._settings, self._state = settings, settings.daemon.state_path
        self._message_file = MessageFile(self._state)
        self._words_path = words_path(self._state, language_of(settings).code)
        self._model_folder = model_folder
        self._words_stamp = _stamp([self._words_path])
        self._boards_stamp = self._stamp_boards()
        self._model_stamp: Stamp = []
        self._board_fault = self._load_boards()[1]

    def restore(self) -> tuple[Message, str]:
        """The saved message, and a sentence if it is lost. With saving off, it is erased."""
        try:
            if self._settings.boards.save_message:
                return self._message_file.load(), ""
            self._message_file.remove()
        except ApplianceError as error:
            with suppress(OSError):
                self._message_file.set_aside()
            return Message(), _("The last message could not be brought back. {why}", why=error)
        except OSError as error:
            return Message(), _("The saved message could not be erased: {why}.", why=reason(error))
        return Message(), ""

    def sync(self, message: Message | None, learned: OwnWords | None) -> Changes:
        """Save what is given, and then look for changes."""
        changes, faults = Changes(), []
        try:
            if message and self._settings.boards.save_message:
                self._message_file.save(message)
        except OSError as error:
            changes.is_message_unsaved = True
            faults.append(
                _("The message cannot be saved: {why}. Check the disk.", why=reason(error))
            )
        try:
            self._sync_words(learned, changes)
        except OSError as error:
            changes.unsaved_words = learned
            faults.append(_("New words cannot be saved: {why}. Check the disk.", why=reason(error)))
        stamp = self._stamp_boards()
        if stamp != self._boards_stamp and not is_being_written(boards_folder(self._settings)):
            self._boards_stamp = stamp
            changes.boards, self._board_fault = self._load_boards()
        if (stamp := self._stamp_model()) != self._model_stamp:
            self._model_stamp, changes.has_model = stamp, bool(stamp)
        changes.faults = tuple(filter(None, [*faults, self._board_fault]))
        return changes

    def _sync_words(self, learned: OwnWords | None, changes: Changes) -> None:
        is_changed = _stamp([self._words_path]) != self._words_stamp
        if learned:
            save_words(self._state, learned)
        if learned or is_changed:
            self._words_stamp = _stamp([self._words_path])
        if is_changed:
            with suppress(ApplianceError, OSError):  # The next save sets such a file aside.
                changes.words = load_words(self._state, language_of(self._settings).code)

    def _load_boards(self) -> tuple[dict[str, Board] | None, str]:
        try:
            return load_boards(self._settings), ""
        except (ApplianceError, OSError) as error:
            first = reason(error).partition("\n")[0]
            return None, _(
                "{fault} No change to the boards is taken up until that is mended.", fault=first
            )

    def _stamp_boards(self) -> Stamp:
        try:
            return _stamp(board_files(self._settings).values())
        except ApplianceError as error:
            return [(str(error), 0, 0, 0)]

    def _stamp_model(self) -> Stamp:
        return _stamp([self._model_folder] if self._model_folder else [])


def _stamp(paths: Iterable[Path]) -> Stamp:
    """What tells that any of these files has changed, come or gone."""
    stamp = []
    for path in paths:
        with suppress(OSError):
            stat = path.stat()
            stamp.append((path.name, stat.st_ino, stat.st_size, stat.st_ctime_ns))
    return stamp
