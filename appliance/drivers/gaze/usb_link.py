"""A LiveTrack's HID interface, through pyusb."""

import errno
from contextlib import suppress
from typing import Any

import usb.core
import usb.util

from appliance.drivers.gaze import livetrack
from appliance.drivers.gaze.link import WAIT_S, Reading
from appliance.drivers.output.usbrelay import let_go
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _

_HID = 3
_SET_OUTPUT_REPORT = (0x21, 0x09, 0x0200)
_TIMEOUT_MS = 500
_MOST_DRAINS = 64


def find_tracker(backend: Any = None) -> Any:
    """The first LiveTrack that is plugged in, or None."""
    try:
        found = usb.core.find(find_all=True, idVendor=livetrack.VENDOR, backend=backend)
        return next((device for device in found if device.idProduct in livetrack.PRODUCTS), None)
    except usb.core.NoBackendError:
        raise Unavailable(_("needs libusb. Install it with: apt install libusb-1.0-0")) from None


class LiveTrackUsb:
    streams = True

    def __init__(self, eye: str, backend: Any = None) -> None:
        self._eye, self._backend = eye, backend
        self._device: Any = None
        self._interface = 0
        self._endpoints: dict[int, Any] = {}

    def open(self) -> None:
        with explained():
            self._device = find_tracker(self._backend)
            if self._device is None:
                raise FileNotFoundError(errno.ENOENT, "no such tracker")
            self._claim()
            self._send(livetrack.STOP)  # it may be streaming already, and in another mode
            for _each in range(_MOST_DRAINS):
                if not self._report():
                    break
            self._send(livetrack.START)

    def read(self) -> list[Reading]:
        with explained():
            monocular = self._device.idProduct == livetrack.MONOCULAR
            return livetrack.from_report(self._report(), self._eye, monocular)

    def close(self) -> None:
        if self._endpoints:
            with suppress(OSError):
                self._send(livetrack.STOP)
        if self._device is not None:
            let_go(self._device)
        self._device, self._endpoints = None, {}

    def _claim(self) -> None:
        """Claim the HID interface. Its endpoints come from the descriptors: the manual has none."""
        configuration = self._device.get_active_configuration()
        interface = usb.util.find_descriptor(configuration, bInterfaceClass=_HID)
        endpoints = {usb.util.endpoint_direction(e.bEndpointAddress): e for e in interface or ()}
        if usb.util.ENDPOINT_IN not in endpoints:
            raise Unavailable(_("has its HID interface switched off. See its LiveTrack.xml."))
        self._interface = interface.bInterfaceNumber
        if self._device.is_kernel_driver_active(self._interface):
            self._device.detach_kernel_driver(self._interface)
        usb.util.claim_interface(self._device, self._interface)
        self._endpoints = endpoints

    def _send(self, command: bytes) -> None:
        if (endpoint := self._endpoints.get(usb.util.ENDPOINT_OUT)) is not None:
            endpoint.write(command, _TIMEOUT_MS)
        else:
            self._device.ctrl_transfer(*_SET_OUTPUT_REPORT, self._interface, command, _TIMEOUT_MS)

    def _report(self) -> bytes:
        endpoint = self._endpoints[usb.util.ENDPOINT_IN]
        try:
            return bytes(endpoint.read(livetrack.REPORT_BYTES, round(1000 * WAIT_S)))
        except usb.core.USBTimeoutError:
            return b""
