"""Who is asking: the box itself, a paired device, a caregiver or a stranger."""

import ipaddress
import socket
from collections.abc import Iterator
from urllib.parse import urlsplit

from aiohttp import web

from appliance.screen.listener import LOOPBACK
from appliance.store.pairings import THE_BOX, Device, Pairings

COOKIE = "bci_tablet"


class Access:
    """The box's own screen is the person's, so it is a caregiver's only in the demo."""

    def __init__(self, pairings: Pairings, network: bool, is_demo: bool = False) -> None:
        self.pairings, self._network, self.is_demo = pairings, network, is_demo

    def device_of(self, request: web.Request) -> Device | None:
        """None for a device that is not paired."""
        return THE_BOX if request.remote == LOOPBACK else next(self._paired(request), None)

    def is_caregiver(self, request: web.Request) -> bool:
        is_visitor = self.is_demo and request.remote == LOOPBACK
        return is_visitor or any(device.is_caregivers for device in self._paired(request))

    def is_for_us(self, request: web.Request) -> bool:
        """Whether the Host header names this box. Any other name could be DNS rebinding."""
        try:
            (host,) = request.headers.getall("Host", [])
            name = urlsplit(f"//{host}").hostname or ""
            own = socket.gethostname().lower()
            if name in ("localhost", LOOPBACK) or not self._network:
                return name in ("localhost", LOOPBACK)
            return name in (own, f"{own}.local") or bool(ipaddress.ip_address(name))
        except ValueError:
            return False

    def is_from_our_page(self, request: web.Request) -> bool:
        """A browser names the origin of every WebSocket and POST, so those must have one."""
        origins = request.headers.getall("Origin", [])
        is_plain = request.method in ("GET", "HEAD") and not request.path.startswith("/ws/")
        return origins == [f"http://{request.host}"] or (is_plain and not origins)

    def _paired(self, request: web.Request) -> Iterator[Device]:
        cookies = ";".join(request.headers.getall("Cookie", [])).split(";")
        for name, _, token in (cookie.strip().partition("=") for cookie in cookies):
            if name == COOKIE and (device := self.pairings.device_of(token)):
                yield device
