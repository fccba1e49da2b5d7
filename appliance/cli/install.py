"""Make this box an appliance that starts at boot.

Writes the service user, a commented config, the systemd units and the udev rules, and starts the
service. Run it again after an upgrade: an edited config is kept.
"""

import argparse
from pathlib import Path

from appliance.service.install.parts import GADGET, KIOSK
from appliance.service.install.steps import install


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--gadget",
        action=argparse.BooleanOptionalAction,
        help="make the box's own USB port a keyboard and mouse (default: as before)",
    )
    parser.add_argument(
        "--kiosk",
        action=argparse.BooleanOptionalAction,
        help="show the board on the box's own screen (default: as before)",
    )
    parser.add_argument(
        "--root", type=Path, metavar="DIR", help="only write the files, under this folder"
    )


def run(args: argparse.Namespace) -> int:
    install(args.root, {GADGET: args.gadget, KIOSK: args.kiosk}, print)
    return 0
