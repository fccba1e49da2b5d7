"""Downloading a backup, and restoring one."""

from datetime import date
from pathlib import Path

from aiohttp import web

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.service.care.context import care_of
from appliance.service.care.transfers import scratch_folder, send_file, uploaded
from appliance.service.config_file import config_file
from appliance.store.backup import write_backup
from appliance.store.restore import stage_restore

routes = web.RouteTableDef()
_LIMIT_MB = 16_384


@routes.get("/backup")
async def backup(request: web.Request) -> web.StreamResponse:
    care, with_recordings = care_of(request), request.query.get("recordings") != "no"
    async with scratch_folder(request) as folder:
        file = folder / f"bci-backup-{date.today()}.zip"
        await care.in_process(write_backup, file, care.settings, care.config.path, with_recordings)
        return await send_file(request, file)


@routes.post("/restore")
async def restore(request: web.Request) -> web.Response:
    care = care_of(request)
    async with uploaded(request, _LIMIT_MB) as file:
        notes = await care.in_process(stage, file, care.settings, care.config.path)
    await care.act("restart")
    return web.json_response({"notes": notes})


def stage(file: Path, settings: Settings, config: Path | None) -> list[str]:
    try:
        return stage_restore(file, settings, config_file(config, settings.daemon.state_path))
    except ApplianceError as error:
        raise ApplianceError(str(error).replace(str(file), file.name)) from None
