"""Get a one-time code that lets a phone or tablet on the home network use the pages."""

import argparse
import contextlib

from appliance.cli._options import add_settings, ask_daemon


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="what to call it")
    whose = parser.add_mutually_exclusive_group()
    whose.add_argument(
        "--caregiver",
        action="store_true",
        help="mark it as a caregiver's: it may set the box up, and change boards and settings",
    )
    whose.add_argument(
        "--person",
        action="store_true",
        help="mark it as the person's own: it gets the board, and may point and type",
    )
    parser.add_argument("--list", action="store_true", help="name the paired tablets instead")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    order = "pair-person" if args.person else "pair-caregiver" if args.caregiver else "pair"
    name = args.name or ("phone" if args.caregiver else "tablet")
    reply = ask_daemon(args, "paired" if args.list else order, name)
    if "address" in reply:
        _print_qr_code(reply["address"])
    print(reply["message"])
    return 0


def _print_qr_code(address: str) -> None:
    import segno

    with contextlib.suppress(UnicodeEncodeError):  # the digits do where blocks cannot be shown
        segno.make(address).terminal(compact=True, border=2)
