"""The routes behind the caregiver's page. Each section is a module with a table of `routes`."""

from http import HTTPStatus

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler

from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.service.care import backup, boards, devices, profiles, report, settings, setup, words
from appliance.service.care.context import CARE, Care

SECTIONS = (backup, boards, devices, profiles, report, settings, setup, words)

log = structlog.get_logger()


def api(care: Care) -> web.Application:
    """The application that the screen serves under /api, to caregivers alone."""
    application = web.Application(middlewares=[_in_words])
    application[CARE] = care
    for section in SECTIONS:
        application.add_routes(section.routes)
    return application


@web.middleware
async def _in_words(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Turn every failure into `{"error": SENTENCE}`."""
    try:
        return await handler(request)
    except ApplianceError as error:
        return _refusal(HTTPStatus.BAD_REQUEST, str(error))
    except web.HTTPException as error:
        return _refusal(error.status, _("The box does not take that request."))
    except OSError as error:
        text = _("The box could not use its disk: {reason}.", reason=reason(error))
        return _refusal(HTTPStatus.INSUFFICIENT_STORAGE, text)
    except Exception:
        log.exception("A request from the caregiver's page failed.")
        return _refusal(HTTPStatus.INTERNAL_SERVER_ERROR, _("The box failed. Its log says why."))


def _refusal(status: int, text: str) -> web.Response:
    return web.json_response({"error": text}, status=status)
