"""The daemon's side of `bci pair` and `bci unpair`."""

import contextlib
import fcntl
import socket
from collections.abc import Callable
from functools import partial
from pathlib import Path

from appliance.errors import ApplianceError
from appliance.screen.listener import LOOPBACK
from appliance.service.control import Reply
from appliance.store.pairings import CODE_LIFE_S, Device, Pairings

_SIOCGIFADDR = 0x8915


def pairing_orders(
    pairings: Pairings, network: bool, port: int
) -> dict[str, Callable[[str], Reply]]:
    def pair(name: str, is_persons: bool = False, is_caregivers: bool = False) -> Reply:
        if not network and not is_caregivers:  # a caregiver may sit at the box itself
            raise ApplianceError(
                "The pages are not on the home network. "
                "Set network = true under [screen] in the config, and run `bci restart`."
            )
        code = pairings.offer(name, is_persons, is_caregivers)
        hosts = [f"{host}:{port}" for host in (own_names() if network else [LOOPBACK])]
        pages = " or ".join(f"http://{host}/pair?fill" for host in hosts)
        return {
            "code": code,
            "address": pairing_address(hosts[0], code),
            "message": f"Scan the QR code with the device's camera. Or open {pages} "
            f"and type {code[:4]} {code[4:]}. "
            f"The code works once, within {CODE_LIFE_S // 60} minutes.",
        }

    def unpair(name: str) -> Reply:
        pairings.remove(name)
        return {"message": f'"{name}" is unpaired.'}

    def paired(_: str) -> Reply:
        return {"message": "\n".join(map(_line, pairings.devices())) or "No tablet is paired."}

    return {
        "pair": pair,
        "pair-person": partial(pair, is_persons=True),
        "pair-caregiver": partial(pair, is_caregivers=True),
        "unpair": unpair,
        "paired": paired,
    }


def pairing_address(host: str, code: str) -> str:
    """What a QR code holds."""
    return f"http://{host}/pair?fill={code}"


def own_names() -> list[str]:
    """What the home network can call the box, best first. A name outlasts a new address."""
    name, addresses = f"{socket.gethostname()}.local", _own_addresses()
    return [name, *addresses] if Path("/run/avahi-daemon").exists() else [*addresses, name]


def _own_addresses() -> list[str]:
    addresses = []
    with contextlib.suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as probe:
        for _, interface in socket.if_nameindex():
            with contextlib.suppress(OSError):  # it has none
                answer = fcntl.ioctl(probe, _SIOCGIFADDR, interface.encode().ljust(40, b"\0"))
                addresses.append(socket.inet_ntoa(answer[20:24]))
    return [address for address in addresses if not address.startswith("127.")]


def _line(device: Device) -> str:
    marks = " (the person's)" * device.is_persons + " (a caregiver's)" * device.is_caregivers
    return device.name + marks
