"""Bring back what `bci backup` saved. A damaged file changes nothing.

What it replaces is kept in `before-restore`, in the state folder, until the next restore.
"""

import argparse
import time
from pathlib import Path

from appliance.cli._options import add_settings, config_path, settings_from
from appliance.config import Settings, load_settings
from appliance.errors import ApplianceError
from appliance.service.config_file import config_file
from appliance.service.control import tell
from appliance.service.run import only_daemon
from appliance.store.last_good import copy_of
from appliance.store.restore import finish_restore, is_pending, stage_restore

_RESTART_S = 60


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    path = config_path(args)
    is_new = path is not None and not path.exists()
    if path and is_new:
        path.touch(0o640)
    try:
        settings = _present_settings(args, path)
        state = settings.daemon.state_path
        notes = stage_restore(args.file, settings, config_file(path, state))
    except (ApplianceError, OSError):
        if path and is_new:
            path.unlink()
        raise
    if tell(settings, "restart") is None:
        with only_daemon(state):
            finish_restore(settings)
    _wait_for_the_daemon(state)
    print(*notes, sep="\n")
    return 0


def _present_settings(args: argparse.Namespace, path: Path | None) -> Settings:
    """A broken config is a good reason to restore."""
    try:
        return settings_from(args)
    except ApplianceError:
        if args.state:
            return settings_from(argparse.Namespace(**vars(args) | {"config": None}))
        if not path or not (copy := copy_of(path)):
            raise
        return load_settings(copy)


def _wait_for_the_daemon(state: Path) -> None:
    end = time.monotonic() + _RESTART_S
    while is_pending(state):
        if time.monotonic() > end:
            raise ApplianceError("The backup is unpacked, and takes effect at the next start.")
        time.sleep(0.1)
