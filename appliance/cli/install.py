"""Make this box an appliance that starts at boot.

Writes the service user, a commented config, the systemd units and the udev rules, and starts the
service. An edited config is kept. install.sh runs this; run it again after changing the amplifier.
"""

import argparse
from pathlib import Path

from appliance.service.install import needs
from appliance.service.install.parts import GADGET, KIOSK
from appliance.service.install.steps import install, plan
from appliance.service.install.tree import Tree


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board", metavar="NAME", help="the amplifier, for a first config (default: cyton)"
    )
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
        "--network",
        action=argparse.BooleanOptionalAction,
        help="serve paired phones and tablets on the home network (default: as before)",
    )
    parser.add_argument(
        "--root", type=Path, metavar="DIR", help="only write the files, under this folder"
    )
    parser.add_argument(
        "--needs", action="store_true", help="only list the packages and extras that this needs"
    )


def run(args: argparse.Namespace) -> int:
    choices = {GADGET: args.gadget, KIOSK: args.kiosk}
    if args.needs:
        wanted = plan(Tree(args.root or Path("/"), print), choices, args.board, args.network)
        print("packages:", *needs.packages(wanted.settings, KIOSK in wanted.parts))
        print("extras:", *needs.extras(wanted.settings))
    else:
        install(args.root, choices, print, args.board, args.network)
    return 0
