"""The tablets that may use the pages from the home network."""

import hashlib
import json
import secrets
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.atomic import write_atomically

FORMAT = 3
CODE_LIFE_S = 300
CODE_TRIES = 5


@dataclass(frozen=True)
class Device:
    """A device that may use the pages."""

    name: str
    is_persons: bool = False
    """Whether it may point and type, where the config takes such input from a page."""
    is_caregivers: bool = False
    """Whether it may change the config, the boards and all else that the box stores."""

    @property
    def rank(self) -> int:
        """Its claim to the board: a tablet marked as the person's, the box, and then any other."""
        return 1 if self is THE_BOX else 2 * self.is_persons


THE_BOX = Device("", is_persons=True)


@dataclass
class _Offer:
    device: Device
    code: str
    expires_s: float
    tries_left: int = CODE_TRIES


class Pairings:
    """Paired tablets, by token hash. A code is good once, for a few minutes and a few guesses."""

    def __init__(self, state: Path, clock: Callable[[], float] = time.monotonic) -> None:
        self._path = state / "paired.json"
        self._clock = clock
        self._lock = threading.Lock()
        self._offer: _Offer | None = None
        try:
            self._devices = read_devices(self._path)
        except (OSError, ApplianceError):
            self._devices = {}

    def devices(self) -> list[Device]:
        return sorted(self._devices.values(), key=lambda device: device.name)

    def names(self) -> list[str]:
        return [device.name for device in self.devices()]

    def offer(self, name: str, is_persons: bool = False, is_caregivers: bool = False) -> str:
        with self._lock:
            code = f"{secrets.randbelow(10**8):08}"
            device = Device(name, is_persons, is_caregivers)
            self._offer = _Offer(device, code, self._clock() + CODE_LIFE_S)
            return code

    def redeem(self, code: str) -> str | None:
        """Exchange a pairing code for a new token; None if the code is wrong or spent."""
        with self._lock:
            offer = self._offer
            if not offer or not offer.tries_left or self._clock() > offer.expires_s:
                return None
            offer.tries_left -= 1
            if not secrets.compare_digest("".join(code.split()).encode(), offer.code.encode()):
                return None
            token, self._offer = secrets.token_urlsafe(32), None
            self._keep({**self._without(offer.device.name), _digest(token): offer.device})
            return token

    def device_of(self, token: str) -> Device | None:
        return self._devices.get(_digest(token))

    def remove(self, name: str) -> None:
        with self._lock:
            if name not in self.names():
                paired = ", ".join(self.names()) or "-"
                raise ApplianceError(
                    _('No tablet is paired as "{name}". Paired: {names}.', name=name, names=paired)
                )
            self._devices = self._without(name)  # shut out even if the disk refuses
            self._keep(self._devices)

    def adopt(self, others: Mapping[str, Device]) -> None:
        """Pair the devices of a backup too. Of two with one name, the one that is here stays."""
        with self._lock:
            names = self.names()
            self._keep({d: o for d, o in others.items() if o.name not in names} | self._devices)

    def _without(self, name: str) -> dict[str, Device]:
        return {digest: other for digest, other in self._devices.items() if other.name != name}

    def _keep(self, devices: dict[str, Device]) -> None:
        stored = {
            "format": FORMAT,
            "tablets": {digest: device.name for digest, device in devices.items()},
            "person": [digest for digest, device in devices.items() if device.is_persons],
            "caregiver": [digest for digest, device in devices.items() if device.is_caregivers],
        }
        write_atomically(self._path, json.dumps(stored).encode())
        self._devices = devices


def read_devices(path: Path) -> dict[str, Device]:
    """By the digest of each one's token."""
    try:
        return _parse(path.read_bytes())
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ApplianceError(_("{path}: damaged.", path=path)) from None


def _parse(data: bytes) -> dict[str, Device]:
    stored = json.loads(data)
    persons, caregivers = stored.get("person", ()), stored.get("caregiver", ())
    return {
        digest: Device(str(name), digest in persons, digest in caregivers)
        for digest, name in dict(stored["tablets"]).items()
    }


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
