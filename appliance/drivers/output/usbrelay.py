"""USBRelay boards (16c0:05df): HID feature reports, through pyusb."""

import errno
from contextlib import suppress
from typing import Any

import usb.core
import usb.util

from appliance.config.outputs import UsbRelaySettings
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _

VENDOR, PRODUCT = 0x16C0, 0x05DF

_SET_REPORT, _GET_REPORT = (0x21, 0x09), (0xA1, 0x01)
_FEATURE = 0x0300
_CLOSE, _OPEN = 0xFF, 0xFD
_TIMEOUT_MS = 500


def find_boards(backend: Any = None) -> list[Any]:
    """The relay boards that are plugged in. Many hobby devices share their id."""
    try:
        found = usb.core.find(find_all=True, idVendor=VENDOR, idProduct=PRODUCT, backend=backend)
        return [device for device in found if _product(device).startswith("USBRelay")]
    except usb.core.NoBackendError:
        raise Unavailable(_("needs libusb. Install it with: apt install libusb-1.0-0")) from None


def board_name(device: Any) -> str:
    """Claim a board and read its five-character name."""
    if device.is_kernel_driver_active(0):
        device.detach_kernel_driver(0)
    return _read(device)[:5].rstrip(b"\0").decode("ascii", "replace")


class UsbRelayBoard:
    def __init__(self, settings: UsbRelaySettings, backend: Any = None) -> None:
        self._name, self._needed, self._backend = settings.serial, len(settings.relays), backend
        self._device: Any = None

    def open(self) -> None:
        with explained():
            boards = find_boards(self._backend)
            if len(boards) > 1 and not self._name:
                raise Unavailable(_("is one of several. Give its serial; bci doctor lists them."))
            self._device = next(filter(self._claim, boards), None)
            if self._device is None:
                raise FileNotFoundError(errno.ENOENT, "no such board")
        count = self._device.product.removeprefix("USBRelay")
        if count.isdigit() and int(count) < self._needed:
            raise Unavailable(
                _(
                    "has only {count} of the {needed} relays in its settings.",
                    count=count,
                    needed=self._needed,
                )
            )

    def check(self) -> None:
        with explained():
            _read(self._device)

    def switch(self, relay: int, closed: bool) -> None:
        report = bytes((_CLOSE if closed else _OPEN, relay)).ljust(8, b"\0")
        with explained():
            self._device.ctrl_transfer(*_SET_REPORT, _FEATURE, 0, report, _TIMEOUT_MS)
            if bool(_read(self._device)[7] >> (relay - 1) & 1) != closed:
                raise Unavailable(_("did not switch. Unplug it and plug it in again."))

    def close(self) -> None:
        device, self._device = self._device, None
        if device is not None:
            let_go(device)

    def _claim(self, device: Any) -> bool:
        ours = False
        try:
            ours = board_name(device) == self._name or not self._name
        except usb.core.USBError as error:
            if error.errno != errno.EBUSY or not self._name:  # Busy is another output's board.
                raise
        finally:
            if not ours:
                let_go(device)
        return ours


def let_go(device: Any) -> None:
    with suppress(usb.core.USBError):
        usb.util.dispose_resources(device)


def _product(device: Any) -> str:
    try:
        return str(device.product)
    except ValueError:  # pyusb's way of saying that it could not open the device
        raise PermissionError(errno.EACCES, "Permission denied") from None
    finally:
        let_go(device)


def _read(device: Any) -> bytes:
    return bytes(device.ctrl_transfer(*_GET_REPORT, _FEATURE, 0, 8, _TIMEOUT_MS)).ljust(8, b"\0")
