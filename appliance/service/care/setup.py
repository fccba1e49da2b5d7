"""The guided set-up: the language, the way of input and the devices, written to the config."""

from typing import Any

from aiohttp import web

from appliance.config.boards import LanguageName
from appliance.service.care import ways
from appliance.service.care.context import Care, care_of
from appliance.service.care.transfers import Form, read_form
from appliance.service.doctor.inventory import find_devices
from appliance.store.profiles import Profiles

routes = web.RouteTableDef()


class Language(Form):
    language: LanguageName


class Wiring(Form):
    way: ways.Way
    devices: dict[str, str] = {}  # noqa: RUF012 - pydantic copies it
    """For each role, the id of an option. A role that is left out stays as it is."""


class Undo(Form):
    back_to: int


@routes.get("/setup")
async def show(request: web.Request) -> web.Response:
    care = care_of(request)
    return web.json_response(await care.in_thread(_present, care))


@routes.get("/setup/devices")
async def devices(request: web.Request) -> web.Response:
    care = care_of(request)
    options = ways.options(care.settings, await care.in_thread(find_devices))
    listed = {
        role: [[option.id, option.label] for option in each] for role, each in options.items()
    }
    return web.json_response({"options": listed, "roles": ways.ROLES})


@routes.get("/setup/message")
async def message(request: web.Request) -> web.Response:
    line = await care_of(request).on_loop(
        lambda daemon: daemon.mode.resources.composer().line if daemon.mode.has_boards else ""
    )
    return web.json_response({"line": line})


@routes.post("/setup/language")
async def language(request: web.Request) -> web.Response:
    care, form = care_of(request), await read_form(request, Language)
    await care.in_thread(care.config.change, {"speller.language": form.language})
    return web.json_response({"message": await care.act("restart")})


@routes.post("/setup/way")
async def way(request: web.Request) -> web.Response:
    care = care_of(request)
    await care.in_thread(_wire, care, await read_form(request, Wiring))
    return web.json_response({"message": await care.act("restart")})


@routes.post("/setup/undo")
async def undo(request: web.Request) -> web.Response:
    care = care_of(request)
    await care.in_thread(care.config.undo, (await read_form(request, Undo)).back_to)
    return web.json_response({"message": await care.act("restart")})


def _present(care: Care) -> dict[str, Any]:
    settings = care.settings
    return {
        "language": settings.speller.language,
        "way": ways.way_of(settings),
        "inputs": settings.amplifier.electrodes,
        "network": settings.screen.network,
        "step": care.config.last_step(),
        "refusal": care.config.refusal(),
    }


def _wire(care: Care, form: Wiring) -> None:
    settings, outputs = care.config.settings(), care.config.table().get("outputs", [])
    chosen = ways.chosen(ways.options(settings, find_devices()), form.way, form.devices)
    is_new = not Profiles(care.state).numbers()
    care.config.change(ways.changes(settings, outputs, form.way, chosen, is_new))
