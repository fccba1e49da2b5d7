"""Forms, uploads and downloads, each with its limits."""

import asyncio
import contextlib
import re
import shutil
import tempfile
from collections.abc import AsyncIterator, Awaitable
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote

from aiohttp import web
from pydantic import BaseModel, ConfigDict, ValidationError

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.care.context import care_of
from appliance.store.restore import SCRATCH

_SPARE_BYTES = 50 << 20  # the profile and the message must still find room
_SILENCE_S = 30.0
_CHUNK_BYTES = 1 << 16


class Form(BaseModel):
    """The base class of a request's JSON body."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


F = TypeVar("F", bound=BaseModel)


async def read_form(request: web.Request, kind: type[F]) -> F:
    try:
        return kind.model_validate_json(await _in_time(request.read()))
    except ValidationError as error:
        field = ".".join(map(str, error.errors()[0]["loc"])) or "JSON"
        raise ApplianceError(
            _('The box cannot use that value of "{field}".', field=field)
        ) from None


@contextlib.asynccontextmanager
async def scratch_folder(request: web.Request) -> AsyncIterator[Path]:
    """An empty folder that is deleted afterwards. It is in the state, as /tmp may be in memory."""
    parent = care_of(request).state / SCRATCH
    await asyncio.to_thread(parent.mkdir, 0o700, exist_ok=True)
    folder = Path(await asyncio.to_thread(tempfile.mkdtemp, dir=parent))
    try:
        yield folder
    finally:
        await asyncio.to_thread(shutil.rmtree, folder, ignore_errors=True)


@contextlib.asynccontextmanager
async def uploaded(request: web.Request, limit_mb: int) -> AsyncIterator[Path]:
    """The request's body as a scratch file, with a safe form of the name in `?name=`."""
    name = re.sub(r"[^\w. -]", "-", request.query.get("name", ""))[-60:].lstrip(".") or "upload"
    size = request.content_length
    if size is None or size > limit_mb << 20:
        raise ApplianceError(_("The file is larger than the limit of {mb} MB.", mb=limit_mb))
    async with scratch_folder(request) as folder:
        if shutil.disk_usage(folder).free < size + _SPARE_BYTES:
            raise ApplianceError(_("The box's disk has no room for this file."))
        with await asyncio.to_thread((folder / name).open, "wb") as file:
            while chunk := await _in_time(request.content.read(_CHUNK_BYTES)):
                await asyncio.to_thread(file.write, chunk)
        yield folder / name


async def send_file(request: web.Request, path: Path) -> web.StreamResponse:
    """Send a file as a download, under its own name. It is all sent when this returns."""
    headers = {
        "Content-Type": "application/octet-stream",
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(path.name)}",
    }
    response = web.StreamResponse(headers=headers)
    with await asyncio.to_thread(path.open, "rb") as file:
        response.content_length = path.stat().st_size
        await response.prepare(request)
        with contextlib.suppress(ConnectionError):
            while chunk := await asyncio.to_thread(file.read, _CHUNK_BYTES):
                await response.write(chunk)
            await response.write_eof()
    return response


async def _in_time(reading: Awaitable[bytes]) -> bytes:
    try:
        return await asyncio.wait_for(reading, _SILENCE_S)
    except (TimeoutError, ConnectionError):
        raise ApplianceError(_("It did not all arrive. Try again.")) from None
