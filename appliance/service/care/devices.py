"""The paired phones and tablets, and QR codes for more."""

from dataclasses import asdict
from typing import Annotated, Literal

from aiohttp import web
from pydantic import StringConstraints

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.screen.listener import LOOPBACK
from appliance.service.care.context import care_of
from appliance.service.care.transfers import Form, read_form
from appliance.service.pairing import own_names, pairing_address
from appliance.store.pairings import CODE_LIFE_S

routes = web.RouteTableDef()


class Offer(Form):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)]
    whose: Literal["caregiver", "person", "other"]


class Removal(Form):
    name: str


@routes.get("/devices")
async def devices(request: web.Request) -> web.StreamResponse:
    return web.json_response({"devices": [asdict(d) for d in care_of(request).pairings.devices()]})


@routes.post("/devices/pair")
async def pair(request: web.Request) -> web.Response:
    care, offer = care_of(request), await read_form(request, Offer)
    if not care.settings.screen.network:
        raise ApplianceError(_("The box is not on the home network, so no device can reach it."))
    if offer.name in care.pairings.names():
        raise ApplianceError(_('A device is already called "{name}".', name=offer.name))
    is_at_the_box = request.url.host in ("localhost", LOOPBACK)
    host = f"{own_names()[0]}:{request.url.port}" if is_at_the_box else request.host
    whose = offer.whose == "person", offer.whose == "caregiver"
    code = await care.in_thread(care.pairings.offer, offer.name, *whose)
    picture = await care.in_thread(_qr_code, pairing_address(host, code))
    return web.json_response({"code": code, "host": host, "qr": picture, "life_s": CODE_LIFE_S})


@routes.post("/devices/unpair")
async def unpair(request: web.Request) -> web.StreamResponse:
    care, name = care_of(request), (await read_form(request, Removal)).name
    if [device.name for device in care.pairings.devices() if device.is_caregivers] == [name]:
        raise ApplianceError(_("This is the only caregiver's device. Pair another one first."))
    await care.in_thread(care.pairings.remove, name)
    return await devices(request)


def _qr_code(address: str) -> str:
    import segno

    return segno.make(address).svg_data_uri(scale=8, light="#fff")
