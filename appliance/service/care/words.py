"""The names and words that the family gives the box to offer."""

from pathlib import Path
from typing import Annotated, Any

from aiohttp import web
from pydantic import StringConstraints

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.care.context import care_of
from appliance.service.care.transfers import Form, read_form, uploaded
from appliance.store import words
from appliance.store.boards import language_of

routes = web.RouteTableDef()


class Words(Form):
    text: Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000)]


@routes.get("/words")
async def listing(request: web.Request) -> web.Response:
    care = care_of(request)
    return web.json_response(await care.in_thread(_listing, care.settings))


@routes.post("/words/add")
async def add(request: web.Request) -> web.Response:
    care, text = care_of(request), (await read_form(request, Words)).text
    _require_prediction(care.settings)
    added = await care.in_thread(words.add_words, care.state, language_of(care.settings), text)
    return web.json_response({"added": added})


@routes.post("/words/remove")
async def remove(request: web.Request) -> web.StreamResponse:
    care, word = care_of(request), (await read_form(request, Words)).text
    await care.in_thread(words.remove_listed, care.state, language_of(care.settings), word)
    return await listing(request)


@routes.post("/words/erase")
async def erase(request: web.Request) -> web.StreamResponse:
    """With no text, every word is forgotten."""
    care, text = care_of(request), (await read_form(request, Words)).text
    await care.in_thread(words.erase_words, care.state, language_of(care.settings), text.split())
    return await listing(request)


@routes.post("/words/import")
async def bring(request: web.Request) -> web.Response:
    care = care_of(request)
    _require_prediction(care.settings)
    async with uploaded(request, words.MAX_IMPORT_BYTES >> 20) as file:
        return web.json_response({"n": await care.in_process(import_file, care.settings, file)})


def import_file(settings: Settings, file: Path) -> int:
    try:
        return words.import_words(settings.daemon.state_path, language_of(settings), [file])[1]
    except ApplianceError as error:
        raise ApplianceError(str(error).replace(str(file), file.name)) from None


def _listing(settings: Settings) -> dict[str, Any]:
    """The words that the person typed are only counted: they may tell what was written."""
    try:
        own = words.load_words(settings.daemon.state_path, language_of(settings).code)
    except ApplianceError as fault:
        return {"listed": [], "n_others": 0, "fault": str(fault)}
    return {"listed": sorted(own.listed), "n_others": len(own.words) - len(own.listed)}


def _require_prediction(settings: Settings) -> None:
    if settings.speller.language == "none":
        raise ApplianceError(_("No language is set, so no words would be offered."))
