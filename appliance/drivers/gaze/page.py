"""The pointer over the person's page as a tracker. It sends nothing while it is still."""

import queue
from contextlib import suppress
from typing import Protocol

from appliance.drivers.gaze.link import WAIT_S, Reading
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _


class PointedPage(Protocol):
    pointer: queue.Queue[Reading]

    @property
    def is_driven(self) -> bool: ...


class PageLink:
    streams = False

    def __init__(self, page: PointedPage | None) -> None:
        self._page = page

    def open(self) -> None:
        """The page belongs to the screen, so there is nothing to open or to close."""

    def read(self) -> list[Reading]:
        if not (self._page and self._page.is_driven):
            raise Unavailable(
                _(
                    "is the pointer over the board, and the board is not showing. Open it on the "
                    "box's own screen, or on a device paired by `bci pair --person`."
                )
            )
        moves, readings = self._page.pointer, []
        with suppress(queue.Empty):
            readings.append(moves.get(timeout=WAIT_S))
            readings += [moves.get_nowait() for _ in range(moves.qsize())]
        return readings

    def close(self) -> None:
        pass
