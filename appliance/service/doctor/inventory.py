"""Lists the devices that are plugged in, under the names to put in the config."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import usb.core
from serial.tools import list_ports

from appliance.drivers.gaze import livetrack
from appliance.drivers.output import usbrelay
from appliance.drivers.sound import cards
from appliance.drivers.unavailable import Unavailable, explained

DEV = Path("/dev")

_LASTING = ("bci-*", "*/by-id/*", "*/by-path/*")
CYTON_DONGLE, CH340 = (0x0403, 0x6015), (0x1A86, 0x7523)
_KNOWN = {CYTON_DONGLE: "as in a Cyton's dongle", CH340: "as in an LCUS relay or a CH9329 cable"}
# Every CH340 has the same id, so two of them can only be told apart by their sockets.
_ANONYMOUS = re.compile(r"usb-1a86_USB(2\.0-|_)Ser")


@dataclass(frozen=True)
class SerialPort:
    name: str
    ids: tuple[int, int]
    """The USB vendor and product."""


@dataclass(frozen=True)
class Found:
    """What is plugged in, as far as can be told without talking to it."""

    ports: tuple[SerialPort, ...] = ()
    inputs: tuple[str, ...] = ()
    usb_relays: tuple[str, ...] = ()
    sound_cards: tuple[str, ...] = ()
    has_livetrack: bool = False
    has_gadget: bool = False
    has_gpio: bool = False


def find_devices() -> Found:
    relays: tuple[str, ...] = ()
    has_livetrack = False
    with suppress(Unavailable), explained():
        relays = tuple(filter(None, usb_relays().values()))
        has_livetrack = usb.core.find(idVendor=livetrack.VENDOR) is not None
    on_usb = (port for port in sorted(list_ports.comports()) if port.vid)
    return Found(
        tuple(
            SerialPort(str(lasting_name(Path(p.device))), (p.vid or 0, p.pid or 0)) for p in on_usb
        ),
        tuple(map(str, sorted(DEV.glob("input/by-id/*-event-*")))),
        relays,
        tuple(output.name for output in cards.outputs()),
        has_livetrack,
        has_gadget=any(DEV.glob("hidg*")),
        has_gpio=any(DEV.glob("gpiochip*")),
    )


def plugged_in() -> Iterator[str]:
    for port in sorted(list_ports.comports()):
        hint = _KNOWN.get((port.vid or 0, port.pid or 0))
        words = filter(None, ("serial port", port.product, hint))
        yield f"{lasting_name(Path(port.device))}: {', '.join(words)}"
    for link in sorted(DEV.glob("input/by-id/*-event-*")):
        yield f"{link}: input device"
    with suppress(Unavailable):
        for node, name in usb_relays().items():
            yield f"{node}: USB relay board, " + ("in use" if name is None else f'serial "{name}"')


def lasting_name(device: Path) -> Path:
    links = (link for pattern in _LASTING for link in sorted(DEV.glob(pattern)))
    fitting = (link for link in links if link.resolve() == device.resolve())
    return next((link for link in fitting if not _ANONYMOUS.match(link.name)), device)


def usb_relays() -> dict[Path, str | None]:
    """Each board's node and, unless it is in use, its name. No relay is switched."""
    boards: dict[Path, str | None] = {}
    with explained():
        for board in usbrelay.find_boards():
            node = DEV / f"bus/usb/{board.bus:03}/{board.address:03}"
            boards[node] = None
            with suppress(usb.core.USBError):
                boards[node] = usbrelay.board_name(board)
            usbrelay.let_go(board)
    return boards
