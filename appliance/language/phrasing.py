"""Which words follow which, in the language at large."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from appliance.arrays import Vector

NO_WORD = 0xFFFF
_MAX_SHARE = 0.9  # However set a phrase is, the person may go another way.
_CHANCES = 10 ** (-np.arange(256) / 20)


@dataclass(frozen=True)
class PhrasingTable:
    """An interpolated trigram model. A word is given by its place in `words`."""

    words: Sequence[str]
    contexts: NDArray[np.uint16]
    """The two words before, or NO_WORD and the one before, sorted: (n_contexts, 2)."""
    sizes: NDArray[np.uint16]
    """How many of the entries below each context has."""
    followers: NDArray[np.uint16]
    half_decibels: NDArray[np.uint8]
    """The probability that a follower takes from the shorter context."""


class Phrasing:
    def __init__(self, table: PhrasingTable, rows: dict[str, int]) -> None:
        """`rows` has each word's place in the lexicon."""
        self._table = table
        self._places = {word: place for place, word in enumerate(table.words)}
        self._rows = np.array([rows.get(word, -1) for word in table.words])
        self._keys = table.contexts.astype(np.int64) @ [1 << 16, 1]
        self._ends = np.cumsum(table.sizes, dtype=np.intp)

    def after(self, before: Sequence[str], frequencies: Vector) -> Vector:
        """P(word | the last two of `before`), from P(word): (n_words,)."""
        first, last = (self._places.get(word, -1) for word in [" ", *before][-2:])
        chances = frequencies.copy()
        for older in (NO_WORD, first):
            index = int(np.searchsorted(self._keys, key := (older << 16) + last))
            if min(older, last) < 0 or index == len(self._keys) or self._keys[index] != key:
                continue
            entries = slice(self._ends[index] - self._table.sizes[index], self._ends[index])
            rows = self._rows[self._table.followers[entries]]
            extra = _CHANCES[self._table.half_decibels[entries]] * (rows >= 0)
            extra *= _MAX_SHARE / max(extra.sum(), _MAX_SHARE)
            chances *= 1 - extra.sum()
            np.add.at(chances, rows, extra)
        return chances
