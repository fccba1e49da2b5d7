"""What every amplifier driver does."""

from dataclasses import dataclass
from typing import Protocol

from appliance.arrays import Matrix, Vector
from appliance.dsp.timeline import Counter


@dataclass(frozen=True)
class Spec:
    rate_hz: int
    n_inputs: int
    counter: Counter | None
    """None if the board's packet numbers cannot show a loss."""


class Link(Protocol):
    """Any method may block, and raises Unavailable when the board cannot be used."""

    @property
    def spec(self) -> Spec: ...

    def open(self) -> None: ...

    def read(self) -> tuple[Matrix, Vector]:
        """What has come so far: (n_samples, n_inputs) of microvolts, and the packet counters."""

    def close(self) -> None:
        """Never fails, whether or not the link is open."""
