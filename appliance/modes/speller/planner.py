"""Which cells to light next."""

from collections import deque
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from appliance.adapt.speller.evidence import drawn, neighbours
from appliance.arrays import Mask, Vector

REST_S = 0.5
"""From one flash of a cell to its next. Sooner, the response is much smaller."""
_MOST_LIT = 0.2  # of the board


class Planner(Protocol):
    def next_group(self, posterior: Vector, in_flight: Sequence[Mask]) -> Mask:
        """`in_flight` are the groups already sent whose epochs are not yet in the posterior."""


class InTurn:
    """Every group once a sequence, in a new order each time, and none twice running."""

    def __init__(self, groups: Mask, rng: np.random.Generator) -> None:
        self.groups, self._rng = groups, rng
        self._order: list[int] = []
        self._last = -1

    def next_group(self, posterior: Vector, in_flight: Sequence[Mask]) -> Mask:
        if not self._order:
            self._order = self._rng.permutation(len(self.groups)).tolist()
            if self._order[-1] == self._last:
                self._order.reverse()
        self._last = self._order.pop()
        return np.asarray(self.groups[self._last])


def rows_and_columns(row_lengths: Sequence[int]) -> Mask:
    """(n_groups, n_cells). A small board flashes cell by cell, so that a target stays rare."""
    if sum(row_lengths) <= 9 or 1 in (len(row_lengths), max(row_lengths)):
        return np.eye(sum(row_lengths), dtype=bool)
    rows = np.repeat(np.arange(len(row_lengths)), row_lengths)
    columns = np.concatenate([np.arange(n) for n in row_lengths])
    return np.array([line == k for line in (rows, columns) for k in range(line.max() + 1)])


class Chosen:
    """Lights the group that best tells apart the hypotheses which are still confusable.

    Bhattacharyya's bound on the error is a sum over pairs of hypotheses, of the root of their
    probabilities times a factor that shrinks with each flash on which they differ. Flashes in
    flight count already; a flash next to a cell partly counts as that cell's, so neighbours of likely
    cells are avoided; and "nobody is attending" is one of the hypotheses.
    """

    def __init__(
        self,
        row_lengths: Sequence[int],
        separation: float,
        period_s: float,
        rng: np.random.Generator,
    ) -> None:
        n_cells = sum(row_lengths)
        self._near, self._rng = neighbours(row_lengths), rng
        self._alone = drawn(np.eye(n_cells, dtype=bool), self._near).astype(float)
        self._distance = max(1.0, separation) ** 2 / 8
        self._most_lit = max(1, round(_MOST_LIT * n_cells))
        self._recent: deque[Mask] = deque(maxlen=max(1, int(np.ceil(REST_S / period_s - 1.001))))

    def next_group(self, posterior: Vector, in_flight: Sequence[Mask]) -> Mask:
        n_cells = len(posterior)
        # A little noise keeps the order unpredictable, on which the response depends.
        roots = np.sqrt(posterior) * self._rng.lognormal(0, 0.1, n_cells)
        sent = drawn(np.reshape(in_flight, (-1, n_cells)).astype(bool), self._near)
        from_idle = np.sum(sent**2, axis=0)
        apart = from_idle[:, None] + from_idle - 2 * sent.T @ sent
        confusion = np.outer(roots, roots) * np.exp(-self._distance * apart)
        with_idle = roots * np.exp(-self._distance * from_idle)
        laplacian = np.diag(confusion.sum(axis=1) + with_idle) - confusion

        free = ~np.any([np.zeros(n_cells, bool), *self._recent], axis=0)
        group, pattern, best = np.zeros(n_cells, bool), np.zeros(n_cells), 0.0
        for _ in range(self._most_lit):
            patterns = np.maximum(self._alone, pattern)
            gains = np.vecdot(patterns @ laplacian, patterns) * free
            if gains[cell := gains.argmax()] <= best:
                break
            group[cell], free[cell], pattern, best = True, False, patterns[cell], gains[cell]
        self._recent.append(group)
        return group
