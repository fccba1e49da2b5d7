"""A Gazepoint, through the server on its own computer."""

import socket

from appliance.drivers.gaze import gazepoint
from appliance.drivers.gaze.link import WAIT_S, Reading
from appliance.drivers.unavailable import Unavailable
from appliance.errors import reason
from appliance.i18n import _

_CONNECT_S = 2.0
_MOST_BYTES = 1 << 16


class GazepointLink:
    streams = True

    def __init__(self, address: tuple[str, int]) -> None:
        self._address = address
        self._socket: socket.socket | None = None
        self._parser = gazepoint.Parser()

    def open(self) -> None:
        self._parser = gazepoint.Parser()
        try:
            self._socket = socket.create_connection(self._address, _CONNECT_S)
            self._socket.sendall(gazepoint.START)
            self._socket.settimeout(WAIT_S)
        except OSError as error:
            raise _out_of_reach(reason(error)) from error

    def read(self) -> list[Reading]:
        assert self._socket
        try:
            data = self._socket.recv(_MOST_BYTES)
        except TimeoutError:
            return []
        except OSError as error:
            raise _out_of_reach(reason(error)) from error
        if not data:
            raise _out_of_reach(_("it hung up"))
        return self._parser.feed(data)

    def close(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None


def _out_of_reach(why: str) -> Unavailable:
    return Unavailable(
        _("cannot be reached ({why}). Check that Gazepoint Control is running.", why=why)
    )
