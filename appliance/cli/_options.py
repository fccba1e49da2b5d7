"""Arguments that several commands share."""

import argparse
from pathlib import Path

from appliance.cli._logs import set_up_logs
from appliance.config import Settings, load_settings
from appliance.config.load import INSTALLED_CONFIG
from appliance.errors import ApplianceError
from appliance.service.control import NotRunning, Reply, ask
from appliance.store.last_good import copy_of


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


def config_path(args: argparse.Namespace) -> Path | None:
    # Whoever names a folder of their own is not talking about the installed box.
    installed = INSTALLED_CONFIG if not args.state and INSTALLED_CONFIG.exists() else None
    return args.config or installed


def settings_from(args: argparse.Namespace) -> Settings:
    """The settings that the arguments of `add_settings` ask for."""
    settings = load_settings(path := config_path(args), args.set)
    # An empty file is a valid config, but after a good one it is more likely a failed save.
    if path and path.is_file() and not path.stat().st_size and copy_of(path):
        raise ApplianceError(f"{path}: the file is empty.")
    set_up_logs(settings.daemon.log_level)
    if args.state:
        daemon = settings.daemon.model_copy(update={"state": args.state})
        return settings.model_copy(update={"daemon": daemon})
    return settings


def ask_daemon(args: argparse.Namespace, action: str, name: str = "") -> Reply:
    """Reaches the daemon even while its config is broken, which is when it is needed most."""
    try:
        settings = settings_from(args)
    except ApplianceError as error:
        return ask(_last_good(args, error), action, name)
    try:
        return ask(settings, action, name)
    except NotRunning as error:  # the edit may have moved the socket
        return ask(_last_good(args, error), action, name)


def _last_good(args: argparse.Namespace, error: ApplianceError) -> Settings:
    path = config_path(args)
    if args.set or args.state or not path or not (copy := copy_of(path)):
        raise error
    return load_settings(copy)
