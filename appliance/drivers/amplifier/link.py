"""The interface of an amplifier driver."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from appliance.arrays import Matrix, Vector
from appliance.config.amplifier_table import Counter
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import N_

CHARGE_SAFELY = N_("Take it off the person before you charge it.")
NO_ANSWER = N_(
    "does not answer. Check that it is switched on. "
    "Is its battery flat? Take it off the person before you charge it."
)


@dataclass(frozen=True)
class Spec:
    rate_hz: int
    n_inputs: int
    counter: Counter | None
    """How the board numbers its packets; None if that is not known."""


class Link(Protocol):
    """A connection to an amplifier. Any method may block, or raise Unavailable."""

    warning: str
    """What a caregiver should know although samples may be arriving, or ""."""

    @property
    def spec(self) -> Spec: ...

    def open(self) -> None: ...

    def read(self) -> tuple[Matrix, Vector]:
        """The new samples, (n_samples, n_inputs) in microvolts, and their packet counters."""

    def close(self) -> None:
        """Disconnect. Never fails, whether or not the link is open."""


class DongleUnavailable(Unavailable):
    """A fault of the dongle. Nobody must take its message for a call to plug in the amplifier."""


@contextmanager
def dongle_explained() -> Iterator[None]:
    """Turn the system's errors into `DongleUnavailable`."""
    try:
        with explained():
            yield
    except Unavailable as why:
        if why.__cause__ is None:  # the driver's own words, about the board
            raise
        raise DongleUnavailable(str(why)) from None
