"""What every tracker driver does."""

from typing import Protocol

from appliance.dsp.sightings import Place

Reading = Place | None
"""Where the eye points, in the tracker's own terms; or None if it has lost the eye."""

WAIT_S = 0.1


class Link(Protocol):
    """Any method may block, and raises Unavailable when the tracker cannot be used."""

    streams: bool
    """Whether it reports all the time, so that silence is a fault."""

    def open(self) -> None: ...

    def read(self) -> list[Reading]:
        """Returns as soon as anything has come, or after WAIT_S."""

    def close(self) -> None:
        """Never fails, whether or not the link is open."""


class Parser(Protocol):
    def feed(self, data: bytes) -> list[Reading]:
        """Takes any bytes in any cut, and keeps only a bounded number of them."""
