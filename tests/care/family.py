"""A caregiver of a running box: by HTTP, or with Chromium at a phone's size."""

import http.client
import json
import os
from pathlib import Path
from urllib.parse import urlsplit

from appliance.service.control import ask
from tests.needs import CACHE, need

AXE = CACHE / "axe/axe.min.js"
PHONE = {"width": 390, "height": 844}


class Client:
    """A device that talks to the box as its pages do. From 127.0.0.2 it is on the home network."""

    def __init__(self, box, source="127.0.0.2"):
        self.port, self.source, self.cookie = urlsplit(box.status()["page"]).port, source, ""

    def pair(self, code):
        status, _, headers = self.request(f"/pair?code={code}")
        assert status == 303
        self.cookie = headers["Set-Cookie"].split(";")[0]
        return self

    def request(self, path, body=None, **headers):
        """GET, or POST with bytes or JSON. Returns the status, the body and the headers."""
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Origin": f"http://127.0.0.1:{self.port}", "Cookie": self.cookie, **headers}
        link = http.client.HTTPConnection("127.0.0.1", self.port, 120, (self.source, 0))
        try:
            link.request("GET" if data is None else "POST", path, data, headers)
            response = link.getresponse()
            return response.status, response.read(), response.headers
        finally:
            link.close()

    def api(self, path, body=None):
        status, reply, _ = self.request(f"/api/{path}", body)
        assert status == 200, reply
        return json.loads(reply)

    def refusal(self, path, body=None):
        status, reply, _ = self.request(f"/api/{path}", body)
        assert 400 <= status < 500, reply
        return json.loads(reply)["error"]


class Caregiver(Client):
    def __init__(self, box, name="phone"):
        super().__init__(box)
        self.pair(ask(box.settings, "pair-caregiver", name)["code"])


def open_phone(browser, box):
    """The caregiver's page, on a phone that has just scanned the QR code."""
    page = browser.new_page(viewport=PHONE, has_touch=True)
    page.errors = []
    page.on("pageerror", lambda error: page.errors.append(error))
    code = ask(box.settings, "pair-caregiver", "Phone")["code"]
    page.goto(f"{box.status()['page']}pair?fill={code}")
    page.click("button")
    page.wait_for_selector("#menu a")
    return page


def check_page(page, name):
    """No script error, no sideways scrolling, and nothing serious by axe-core.

    With BCI_PICTURES set to a folder, a picture of the page is left there.
    """
    if folder := os.environ.get("BCI_PICTURES"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
    assert not getattr(page, "errors", [])
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    need(AXE.exists(), "axe-core, from .ci/fetch-axe")
    page.evaluate(AXE.read_text())
    serious = [
        (violation["id"], [node["html"] for node in violation["nodes"]])
        for violation in page.evaluate("axe.run()")["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
    assert not serious
