"""Get a one-time code that lets a tablet on the home network use the pages."""

import argparse

from appliance.cli._options import add_settings, ask_daemon


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", default="tablet", metavar="NAME", help="what to call it")
    parser.add_argument("--list", action="store_true", help="name the paired tablets instead")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    print(ask_daemon(args, "paired" if args.list else "pair", args.name)["message"])
    return 0
