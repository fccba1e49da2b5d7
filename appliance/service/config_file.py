"""The running daemon's config file, for the pages that change it."""

from collections.abc import Sequence
from pathlib import Path

from appliance.config import Settings
from appliance.service.preflight import preflight
from appliance.store.config_file import ConfigFile


def config_file(path: Path | None, state: Path, overrides: Sequence[str] = ()) -> ConfigFile:
    """A config file that takes only what the daemon could start on."""

    def check(settings: Settings) -> None:
        daemon = settings.daemon.model_copy(update={"state": state})  # as `--state` may have it
        preflight(settings.model_copy(update={"daemon": daemon}), with_board_faults=False)

    return ConfigFile(path, state, overrides, check)
