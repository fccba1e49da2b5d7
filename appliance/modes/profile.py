"""What the box knows about one person in one mode."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Verdict:
    """How a calibration went, in a caregiver's words."""

    text: str
    weak: bool = False


@dataclass(frozen=True)
class Profile:
    mode: str
    channels: tuple[str, ...]
    arrays: Arrays
    """The model. Never changed in place, since another thread may be writing it to disk."""
    origin: Literal["calibrated", "borrowed", "learned"]
    verdict: Verdict


def learned(mode: str, before: Profile | None, channels: Sequence[str], arrays: Arrays) -> Profile:
    """The profile that a decoder has made of `before`, in use."""
    verdict = before.verdict if before else Verdict("Learned in use, with no calibration.")
    return Profile(mode, tuple(channels), arrays, "learned", verdict)


def under(prefix: str, arrays: Arrays) -> dict[str, NDArray[Any]]:
    """Name arrays as one part of a model."""
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, NDArray[Any]]:
    """The inverse of `under`."""
    start = f"{prefix}."
    return {name[len(start) :]: array for name, array in arrays.items() if name.startswith(start)}
