"""The HTTP routes, and the check that stands before all of them."""

import asyncio
import re
from http import HTTPStatus
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from appliance.i18n import _
from appliance.screen.access import COOKIE, Access
from appliance.screen.files import TYPES, static_files
from appliance.screen.listener import Connections

MAX_FORM_BYTES = 1 << 18
SOCKETS = ("/ws/board", "/ws/care")
_PAGES = {"/": "/board.html", "/care": "/care.html", "/demo": "/demo.html"}
_PUBLIC = ("/pair", "/style.css", "/care.css")
_PICTURE = r"/pictures/{name:[\w-]+\.(png|jpg|webp|svg)}"
_PICTURE_TYPES = {"png": "image/png", "jpg": "image/jpeg", "webp": "image/webp"}
_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'self'"
_PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"


class Routes:
    """`pictures` is the folder of the boards' pictures."""

    def __init__(self, access: Access, connections: Connections, pictures: Path | None) -> None:
        self._access, self._connections, self._pictures = access, connections, pictures
        self._files = static_files()

    def application(self, serve_page: Handler, api: web.Application | None) -> web.Application:
        """`serve_page` takes the WebSockets. `api` goes under /api, for caregivers alone."""
        app = web.Application(middlewares=[self._check], client_max_size=MAX_FORM_BYTES)
        app.on_response_prepare.append(_add_headers)
        if api:
            app.add_subapp("/api", api)
        app.add_routes([web.get(path, serve_page) for path in SOCKETS])
        app.add_routes([web.get("/pair", self._pair, allow_head=False)])
        app.add_routes([web.get(_PICTURE, self._picture), web.get("/{path:.*}", self._static)])
        return app

    @web.middleware
    async def _check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        access = self._access
        if not access.is_for_us(request):
            return _text(HTTPStatus.FORBIDDEN, "The box does not go by that name.")
        if not access.is_from_our_page(request):
            return _text(HTTPStatus.FORBIDDEN, "Only the box's own pages may talk to it.")
        if access.device_of(request):
            self._connections.mark_paired(request.transport)
        elif request.path not in _PUBLIC:
            return self._file("/pair.html", HTTPStatus.UNAUTHORIZED)
        if request.match_info.apps[1:] and not access.is_caregiver(request):
            refusal = _("Only a device that was paired as a caregiver's may do this.")
            return web.json_response({"error": refusal}, status=HTTPStatus.FORBIDDEN)
        return await handler(request)

    async def _pair(self, request: web.Request) -> web.Response:
        """`code` is spent at once. A QR code has `fill`, since scanners fetch a link to show it."""
        if "fill" in request.query:
            digits = re.sub(r"[^0-9]", "", request.query["fill"])[:8]
            return self._file("/pair.html", edit=(b'value=""', f'value="{digits}"'.encode()))
        if "code" not in request.query:
            is_paired = self._access.device_of(request)
            return _see("/") if is_paired else self._file("/pair.html", HTTPStatus.UNAUTHORIZED)
        pairings = self._access.pairings
        try:
            token = await asyncio.to_thread(pairings.redeem, request.query["code"])
        except OSError:
            return _text(HTTPStatus.INSUFFICIENT_STORAGE, _("The box cannot write to its disk."))
        if not token or not (device := pairings.device_of(token)):
            return self._file("/pair.html", HTTPStatus.FORBIDDEN, (b" hidden>", b">"))
        response = _see("/care" if device.is_caregivers else "/")
        response.set_cookie(COOKIE, token, max_age=400 * 86400, httponly=True, samesite="Strict")
        return response

    async def _picture(self, request: web.Request) -> web.StreamResponse:
        name = request.match_info["name"]
        if not self._pictures or not await asyncio.to_thread((self._pictures / name).is_file):
            raise web.HTTPNotFound
        headers = {
            "Content-Type": _PICTURE_TYPES.get(name.rpartition(".")[2], "image/svg+xml"),
            "Content-Security-Policy": _PICTURE_POLICY,
            "Cache-Control": "private, max-age=31536000, immutable",  # named by their contents
        }
        return web.FileResponse(self._pictures / name, headers=headers)

    async def _static(self, request: web.Request) -> web.Response:
        return self._file(_PAGES.get(request.path, request.path))

    def _file(
        self, path: str, status: HTTPStatus = HTTPStatus.OK, edit: tuple[bytes, bytes] = (b"", b"")
    ) -> web.Response:
        if path not in self._files:
            return _text(HTTPStatus.NOT_FOUND, _("There is no such page."))
        body, kind = self._files[path].replace(*edit), TYPES[path.rpartition(".")[2]]
        return web.Response(status=status, body=body, content_type=kind, charset="utf-8")


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    is_private = request.path.startswith("/api/")
    response.headers.popall("Server", None)
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers.setdefault("Cache-Control", "no-store" if is_private else "no-cache")
    response.headers["X-Content-Type-Options"] = "nosniff"


def _text(status: HTTPStatus, text: str) -> web.Response:
    return web.Response(status=status, text=f"{text}\n")


def _see(path: str) -> web.Response:
    return web.Response(status=HTTPStatus.SEE_OTHER, headers={"Location": path})
