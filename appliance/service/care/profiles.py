"""The versions of the person's profile, and going back to one."""

from typing import Any

from aiohttp import web

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.care.context import care_of
from appliance.service.care.transfers import Form, read_form
from appliance.store.profiles import Profiles

routes = web.RouteTableDef()


class Choice(Form):
    number: int


@routes.get("/profiles")
async def listing(request: web.Request) -> web.Response:
    care = care_of(request)
    return web.json_response(
        await care.in_thread(_listing, Profiles(care.state), care.settings.mode)
    )


@routes.post("/profiles/use")
async def use(request: web.Request) -> web.Response:
    care, number = care_of(request), (await read_form(request, Choice)).number
    await care.in_thread(_use, Profiles(care.state), care.settings.mode, number)
    return web.json_response({"message": await care.act("restart")})


def _listing(profiles: Profiles, mode: str) -> dict[str, Any]:
    try:
        before = profiles.before(mode)
    except ApplianceError:
        before = None
    versions = [
        {"number": n, "when": s.when, "origin": s.profile.origin, "weak": s.profile.verdict.weak}
        for n, s in reversed(profiles.versions().items())
        if s.profile.mode == mode
    ]
    return {"versions": versions, "in_use": profiles.in_use(mode), "before": before}


def _use(profiles: Profiles, mode: str, number: int) -> None:
    if not (saved := profiles.versions().get(number)) or saved.profile.mode != mode:
        raise ApplianceError(_("There is no profile {number}.", number=number))
    profiles.use(number)
