"""The messages that wait to be sent to one page."""

import asyncio
import contextlib

from aiohttp import web

MAX_UNSENT_BYTES = 1 << 18


class Outbox:
    """Sends in order and never makes its caller wait. A page that does not read is dropped."""

    def __init__(self, request: web.Request, socket: web.WebSocketResponse) -> None:
        self.request, self._socket = request, socket
        self._waiting: asyncio.Queue[str] = asyncio.Queue()
        self._unsent = 0
        self._sender = asyncio.create_task(self._send())

    def put(self, text: str) -> None:
        if self._unsent > MAX_UNSENT_BYTES:
            self.abort()
        else:
            self._unsent += len(text)
            self._waiting.put_nowait(text)

    def abort(self) -> None:
        self._sender.cancel()
        if transport := self.request.transport:
            transport.abort()

    async def _send(self) -> None:
        with contextlib.suppress(ConnectionError):
            while True:
                await self._socket.send_str(text := await self._waiting.get())
                self._unsent -= len(text)
