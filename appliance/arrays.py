"""Names for arrays. Docstrings give shapes with these dimensions:

n_samples, n_channels, n_bins, n_features, n_flashes, n_cells, n_trials. Time comes first.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Arrays: TypeAlias = Mapping[str, NDArray[Any]]
"""A model as it is stored."""


def under(prefix: str, arrays: Arrays) -> dict[str, NDArray[Any]]:
    """Name arrays as one part of a model."""
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, NDArray[Any]]:
    """The inverse of `under`."""
    start = f"{prefix}."
    return {name[len(start) :]: array for name, array in arrays.items() if name.startswith(start)}


class Deferred(Arrays):
    """Arrays that are put together only when they are read, which need not be on the loop."""

    def __init__(self, make: Callable[[], Arrays]) -> None:
        self._source: Arrays | Callable[[], Arrays] = make

    @property
    def _made(self) -> Arrays:
        # The maker is let go, since it holds the arrays before these, and they the ones before.
        if callable(source := self._source):
            source = self._source = source()
        return source

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._made)

    def __len__(self) -> int:
        return len(self._made)
