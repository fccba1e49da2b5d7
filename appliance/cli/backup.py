"""Save the config and all that the box has stored for the person, as one file."""

import argparse
from datetime import date
from pathlib import Path

from appliance.cli._options import add_settings, config_path, settings_from
from appliance.errors import ApplianceError
from appliance.store.backup import write_backup


def configure(parser: argparse.ArgumentParser) -> None:
    default = Path(f"bci-backup-{date.today()}.zip")
    parser.add_argument("file", type=Path, nargs="?", default=default, metavar="FILE")
    parser.add_argument("--no-recordings", action="store_true", help="leave the EEG recordings out")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    settings = settings_from(args)
    if args.file.exists():
        raise ApplianceError(f"{args.file} exists already. Choose another name.")
    if not args.file.parent.is_dir():
        raise ApplianceError(f"{args.file.parent}: there is no such folder.")
    if not settings.daemon.state_path.is_dir():
        raise ApplianceError(
            f"There is nothing to save: {settings.daemon.state_path} is not there."
        )
    for note in write_backup(args.file, settings, config_path(args), not args.no_recordings):
        print(note)
    print(f"The backup is in {args.file}. It holds the person's words, so keep it private.")
    return 0
