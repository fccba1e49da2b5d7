"""Run the daemon until it is stopped."""

import argparse
from pathlib import Path

from appliance.cli._logs import set_up_logs
from appliance.cli._options import add_settings, config_path, settings_from
from appliance.config import Settings, load_settings
from appliance.errors import ApplianceError
from appliance.service.preflight import preflight
from appliance.service.run import serve
from appliance.store.last_good import copy_of, keep_copy


def configure(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    serve(lambda: _load(args))
    return 0


def _load(args: argparse.Namespace) -> tuple[Settings, list[str]]:
    """A bad edit of the config must not leave the person without a voice."""
    path = config_path(args)
    try:
        settings = settings_from(args)
        warnings = preflight(settings)
    except ApplianceError as error:
        if not path or str(error).startswith("--set") or not (copy := copy_of(path)):
            raise
        return _fall_back(copy, error)
    if path:
        keep_copy(path, settings)
    return settings, warnings


def _fall_back(copy: Path, error: ApplianceError) -> tuple[Settings, list[str]]:
    try:
        settings = load_settings(copy)
        warnings = preflight(settings)
    except ApplianceError:
        raise error from None
    set_up_logs(settings.daemon.log_level)
    fault = " ".join(str(error).split())
    return settings, [f"Running on the last good settings. {fault}", *warnings]
