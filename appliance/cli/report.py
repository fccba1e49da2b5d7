"""Write one page for the therapist: use, speed, trouble and the brain's response, day by day."""

import argparse
from collections import defaultdict
from pathlib import Path
from urllib.parse import unquote

from appliance.cli._options import add_settings, settings_from
from appliance.errors import ApplianceError
from appliance.evaluate.report import report
from appliance.events import Typed
from appliance.store.atomic import write_atomically
from appliance.store.journal import read_journal
from appliance.store.recording import read_recording
from appliance.store.translations import use_language


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", default=Path("report.html"), metavar="FILE")
    parser.add_argument("--days", type=int, default=31, help="how many of the last days of use")
    parser.add_argument(
        "--with-text", action="store_true", help="add what was typed, as far as it was recorded"
    )
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    settings = settings_from(args)
    use_language(settings.speller.language)
    state = settings.daemon.state_path
    if args.days < 1:
        raise ApplianceError(f"--days should be 1 or more; it is {args.days}.")
    days = dict(list(read_journal(state).items())[-args.days :])
    if not days:
        raise ApplianceError(f"There is nothing to report yet: {state} holds no day of use.")
    texts = _texts(state, min(days)) if args.with_text else None
    write_atomically(args.file, report(days, texts).encode())
    print(f"The report is in {args.file}.")
    return 0


def _texts(state: Path, since: str) -> dict[str, str]:
    typed: dict[str, list[str]] = defaultdict(list)
    for path in sorted(p for p in (state / "recordings").glob("[0-9]*.bdf") if p.name >= since):
        try:
            recording = read_recording(path)
        except ApplianceError:  # as of one that is only just being begun
            continue
        for character in "".join(unquote(e.encoded) for e in recording.of_kind(Typed)):
            line = typed[recording.day]
            line[len(line) - (character == "\b") :] = character.strip("\b")
    return {day: "".join(line) for day, line in typed.items()}
