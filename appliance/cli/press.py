"""Send one command to the outputs, so that an AAC program can learn it as a switch."""

import argparse

from appliance.cli._options import add_settings, ask_daemon


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="one of [commands], a character, DEL or HELP")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    print(ask_daemon(args, "press", args.name)["message"])
    return 0
