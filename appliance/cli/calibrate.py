"""Start a guided calibration on the screen, or make a profile from recordings."""

import argparse
from pathlib import Path

from appliance.cli._options import add_settings, settings_from
from appliance.cli._progress import progress_bar
from appliance.errors import ApplianceError
from appliance.service.control import ask, tell


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--from",
        dest="files",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="EDF+ or BDF+ recordings with answers; no daemon is needed",
    )
    parser.add_argument("--borrowed", action="store_true", help="the files are somebody else's")
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    settings = settings_from(args)
    if not args.files:
        if args.borrowed:
            raise ApplianceError("--borrowed describes recordings. Name them with --from.")
        print(ask(settings, "calibrate")["message"])
        return 0

    from appliance.evaluate.calibrate import calibrate, mode_to_calibrate
    from appliance.store.modes import open_mode
    from appliance.store.profiles import Profiles
    from appliance.store.recording import read_recording

    recordings = [read_recording(path) for path in args.files]
    mode = open_mode(mode_to_calibrate(recordings), settings)
    with progress_bar("Calibrating", len(recordings)) as progress:
        profile = calibrate(mode, recordings, settings.amplifier.rail_uv, args.borrowed, progress)
    profiles = Profiles(settings.daemon.state_path)
    number = profiles.add(profile)
    print(profile.verdict.text)
    print(f"Saved as profile {number} in {profiles.folder}.")
    tell(settings, "restart")
    return 0
