"""Arguments that several commands share."""

import argparse
from pathlib import Path

from appliance.config import Settings, load_settings
from appliance.config.load import INSTALLED_CONFIG


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--config",
        type=Path,
        metavar="FILE",
        help=f"the config file (default: {INSTALLED_CONFIG}, if there is one)",
    )
    parser.add_argument(
        "--state", type=Path, metavar="DIR", help="the folder of the profile (daemon.state)"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="override one setting; the last one wins",
    )


def settings_from(args: argparse.Namespace) -> Settings:
    """The settings that the arguments of `add_settings` ask for."""
    # Whoever names a folder of their own is not talking about the installed box.
    installed = INSTALLED_CONFIG if not args.state and INSTALLED_CONFIG.exists() else None
    settings = load_settings(args.config or installed, args.set)
    if args.state:
        daemon = settings.daemon.model_copy(update={"state": args.state})
        return settings.model_copy(update={"daemon": daemon})
    return settings
