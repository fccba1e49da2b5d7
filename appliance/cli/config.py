"""Check a config file, and print the settings that it gives."""

import argparse
from pathlib import Path

from appliance.config import load_settings
from appliance.config.render import to_toml


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    check = actions.add_parser("check", help="print the effective settings, or the key at fault")
    check.add_argument("file", type=Path, metavar="FILE")


def run(args: argparse.Namespace) -> int:
    print(to_toml(load_settings(args.file)), end="")
    return 0
