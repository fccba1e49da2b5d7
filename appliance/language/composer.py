"""The state of typing: the current board, each cell's prior, and what selecting it does."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace

import numpy as np

from appliance.actions import Action, Pulse
from appliance.arrays import Vector
from appliance.config.boards import BoardSettings
from appliance.effects import HELP, RECALIBRATE, SLEEP, Effect, Press, Request, Speak, Urgent
from appliance.language.alphabet import MAX_WORD, Language
from appliance.language.board import (
    DEL,
    EARLIER,
    GO_FASTER,
    GO_SLOWER,
    SAY_LOUDER,
    SAY_SOFTER,
    Board,
    Cell,
    in_rows,
    slot_name,
)
from appliance.language.context import Context, NextTokens, context_of
from appliance.language.draft import Draft, Step
from appliance.language.line import Line, LineFormatter
from appliance.language.links import earlier_board
from appliance.language.message import Message
from appliance.language.offers import (
    Offers,
    even_prior,
    make_offers,
    spelling_prior,
    with_doubt,
    without_gaps,
)
from appliance.language.own import OwnWords
from appliance.language.predict import Predictor
from appliance.language.route import Trail, next_cell, trail_after
from appliance.language.spelling import Spelling
from appliance.language.writer import MessageWriter

SHOWN = 240  # characters
_REQUESTS = {
    HELP: Request.CALL,
    SLEEP: Request.SLEEP,
    RECALIBRATE: Request.RECALIBRATE,
    GO_SLOWER: Request.SLOWER,
    GO_FASTER: Request.FASTER,
    SAY_LOUDER: Request.LOUDER,
    SAY_SOFTER: Request.SOFTER,
}
_MAX_DOUBT = 0.4
_MAX_PASSED_OVER = 100
_CHOSEN_AGAIN = 0.3  # What is left of a cell's prior straight after it was deleted.


@dataclass(frozen=True)
class Setup:
    """What a composer keeps for its whole life."""

    language: Language
    settings: BoardSettings
    labels: Mapping[str, str]
    """The language's word for each control."""
    examples: Sequence[str] = ()
    """Everyday sentences, to predict from."""
    commands: Mapping[str, Action] = field(default_factory=dict)
    correct_words: bool = False


@dataclass(frozen=True)
class _LastSelection:
    """What the prior takes from the selection before."""

    doubt: float = 0.0
    linked: bool = False
    undone: str = ""


class Composer:
    """Turns selections into effects. `boards` has home first; no `predictor` means a flat prior."""

    def __init__(self, boards: Mapping[str, Board], predictor: Predictor | None, setup: Setup):
        self.predictor, self.language, self._setup = predictor, setup.language, setup
        self.revision = 0
        """Goes up whenever the board, its prior or the line may have changed."""
        self.expects_neural = False
        """Whether a neural model answers each `question`, so that the offers wait for it."""
        self.question: Context | None = None
        """The context for which the offers wait."""
        self._answer: tuple[Context, NextTokens | None] = ((), None)
        lexicon = predictor.lexicon if predictor and setup.settings.learn else None
        self._draft = Draft(setup.language, lexicon)
        formatter = LineFormatter(setup.language, setup.settings.letter_case)
        self._writer = MessageWriter(self._draft, formatter, setup.settings, predictor)
        self._last = _LastSelection()
        self._offers: Offers | None = None
        self.trail: Trail = ()
        self.set_boards(boards)

    @property
    def settled(self) -> bool:
        """False while the offers are still to come. No trial begins meanwhile."""
        return self.question is None

    @property
    def board(self) -> Board:
        """The board to show now, with its completions filled in."""
        return self._board

    @property
    def home(self) -> Board:
        """The first board, with no completions."""
        return self.boards[self.trail[0]]

    @property
    def line(self) -> str:
        """The end of what has been typed."""
        return self._draft.text[-SHOWN:]

    @property
    def space_owed(self) -> bool:
        """Whether the next letter will begin a new word, as it does after a completion."""
        return self._draft.step.line.gap

    @property
    def message(self) -> Message:
        return self._draft.message

    def prior(self) -> Vector:
        """The probability of each cell being wanted: (n_cells,)."""
        return self._prior.copy()

    def select(self, name: str, likelihoods: Vector | None = None) -> list[Effect]:
        """Choose a cell of `board`. `likelihoods` is the EEG's log-likelihood of each cell."""
        cell, doubt = self._board.cell(name), self._doubt(name, likelihoods)
        if cell.kind == "gap":
            return []
        text, trail = self._draft.text, self.trail
        self.trail = trail_after(trail, self._board, cell)
        effects, undone = self._carry_out(cell, likelihoods)
        if cell.urgent:
            if self._setup.settings.speak and not any(isinstance(e, Speak) for e in effects):
                effects += self._writer.say(cell.value if cell.kind == "phrase" else cell.label)
            effects.append(Urgent(cell.label))
        linked = len(self.trail) > len(trail)
        is_undoable = linked or (self._draft.text != text and name != DEL)
        self._last = _LastSelection(doubt if is_undoable else 0.0, linked, undone)
        self.refresh()
        return effects

    def forget_host(self) -> None:
        """Never erase what has been typed so far, as the host's text may have changed."""
        self._draft.forget_host()

    def set_connected(self, is_connected: bool) -> None:
        """Say whether the outputs work. While they do not, only the message changes."""
        self._draft.is_connected = is_connected

    def clear(self) -> None:
        """Start an empty line on the home board. The host keeps its text."""
        self._draft.clear()
        self.trail, self._last = self.trail[:1], _LastSelection()
        self.refresh()

    def restore(self, message: Message) -> None:
        self._draft.restore(message)
        self.refresh()

    def set_boards(self, boards: Mapping[str, Board]) -> None:
        """Go on with other boards, on the same one if it can still be reached the same way."""
        self.boards = boards
        home = (next(iter(boards)),)
        if self.trail[:1] != home or not {*boards, EARLIER}.issuperset(self.trail):
            self.trail = home
        self._keyboard = max(boards.values(), key=lambda b: (b.completions, _n_letters(b))).names
        if self.predictor:
            cells = (cell for board in boards.values() for cell in board.steps)
            texts, language = {c.value for c in cells if c.kind == "phrase"}, self._writer.language
            phrases = sorted(text for text in texts if language.voice_for(text) == language.code)
            self.predictor.lexicon.set_examples([*self._setup.examples, *phrases])
        self.refresh()

    def set_own_words(self, own: OwnWords) -> None:
        """Go on with the words that are on disk now, and those learned since `take_learned`.

        An erasure takes the messages that were said with it.
        """
        if not self.predictor or own.erasures != self.predictor.lexicon.own.erasures:
            self._draft.learned = OwnWords(own.language)
            self._draft.restore(self.message.without_past())
        if self.predictor:
            own.add(self._draft.learned)
            self.predictor.lexicon.set_own(own)
        self.refresh()

    def take_learned(self) -> OwnWords | None:
        """The word counts learned since the last call. Each result is to be saved once."""
        return self._draft.take_learned()

    def answer(self, context: Context, neural: NextTokens | None) -> None:
        """Give the neural model's answer, or None to go on without. Offers on show stay."""
        if self.question in (context, None):
            self._answer = (context, neural)
        if self.question == context:
            self.refresh()

    def copy(self) -> "Composer":
        """A composer in the same state that shares nothing with this one, to try selections on."""
        twin = copy(self)
        lexicon = self.predictor.lexicon.copy() if self.predictor else None
        twin.predictor = Predictor(lexicon) if lexicon else None
        twin._draft = self._draft.copy(lexicon)
        twin._writer = replace(self._writer, draft=twin._draft, predictor=twin.predictor)
        return twin

    def assume_offers(self, labels: Sequence[str]) -> None:
        """Take these to be on offer, as a simulated person does who reads them off the screen."""
        if self._offers:
            words = tuple(map(self.language.lower, labels))
            self._offers = replace(self._offers, words=words)
            self._board = self._filled(self.trail[-1])

    def route(self, text: str) -> str:
        """The best next cell for someone who wants the line to be `text`; "" once it is."""

        def write(line: Line, name: str, board: Board) -> Line:
            is_command = name in self._setup.commands
            return line if is_command else self._writer.written(line, board.cell(name))

        boards = {name: self._filled(name) for name in (*self.boards, EARLIER)}
        line, formatter = self._draft.step.line, self._writer.formatter
        return next_cell(text, line, self.trail, boards, write, formatter)

    def refresh(self) -> None:
        """Work out the offers, the board and its prior afresh."""
        self._offers, self.revision = self._offer(), self.revision + 1
        self._board = board = self._filled(self.trail[-1])
        self._prior, last = without_gaps(even_prior(board), board), self._last
        if self._offers is None:
            return
        if board.completions:
            self._prior = spelling_prior(board, self._offers, self._draft.step.line)
        if last.undone in board.names:
            index = board.names.index(last.undone)
            self._prior[index] = max(_CHOSEN_AGAIN * self._prior[index], self._prior.min())
        self._prior = with_doubt(without_gaps(self._prior, board), board, last.doubt, last.linked)

    def _carry_out(self, cell: Cell, likelihoods: Vector | None) -> tuple[list[Effect], str]:
        """The effects of a cell's steps. Also names the cell that a Delete took back."""
        effects: list[Effect] = []
        undone, has_typed = "", False
        for step in (cell,) if cell.name in self._setup.commands else cell.steps:
            before = self._draft.step.line
            if step.name in _REQUESTS and step.kind != "command":
                effects.append(_REQUESTS[step.name])
            if step.name in self._setup.commands:
                effects.append(Press(step.name))
                if not isinstance(self._setup.commands[step.name], Pulse):
                    self.forget_host()
            elif step.name == DEL:
                undoing, undone = self._writer.undo()
                effects += undoing
            else:
                correct_by = self._spelling if self._setup.correct_words else None
                effects += self._writer.act(step, self._within_word(cell, likelihoods), correct_by)
            types = step.kind in ("letter", "phrase") and self._draft.step.line != before
            if types and has_typed:
                self._draft.join_edits()
            has_typed = types
        return effects, undone

    @property
    def _spelling(self) -> Spelling | None:
        return self.predictor.spelling(self._keyboard) if self.predictor else None

    def _offer(self) -> Offers | None:
        self.question, draft = None, self._draft
        if not (self.predictor and (spelling := self._spelling)):
            return None
        context = context_of(self.language, draft.spoken.earlier, draft.step.line.spaced)
        answered, neural = self._answer
        is_shown = self.trail[-1] != EARLIER and self.boards[self.trail[-1]].completions
        if self.expects_neural and is_shown and context != answered:
            self.question = context
        count = self._setup.settings.completions if self.settled else 0
        neural = neural if context == answered else None
        return make_offers(self.predictor, spelling, draft, count, neural)

    def _filled(self, name: str) -> Board:
        if name == EARLIER:
            return earlier_board(self._draft.spoken.earlier, self._setup.labels)
        board, count = self.boards[name], self._setup.settings.completions
        if not (board.completions and self._offers):
            return board
        words, upper = (*self._offers.words, *[""] * count), self.language.upper
        slots = [Cell(slot_name(i), upper(words[i]), "word", words[i]) for i in range(count)]
        return replace(board, rows=in_rows(slots, board.width) + board.rows)

    def _within_word(self, cell: Cell, likelihoods: Vector | None) -> Step:
        """The draft's step with the words that this selection passes over, and its evidence."""
        step = self._draft.step
        if not self._offers:
            return step
        passed_over, evidence = step.passed_over, step.evidence
        if self._board.completions:
            passed_over += self._offers.rows
        if likelihoods is not None and cell.value in self._offers.symbols:
            pairs = zip(self._board.cells, likelihoods.tolist(), strict=True)
            evidence += ({c.value: value for c, value in pairs if c.kind == "letter"},)
        return Step(step.line, passed_over[-_MAX_PASSED_OVER:], evidence[-MAX_WORD:])

    def _doubt(self, name: str, likelihoods: Vector | None) -> float:
        if likelihoods is None:
            return 0.0
        posterior = self._prior * np.exp(likelihoods - likelihoods.max())
        return min(
            1 - float(posterior[self._board.names.index(name)] / posterior.sum()), _MAX_DOUBT
        )


def _n_letters(board: Board) -> int:
    return sum(cell.kind == "letter" and cell.value.isalpha() for cell in board.cells)
