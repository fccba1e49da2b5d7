"""Run the daemon until it is stopped."""

import argparse
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from appliance.cli._logs import set_up_logs
from appliance.cli._options import add_settings, config_path, settings_from
from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.service.daemon import Daemon
from appliance.service.preflight import preflight
from appliance.service.run import running, serve
from appliance.store.last_good import copy_of, keep_copy


def configure(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    serve(partial(_start, args))
    return 0


def _start(args: argparse.Namespace, stack: ExitStack) -> Iterator[Daemon]:
    """A bad edit of the config must not leave the person without a voice."""
    path = config_path(args)
    try:
        settings = settings_from(args)
        warnings = preflight(settings, with_board_faults=False)
        ticks = stack.enter_context(running(settings, warnings, config=path, overrides=args.set))
    except ApplianceError as error:
        if not path or str(error).startswith("--set") or not (copy := copy_of(path)):
            raise
        return _fall_back(path, copy, error, stack)
    if path:
        keep_copy(path, settings)
    return ticks


def _fall_back(path: Path, copy: Path, error: ApplianceError, stack: ExitStack) -> Iterator[Daemon]:
    warning = f"Running on the last good settings. {' '.join(str(error).split())}"
    try:
        settings = load_settings(copy)
        set_up_logs(settings.daemon.log_level)
        warnings = [warning, *preflight(settings, with_board_faults=False)]
        return stack.enter_context(running(settings, warnings, config=path))
    except ApplianceError:
        raise error from None
