"""A profile: one person's model for one mode."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from appliance.arrays import Arrays
from appliance.i18n import _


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
    verdict = before.verdict if before else Verdict(_("Learned in use, with no calibration."))
    return Profile(mode, tuple(channels), arrays, "learned", verdict)
