"""The word completions to offer, and the prior over a board's cells that follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from appliance.arrays import Indices, Vector
from appliance.language.alphabet import CLOSING
from appliance.language.board import BACK, DEL, Board, Cell
from appliance.language.context import NextTokens
from appliance.language.draft import Draft
from appliance.language.endings import PLUS, likely_endings
from appliance.language.lexicon import Lexicon
from appliance.language.line import Line
from appliance.language.phrases import likely_phrases
from appliance.language.predict import Predictor
from appliance.language.spelling import END, Spelling

_OVERLOOKED = 0.15  # The chance that the person spells on, though their word is on offer.
_FLOOR = 0.05  # The share of the prior that is spread evenly.
_GAP = 1e-9  # Not 0, as its logarithm is taken.
_OTHER_CELL = 0.006  # The chance of each cell that is not for spelling, between words.
_DELETE = 0.03
_ENDING = 0.02  # The chance of an ending that makes as common a word as its stem is.
_SURE_ENDING = 0.15 * _ENDING  # The best ending is always on offer from this chance up.
_MOST_PHRASES = 2
_SPACES_PER_STOP = 12  # How much oftener a word ends in a space than in one given mark.


@dataclass(frozen=True)
class Offers:
    words: tuple[str, ...] = field(repr=False)
    """Words, phrases, and endings that begin with PLUS."""
    rows: tuple[int, ...]
    """The rows in the lexicon of those that are words."""
    chances: Vector
    """The probability that each word is chosen."""
    symbols: dict[str, float]
    """The chance that each letter, or the space, is typed instead."""
    begun: bool
    """Whether a word is under way."""


def make_offers(
    predictor: Predictor, spelling: Spelling, draft: Draft, count: int, neural: NextTokens | None
) -> Offers:
    """The `count` likeliest offers, given that the words passed over were not taken."""
    lexicon, line = predictor.lexicon, draft.step.line
    cast = predictor.forecast(line.spaced, spelling, neural)
    weights = cast.weights.copy()
    weights[_places(cast.rows, draft.step.passed_over)] *= _OVERLOOKED
    total = weights.sum() + cast.otherwise.sum()
    ranked = _largest(weights, count + 1, _places(cast.rows, lexicon.shunned()))
    places = {word: i for i in ranked if (word := lexicon.words[cast.rows[i]]) != cast.begun}
    chances = {word: float(weights[i] / total) for word, i in places.items()}
    chances |= _phrases_and_endings(lexicon, draft)
    words = _shortlist(chances, count)
    chosen = [places[word] for word in words if word in places]
    weights[chosen] *= _OVERLOOKED
    symbols = (spelling.by_symbol(cast.rows, weights, cast.position) + cast.otherwise) / total
    if not cast.position:
        symbols[END] = _stray_space(line) * symbols.sum()
    return Offers(
        tuple(words),
        tuple(int(cast.rows[i]) for i in chosen),
        (1 - _OVERLOOKED) * np.array([chances[word] for word in words]),
        dict(zip(f" {spelling.letters}", symbols.tolist(), strict=True)),
        cast.position > 0,
    )


def _phrases_and_endings(lexicon: Lexicon, draft: Draft) -> dict[str, float]:
    language, sentence = lexicon.language, draft.sentence
    chances = dict(likely_phrases(language, lexicon.own, sentence)[:_MOST_PHRASES])
    if sentence and draft.step.line.gap:
        stem = language.split(sentence[:-1])[1]
        chances |= {PLUS + ending: _ENDING * odds for ending, odds in likely_endings(lexicon, stem)}
    return chances


def _shortlist(chances: dict[str, float], count: int) -> list[str]:
    """The likeliest, but with the last of several places kept for a good ending."""
    ranked = sorted(chances, key=chances.__getitem__, reverse=True)
    ending = next((word for word in ranked if word.startswith(PLUS)), "")
    if count > 2 and ending in ranked[count:] and chances[ending] >= _SURE_ENDING:
        return [*ranked[: count - 1], ending]
    return ranked[:count]


def spelling_prior(board: Board, offers: Offers, line: Line) -> Vector:
    """The prior on a board of letters whose completions are `offers`: (n_cells,)."""
    chances = iter(offers.chances)
    ended = offers.symbols[" "] if offers.begun else float(line.gap and line.text[-1:].isalpha())

    def weight(cell: Cell) -> float:
        if cell.kind == "word":
            return float(next(chances, 0.0))
        if cell.kind == "letter" and cell.value in offers.symbols:
            return offers.symbols[cell.value]
        if cell.kind == "letter" and cell.value in CLOSING:
            return ended / _SPACES_PER_STOP
        if cell.name == DEL:
            return _DELETE
        return _OTHER_CELL * (max(ended, 0.3) if offers.begun else 1)

    weights = np.array([weight(cell) for cell in board.cells])
    return np.asarray((1 - _FLOOR) * weights / weights.sum() + _FLOOR / len(weights))


def even_prior(board: Board) -> Vector:
    return np.full(len(board.cells), 1 / len(board.cells))


def without_gaps(prior: Vector, board: Board) -> Vector:
    """The prior, normalised, with next to nothing on the board's gaps."""
    prior = np.where([cell.kind == "gap" for cell in board.cells], _GAP, prior)
    return np.asarray(prior / prior.sum())


def with_doubt(prior: Vector, board: Board, doubt: float, linked: bool) -> Vector:
    """The prior with `doubt`, the chance that the last selection was wrong, moved to undoing it."""
    undo = BACK if linked else DEL
    if undo not in board.names or not doubt:
        return prior
    prior = (1 - doubt) * prior
    prior[board.names.index(undo)] += doubt
    return prior


def _stray_space(line: Line) -> float:
    """The odds of a space against a letter, where no word is under way."""
    if line.gap:
        return 0.05
    return 2.0 if line.text and (line.text[-1] in CLOSING or line.text[-1].isdigit()) else 0.0


def _places(rows: Indices, wanted: Sequence[int]) -> Indices:
    """The index in the sorted `rows` of each wanted row that is there."""
    places = np.searchsorted(rows, wanted)
    inside = places < len(rows)
    return np.compress(rows[places[inside]] == np.asarray(wanted)[inside], places[inside])


def _largest(values: Vector, count: int, shunned: Indices) -> list[int]:
    """The indices of the largest values above zero, largest first."""
    values = values.copy()
    values[shunned] = 0
    # Sorting a whole lexicon takes too long, and its first words set a bar that few others pass.
    head = np.sort(values[:512])[-count:]
    top = np.flatnonzero((values >= head[0]) & (values > 0)) if len(head) else np.arange(0)
    return [int(i) for i in top[np.argsort(-values[top], kind="stable")[:count]]]
