"""The pages' TCP port, and the limit on its connections."""

import asyncio
import contextlib
import socket
from collections.abc import Callable

from appliance.config.daemon import ScreenSettings
from appliance.errors import ApplianceError, reason

MAX_CONNECTIONS = 64
LOOPBACK = "127.0.0.1"


def open_port(settings: ScreenSettings) -> socket.socket:
    try:
        return socket.create_server(("0.0.0.0" if settings.network else LOOPBACK, settings.port))
    except OSError as error:
        raise ApplianceError(
            f"Port {settings.port} cannot be used: {reason(error).partition(' (')[0]}. "
            "Choose another as screen.port."
        ) from None


class Connections:
    """The open connections: at most MAX_CONNECTIONS from the box, and as many from the network.

    At the limit, the oldest that has shown no pairing makes way, so strangers cannot use them up.
    """

    def __init__(self) -> None:
        self._is_local: dict[asyncio.BaseTransport, bool] = {}
        self._paired: set[asyncio.BaseTransport] = set()

    async def accept(self, port: socket.socket, protocol: Callable[[], asyncio.Protocol]) -> None:
        """Accept connections until cancelled."""
        loop = asyncio.get_running_loop()
        port.setblocking(False)
        while True:
            try:
                client, (peer, _) = await loop.sock_accept(port)
            except OSError:  # such as no descriptor left
                await asyncio.sleep(0.1)
                continue
            if not self._make_room(peer == LOOPBACK):
                client.close()
                continue
            with contextlib.suppress(OSError):
                transport, _ = await loop.connect_accepted_socket(protocol, client)
                self._is_local[transport] = peer == LOOPBACK

    def mark_paired(self, transport: asyncio.BaseTransport | None) -> None:
        if transport:
            self._paired.add(transport)

    def abort(self) -> None:
        for transport in self._is_local:
            _abort(transport)

    def _make_room(self, is_local: bool) -> bool:
        self._is_local = {t: local for t, local in self._is_local.items() if not t.is_closing()}
        self._paired &= self._is_local.keys()
        others = [transport for transport, local in self._is_local.items() if local == is_local]
        if len(others) < MAX_CONNECTIONS:
            return True
        if stranger := next((other for other in others if other not in self._paired), None):
            _abort(stranger)
        return stranger is not None


def _abort(transport: asyncio.BaseTransport) -> None:
    assert isinstance(transport, asyncio.Transport)
    transport.abort()
