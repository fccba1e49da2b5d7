"""Watch a simulated person use the real daemon, or try it by touch. No hardware is needed."""

import argparse
import contextlib
import math
import signal
import sys
import tempfile
from pathlib import Path

from appliance.cli._logs import set_up_logs
from appliance.config import Settings
from appliance.rig import Rig, real_time_rig, rig_settings, simulated_clock_rig
from appliance.simulate.stories import DEMOS, overrides_for, story_for
from appliance.simulate.story import Person, Script, Story, calibration
from appliance.simulate.touch import visitor_story


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--mode", choices=DEMOS, default="speller", help="in touch, you are the person"
    )
    parser.add_argument("--text", help="what the person should type")
    parser.add_argument(
        "--calibrate", action="store_true", help="show the calibration, for minutes"
    )
    parser.add_argument("--fast", action="store_true", help="use a simulated clock, and no page")
    parser.add_argument("--seed", type=int, default=0, help="another number is another person")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="override one setting"
    )


def run(args: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="bci-demo-") as scratch:
        folder, seed = Path(scratch), abs(args.seed)
        overrides = ["screen.port=0", "daemon.log_level=error", *overrides_for(args.mode)]
        settings = rig_settings(folder, [*overrides, *args.set])
        set_up_logs(settings.daemon.log_level)
        is_visit = settings.mode == "touch" and not args.fast and args.text is None
        story = visitor_story(settings) if is_visit else story_for(settings, args.text, seed)
        if args.fast:
            with simulated_clock_rig(folder, settings, story.person, _say) as rig:
                rig.play(story.script(rig))
                _sum_up(rig)
            return 0
        if settings.mode != "touch" and not args.calibrate:
            _calibrate_beforehand(folder, settings, story_for(settings, args.text, seed).person)
        with real_time_rig(folder, settings, story.person, _say, is_demo=True) as rig:
            _show(rig, story, is_visit)
    return 0


def _calibrate_beforehand(folder: Path, settings: Settings, twin: Person) -> None:
    _say("Calibrating on a simulated clock, which takes seconds. --calibrate shows it instead.")
    with simulated_clock_rig(folder, settings, twin, lambda _: None, tick_s=0.1) as rig:
        rig.play(calibration(rig))


def _show(rig: Rig, story: Story, is_visit: bool) -> None:
    page = rig.status()["page"]
    _say(f"Open {page}demo to see the board, with the caregiver's page beside it.")
    _say(f"The board is at {page} and the caregiver's page at {page}care")
    if rig.daemon.settings.mode == "speller":
        _say("The board flashes. Do not open it if you have photosensitive epilepsy.")
    with contextlib.suppress(KeyboardInterrupt) if is_visit else contextlib.nullcontext():
        rig.play(_echoed(rig, story.script(rig)))
    _sum_up(rig)
    if not is_visit and sys.stdin.isatty() and sys.stdout.isatty():
        _say("The pages stay open, to be tried. Ctrl+C ends the demo.")
        with contextlib.suppress(KeyboardInterrupt):
            rig.wait(math.inf)


def _echoed(rig: Rig, script: Script) -> Script:
    """Print the computer's text as it grows."""
    shown = ""
    for _ in script:
        yield
        if rig.typed != shown:
            _say(f"  > {(shown := rig.typed)}")


def _sum_up(rig: Rig) -> None:
    _say("This came out of the serial port:")
    _say(rig.typed)


def _say(text: str) -> None:
    print(text, flush=True)
