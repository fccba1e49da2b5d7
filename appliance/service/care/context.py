"""What a route can reach: the settings, the stores, the loop, and a place for slow work.

Routes run in the thread that sends the flashes, so they must never block. The disk is for
`in_thread`, and anything that computes, or reads a stranger's file, is for `in_process`.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Any, TypeVar

from aiohttp import web

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.care import jobs
from appliance.store.config_file import ConfigFile
from appliance.store.pairings import Pairings

if TYPE_CHECKING:
    from appliance.service.daemon import Daemon

T = TypeVar("T")
_LOOP_TIMEOUT_S = 5.0


class Care:
    """The caregiver's routes' view of the box. `settings` are those that it was started with."""

    def __init__(self, settings: Settings, config: ConfigFile, pairings: Pairings) -> None:
        self.settings, self.config, self.pairings = settings, config, pairings
        self.state = settings.daemon.state_path
        self._calls: deque[tuple[Callable[[Daemon], Any], Future[Any]]] = deque()
        self._thread, self._process = asyncio.Lock(), asyncio.Lock()

    async def on_loop(self, call: Callable[["Daemon"], T]) -> T:
        """Have the loop make a quick call between two ticks."""
        self._calls.append((call, result := Future[T]()))
        try:
            return await asyncio.wait_for(asyncio.wrap_future(result), _LOOP_TIMEOUT_S)
        except TimeoutError:
            raise ApplianceError(_("The box did not answer. Try again in a moment.")) from None

    async def act(self, action: str, name: str = "") -> str:
        """Do what the button or a command could, such as `restart`."""
        return await self.on_loop(lambda daemon: daemon.act(action, name))

    async def in_thread(self, work: Callable[..., T], *arguments: object) -> T:
        """One at a time, so that two phones cannot lose each other's edits."""
        async with self._thread:
            return await asyncio.to_thread(work, *arguments)

    async def in_process(self, work: Callable[..., Any], *arguments: object) -> Any:
        """One at a time, to bound the memory. See `jobs.run`."""
        async with self._process:
            return await jobs.run(work, *arguments)

    def serve(self, daemon: "Daemon") -> None:
        """The loop's side of `on_loop`: one call a tick. A failure is its caller's alone."""
        if self._calls:
            call, result = self._calls.popleft()
            if result.set_running_or_notify_cancel():
                try:
                    result.set_result(call(daemon))
                except Exception as error:
                    result.set_exception(error)


CARE = web.AppKey("care", Care)


def care_of(request: web.Request) -> Care:
    return request.app[CARE]
