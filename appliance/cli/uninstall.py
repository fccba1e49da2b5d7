"""Stop the service and remove what `bci install` wrote.

Profiles, recordings and an edited config are kept.
"""

import argparse
from pathlib import Path

from appliance.service.install.steps import uninstall


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--root", type=Path, metavar="DIR", help="only remove the files, under this folder"
    )


def run(args: argparse.Namespace) -> int:
    uninstall(args.root, print)
    return 0
