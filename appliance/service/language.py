"""The composer's link to all that is slow: the disk, and the neural language model."""

from collections.abc import Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

import structlog

from appliance.config import Settings
from appliance.drivers.language_model import ModelProcess
from appliance.effects import Effect
from appliance.i18n import _
from appliance.language.finding import are_fixed_cells, find_cell
from appliance.language.message import Message
from appliance.language.own import OwnWords
from appliance.modes.mode import LanguageResources
from appliance.service.ports import Inline
from appliance.service.prediction import OpenModel, Prediction
from appliance.store.language_sync import Changes, LanguageSync

SYNC_EVERY_S = 1.0

log = structlog.get_logger()


class LanguageService:
    """Only making and closing it wait. `inline` asks the model at once, for a simulated clock."""

    def __init__(
        self,
        settings: Settings,
        resources: LanguageResources,
        writer: Executor,
        inline: bool = False,
        open_model: OpenModel = ModelProcess,
    ) -> None:
        self._composer, self._writer = resources.composer(), writer
        self._thread = Inline() if inline else ThreadPoolExecutor(1, "language")
        self._prediction = Prediction(settings, self._composer, self._thread, open_model)
        self._files = LanguageSync(settings, self._prediction.folder)
        self._job: Future[Changes] | None = None
        self._sync_s, self._is_sync_wanted = 0.0, False
        self._faults: tuple[str, ...] = ()
        self._unsaved_words: OwnWords | None = None
        message, self._lost = self._files.restore()
        self._saved: Message | None = message
        self._adopt(self._files.sync(None, None))
        self._composer.restore(message)

    @property
    def settled(self) -> bool:
        """Whether the offers are final, and the disk has been tried with all that has changed."""
        return self._composer.settled and not (self._job or self._has_news)

    def tick(self, now: float, is_connected: bool = True) -> None:
        """`is_connected` is whether the outputs can take keystrokes."""
        self._composer.set_connected(is_connected)
        self._collect()
        if not self._job and (self._has_news or now >= self._sync_s):
            self._sync_s, self._job = now + SYNC_EVERY_S, self._submit()
            self._collect()
        self._prediction.tick(now)

    def find(self, cells: Sequence[str]) -> Future[None]:
        """Check that the cells can be chosen in turn, or fail with ApplianceError. None is."""
        composer = self._composer
        if are_fixed_cells(composer.boards, composer.trail, cells):
            return Inline().submit(lambda: None)
        return self._prediction.rehearse(cells)

    def choose(self, cell: str) -> list[Effect]:
        """Select a cell by its name or label. Raises ApplianceError if the board has none.

        With "" it only has the files looked at now, and not within a second.
        """
        composer = self._composer
        if not cell:
            self._is_sync_wanted = True
            return []
        return composer.select(find_cell(composer.board, cell, composer.language).name)

    def advice(self) -> list[str]:
        """A sentence for each fault."""
        return [*filter(None, [self._lost]), *self._faults, *self._prediction.advice()]

    def status(self) -> dict[str, Any]:
        """Keys for `bci status --json`."""
        return {"language_model": self._prediction.status()}

    def state(self) -> dict[str, Any]:
        """What `bci choose` prints. It holds the person's words."""
        board, message = self._composer.board, self._composer.message
        return {
            "board": board.name.lstrip("/"),
            "cells": [cell.label for cell in board.cells],
            "offers": [cell.label for cell in board.cells if cell.kind == "word" and cell.label],
            "message": message.line.text,
            "said": list(message.spoken.lately),
        }

    def close(self) -> None:
        if self._job:
            self._job.exception()
            self._collect()
        self._submit().exception()
        self._prediction.close()
        self._thread.shutdown()

    @property
    def _has_news(self) -> bool:
        is_changed = self._saved is not None and self._saved != self._composer.message
        return is_changed or self._is_sync_wanted

    def _submit(self) -> Future[Changes]:
        message, learned = self._composer.message, self._composer.take_learned()
        if unsaved := self._unsaved_words:
            unsaved.add(learned or OwnWords(unsaved.language))
        news = message if message != self._saved else None
        self._lost = "" if news and news.line.text else self._lost
        self._saved, self._unsaved_words, self._is_sync_wanted = message, None, False
        return self._writer.submit(self._files.sync, news, unsaved or learned)

    def _collect(self) -> None:
        if (job := self._job) and job.done():
            self._job = None
            if error := job.exception():
                fault = _("The boards' files cannot be kept up: {why}.", why=type(error).__name__)
                self._adopt(Changes(is_message_unsaved=True, faults=(fault,)))
            else:
                self._adopt(job.result())

    def _adopt(self, changes: Changes) -> None:
        if set(changes.faults) - set(self._faults):  # a fault may quote a board
            log.warning(
                "A file of the boards, the words or the message has a fault: see bci status."
            )
        self._faults, self._unsaved_words = changes.faults, changes.unsaved_words
        if changes.is_message_unsaved:
            self._saved = None  # It is tried again with the next look at the files.
        if changes.has_model is not None:
            self._prediction.take_up(changes.has_model)
        if changes.boards and changes.boards != self._composer.boards:
            self._composer.set_boards(changes.boards)
        if changes.words:
            self._composer.set_own_words(changes.words)
