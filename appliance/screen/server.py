"""Serves the pages from a thread of its own. The loop's calls never wait for a client."""

import asyncio
import contextlib
import json
import logging
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Self

from aiohttp import WSMsgType, web

from appliance import i18n
from appliance.config.daemon import PageInput, ScreenSettings
from appliance.dsp.sightings import Place
from appliance.interfaces import Report
from appliance.safety.gate import Hold
from appliance.screen.access import Access
from appliance.screen.driver import DriverChoice
from appliance.screen.listener import Connections, open_port
from appliance.screen.outbox import Outbox
from appliance.screen.page import Page, PageAction, Pointer, ProtocolError, Role
from appliance.screen.routes import Routes
from appliance.store.pairings import Pairings

MAX_PAGES = 12
MAX_MESSAGE_BYTES = 1024
_PING_S = 0.5

Message = Mapping[str, Any]

# Every refused request would otherwise be logged, with a traceback.
_quiet = logging.Logger("screen", logging.CRITICAL)


class Screen:
    """The server of the pages. With a `page_input`, only a device of the person's can drive.

    `api` is served to caregivers under /api, and the folder `pictures` under /pictures.
    """

    def __init__(
        self,
        settings: ScreenSettings,
        pairings: Pairings,
        page_input: PageInput | None = None,
        clock: Callable[[], float] = time.monotonic,
        *,
        api: web.Application | None = None,
        pictures: Path | None = None,
        is_demo: bool = False,
    ) -> None:
        self._access, self._connections = Access(pairings, settings.network, is_demo), Connections()
        routes = Routes(self._access, self._connections, pictures)
        self._application = routes.application(self._serve_page, api)
        self._same_for_all = {
            "input": page_input,
            "language": i18n.language(),
            "started": clock(),
            **settings.model_dump(include={"text_size", "colours"}),
        }
        self._listener = open_port(settings)
        self.port: int = self._listener.getsockname()[1]
        self.pointer: queue.Queue[Place | None] = queue.Queue(maxsize=256)
        """Each move of the pointer over the page that drives, if that is the input."""
        self._page_input, self._clock = page_input, clock
        self._pages: dict[Page, Outbox] = {}  # replaced whole, as two threads read it
        self._choice = DriverChoice()
        self._hold: Hold | None = Hold.NO_PAGE
        self._speaker: Page | None = None  # the page that was last given something to say
        self._latest: dict[bool, Message] = {}  # by whether it is for boards
        self._inbox: deque[Report | PageAction] = deque(maxlen=256)
        self._loop = asyncio.new_event_loop()
        self._stop = asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="screen", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._loop.call_soon_threadsafe(self._stop.set)
        self._thread.join(timeout=5)

    def trouble(self, now: float) -> Hold | None:
        """The hold that says why no page can drive, or None if one can."""
        before = self._parts()
        self._hold = self._choice.update([p for p in self._pages if self._may_drive(p)], now)
        if self._parts() != before:
            self._loop.call_soon_threadsafe(self._refresh, True)
        return self._hold

    @property
    def is_driven(self) -> bool:
        """Whether a page could drive when `trouble` was last asked."""
        return self._hold is None

    def can_sound(self, now: float) -> bool:
        """Whether some open page has said that the browser lets it sound."""
        return any(page.can_sound(now) for page in self._pages)

    def poll(self, now: float) -> list[Report | PageAction]:
        """The pages' new reports and actions. A report's time is on the box's monotonic clock."""
        return [self._inbox.popleft() for _ in range(len(self._inbox))]

    def show(self, view: Message) -> None:
        self._loop.call_soon_threadsafe(self._publish, True, {"type": "view", **view})

    def show_status(self, status: Message) -> None:
        self._loop.call_soon_threadsafe(self._publish, False, {"type": "status", **status})

    def cue(self, message: Message) -> None:
        """Send a cue to the page that drives. If that cannot sound it, to one page that can."""
        page = self._choice.driver
        if message.keys() & {"speak", "sound"}:
            now = self._clock()
            unmuted = [other for other in self._pages if other.can_sound(now)]
            page = max(unmuted, key=lambda p: (p is page, p.is_board, p.device.rank), default=page)
        if "speak" in message:
            self._speaker = page
        if page:
            self._loop.call_soon_threadsafe(self._send, page, {"type": "cue", **message})

    def _may_drive(self, page: Page) -> bool:
        return page.is_board and (page.device.is_persons or not self._page_input)

    def _parts(self) -> list[Message]:
        return [self._part_of(page) for page in self._pages]

    def _part_of(self, page: Page) -> Message:
        """What a page is told about itself."""
        return {
            "own": page.is_own,
            "drives": page is self._choice.driver,
            "may_drive": self._may_drive(page),
            "role": self._choice.role_of(page),
            "caregiver": page.is_caregivers,
            **self._same_for_all,
        }

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        runner = web.AppRunner(
            self._application,
            access_log=None,
            logger=_quiet,
            auto_decompress=False,
            keepalive_timeout=5,
            shutdown_timeout=0.5,
        )
        await runner.setup()
        assert runner.server
        with self._listener:
            accepting = asyncio.create_task(self._connections.accept(self._listener, runner.server))
            while not self._stop.is_set():
                self._ping()
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self._stop.wait(), _PING_S)
            accepting.cancel()
            await asyncio.wait([accepting])
        for outbox in self._pages.values():
            outbox.abort()
        await runner.cleanup()  # lets a request that asked for this restart have its answer
        self._connections.abort()

    async def _serve_page(self, request: web.Request) -> web.StreamResponse:
        if len(self._pages) >= MAX_PAGES or not (device := self._access.device_of(request)):
            raise web.HTTPServiceUnavailable(text="Too many pages are open.\n")
        socket = web.WebSocketResponse(timeout=0.5, compress=False, max_msg_size=MAX_MESSAGE_BYTES)
        await socket.prepare(request)
        role = next((role for role in Role if role == request.query.get("role")), None)
        page = Page(request.path == "/ws/board", device, request.query.get("tab", ""), role)
        page.is_caregivers = self._access.is_caregiver(request)
        self._pages = {**self._pages, page: (outbox := Outbox(request, socket))}
        try:
            self._refresh(page.is_board)
            self._ping()
            with contextlib.suppress(ProtocolError):
                async for message in socket:
                    if message.type is WSMsgType.ERROR:
                        break
                    self._take(page.hear(message.data, self._clock()), page)
        finally:
            self._pages = {p: o for p, o in self._pages.items() if p is not page}
            outbox.abort()
        return socket

    def _take(self, heard: Report | Pointer | PageAction | None, page: Page) -> None:
        """Pass on what this page has the right to say, and drop the rest."""
        drives = page is self._choice.driver
        match heard:
            case PageAction():
                self._inbox.append(heard)
            case Pointer(place) if drives and self._page_input == "gaze":
                with contextlib.suppress(queue.Full):
                    self.pointer.put_nowait(place)
            case Report(kind="touch") if self._page_input != "touch":
                pass
            case Report(kind=kind) if drives or (kind == "spoken" and page is self._speaker):
                self._inbox.append(heard)

    def _ping(self) -> None:
        for page, outbox in self._pages.items():
            if self._access.device_of(outbox.request):
                self._send(page, {"type": "ping", "sent": self._clock()})
            else:
                outbox.abort()  # unpaired meanwhile

    def _publish(self, for_boards: bool, message: Message) -> None:
        self._latest[for_boards] = message
        self._refresh(for_boards)

    def _refresh(self, for_boards: bool) -> None:
        for page in self._pages if for_boards in self._latest else ():
            if page.is_board == for_boards:
                self._send(page, {**self._latest[for_boards], **self._part_of(page)})

    def _send(self, page: Page, message: Message) -> None:
        if outbox := self._pages.get(page):
            outbox.put(json.dumps(message))
