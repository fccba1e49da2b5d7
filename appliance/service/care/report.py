"""The report: its answers for the page, and the whole of it as a page of its own."""

from pathlib import Path

from aiohttp import web

from appliance.evaluate.findings import Finding, findings
from appliance.evaluate.report import report
from appliance.service.care.context import care_of
from appliance.store.journal import Day, read_journal

routes = web.RouteTableDef()
_DAYS = 31
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


@routes.get("/report")
async def answers(request: web.Request) -> web.Response:
    care = care_of(request)
    return web.json_response({"findings": await care.in_process(findings_in, care.state)})


@routes.get("/report.html")
async def whole(request: web.Request) -> web.Response:
    care = care_of(request)
    text, headers = (
        await care.in_process(report_of, care.state),
        {"Content-Security-Policy": _POLICY},
    )
    return web.Response(text=text, content_type="text/html", headers=headers)


def findings_in(state: Path) -> list[Finding]:
    return findings(_last_days(state))


def report_of(state: Path) -> str:
    return report(_last_days(state))


def _last_days(state: Path) -> dict[str, Day]:
    return dict(list(read_journal(state).items())[-_DAYS:])
