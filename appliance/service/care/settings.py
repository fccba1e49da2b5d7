"""The few settings that matter from day to day."""

from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any

from aiohttp import web
from pydantic import Field

from appliance.config import Settings
from appliance.config.sound import AUTO, ESPEAK, PIPER_NAME
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.care.context import Care, care_of
from appliance.service.care.transfers import Form, read_form
from appliance.store import models, voices
from appliance.store.adjustments import SPEEDS

routes = web.RouteTableDef()


class Wishes(Form):
    """What is left out stays as it is. The config's own checks apply."""

    speed: int | None = Field(default=None, ge=SPEEDS[0], le=SPEEDS[-1])
    pause: float | None = None
    dwell: float | None = None
    standby: float | None = None
    volume: int | None = None
    voice: str | None = None
    text_size: str | None = None
    colours: str | None = None


def keys_for(settings: Settings) -> dict[str, str]:
    """The setting behind each field of the page, in this mode."""
    timing = {
        "speller": {"pause": "speller.pause_s"},
        "switch": {"pause": "switch.pause_s"},
        "gaze": {"dwell": "gaze.fallback_dwell_s"},
        "touch": {"dwell": "touch.dwell_s"},
    }
    return timing[settings.mode] | {
        "standby": f"{settings.mode}.standby_after_s",
        "volume": "sound.volume",
        "voice": "sound.voice",
        "text_size": "screen.text_size",
        "colours": "screen.colours",
    }


@routes.get("/settings")
async def show(request: web.Request) -> web.Response:
    care = care_of(request)
    own = await care.on_loop(
        lambda daemon: {
            "speed": daemon.controls.adjustments.speed if daemon.controls.has_speed else None,
            "speech_volume": daemon.controls.speech_volume,
        }
    )
    return web.json_response(await care.in_thread(_stored, care) | own)


@routes.post("/settings")
async def save(request: web.Request) -> web.Response:
    care, keys = care_of(request), keys_for(care_of(request).settings)
    wishes = (await read_form(request, Wishes)).model_dump(exclude_none=True)
    own = {"speed": wishes.pop("speed")} if "speed" in wishes else {}
    own |= {"level": 0} if "volume" in wishes else {}  # or the figure shown would not be heard
    if unknown := wishes.keys() - keys.keys():
        raise ApplianceError(_('The box cannot use that value of "{field}".', field=min(unknown)))
    if wishes:
        await care.in_thread(care.config.change, {keys[name]: wishes[name] for name in wishes})
    await care.on_loop(lambda d: d.controls.set(replace(d.controls.adjustments, **own)))
    if wishes:
        await care.act("restart")
    return web.json_response({"restarts": bool(wishes)})


@routes.post("/settings/undo")
async def undo(request: web.Request) -> web.Response:
    care = care_of(request)
    await care.in_thread(care.config.undo)
    return web.json_response({"message": await care.act("restart")})


@routes.post("/settings/fetch-voice")
async def fetch(request: web.Request) -> web.Response:
    care = care_of(request)
    if name := voices.chosen(care.settings.sound, care.settings.speller.language):
        await care.in_process(fetch_voice, name, care.state)
    return web.json_response({})


def fetch_voice(name: str, state: Path) -> None:
    models.install(voices.model(name), state)


def _stored(care: Care) -> dict[str, Any]:
    settings = care.settings
    fetched = {path.name for path in care.state.glob("models/*") if PIPER_NAME.fullmatch(path.name)}
    wanted = voices.chosen(settings.sound, settings.speller.language)
    values = {
        name: reduce(getattr, key.split("."), settings) for name, key in keys_for(settings).items()
    }
    return {
        "values": values,
        "speeds": list(SPEEDS),
        "voices": list(dict.fromkeys([AUTO, ESPEAK, *sorted(fetched), settings.sound.voice])),
        "lacks_voice": bool(wanted) and wanted not in fetched,
        "refusal": care.config.refusal(),
        "can_undo": bool(care.config.last_step()),
    }
