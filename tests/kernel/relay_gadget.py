"""In the guest: a USBRelay board on a second dummy USB controller, through FunctionFS."""

import os
import select
import struct
import threading
from contextlib import suppress
from pathlib import Path

from tests.kernel.host import run

GADGET = Path("/sys/kernel/config/usb_gadget/relay")
MOUNT = Path("/run/relay")

_SETUP = 4
# One vendor-defined feature report of eight bytes.
_REPORTS = bytes.fromhex("06 00 FF 09 01 A1 01 15 00 26 FF 00 75 08 95 08 09 00 B2 02 01 C0")
_DESCRIPTORS = bytes.fromhex(
    "09 04 00 00 01 03 00 00 00"  # an interface of the HID class
    f"09 21 01 01 00 01 22 {len(_REPORTS):02X} 00"
    "07 05 81 03 08 00 0A"  # its interrupt endpoint, which stays silent
)


def plug_in(board):
    """`board` is the emulator that answers the feature reports."""
    run("modprobe", "usb_f_fs")
    for folder in ("strings/0x409", "configs/c.1", "functions/ffs.relay"):
        (GADGET / folder).mkdir(parents=True)
    (GADGET / "idVendor").write_text("0x16c0")
    (GADGET / "idProduct").write_text("0x05df")
    (GADGET / "strings/0x409/product").write_text(board.product)
    (GADGET / "configs/c.1/ffs.relay").symlink_to(GADGET / "functions/ffs.relay")
    MOUNT.mkdir()
    run("mount", "-t", "functionfs", "relay", str(MOUNT))
    control = os.open(MOUNT / "ep0", os.O_RDWR)
    both_speeds = struct.pack("<III", 0b11, 3, 3) + _DESCRIPTORS * 2
    os.write(control, struct.pack("<II", 3, 8 + len(both_speeds)) + both_speeds)
    os.write(control, struct.pack("<IIII", 2, 16, 0, 0))  # no strings
    threading.Thread(target=_serve, args=(control, board), daemon=True).start()
    connect(True)


def connect(plugged):
    (GADGET / "UDC").write_text("dummy_udc.1" if plugged else "\n")


def _serve(control, board):
    while True:
        select.select([control], [], [])  # A read that waits holds a lock that unplugging needs.
        with suppress(OSError):  # The host may withdraw a request.
            kind, request, _, _, length, event = struct.unpack("<BBHHHB3x", os.read(control, 12))
            if event == _SETUP and kind & 0x80:
                os.write(control, (_REPORTS if request == 6 else board.get_report())[:length])
            elif event == _SETUP:
                board.set_report(os.read(control, length))
