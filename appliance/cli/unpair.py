"""Shut a paired tablet out, at once."""

import argparse

from appliance.cli._options import add_settings, ask_daemon


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", default="tablet", metavar="NAME", help="as it was paired"
    )
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    print(ask_daemon(args, "unpair", args.name)["message"])
    return 0
