"""A simulated day of each mode: does anything grow?

    python -m benchmarks soak [--hours N] [MODE...]

The real daemon runs on a simulated clock, with the neural language model, a recording under a
quota of 50 MB, and notifications and a heartbeat to a server on loopback. Each hour the ordinary
simulated person makes 40 tries and calls for help, the amplifier is unplugged until the alarm
sounds, and the rest is idle. The process holds the person and the server too.
"""

import argparse
import multiprocessing
import tempfile
from collections import Counter
from pathlib import Path

import psutil

from appliance.config import Settings
from appliance.rig import rig_settings, simulated_clock_rig
from appliance.simulate.stories import overrides_for, story_for
from appliance.simulate.story import calibration
from benchmarks.harness import FOOTPRINT, footprint, heading, lend_model, row, size
from tests.phone import Server
from tests.users import USERS

TRIES, HOUR_S = size((40, 3600), (1, 0))
AFTER_S = size(Settings().alarm.after_s, 5)


def went_back(rig, user):
    """A wrong selection may have opened another board, which a person would leave."""
    mode = rig.daemon.mode
    if rig.daemon.settings.mode == "switch" or user.key in mode.resources.composer().board.names:
        return False
    key, user.key = user.key, "BACK"
    rig.play(user.try_once(rig))
    user.key = key
    return True


def one_hour(rig, user):
    count, amplifier = Counter(), rig.daemon.ports.amplifier
    rig.act("resume")
    rig.wait(3)
    for _ in range(TRIES):
        count["returns"] += went_back(rig, user)
        before = rig.typed
        rig.play(user.try_once(rig))
        count["right"] += rig.typed == before + user.key
    rig.play(user.call(rig))
    if rig.status()["calling"]:
        count["calls"] += 1
        rig.act("answer")
    amplifier.plugged = False
    rig.wait(AFTER_S + 5)
    count["alarms"] += bool(rig.status()["alarm"])
    amplifier.plugged = True
    return count


def soak(mode, hours):
    with tempfile.TemporaryDirectory() as scratch, Server() as phone:
        folder, marks, counts = Path(scratch), [], []
        alarm = f"notify=['{phone.address}'],heartbeat_url='{phone.url}',after_s={AFTER_S}"
        recording = ["recording.enabled=true", "recording.quota_mb=50"]
        settings = rig_settings(folder, [*overrides_for(mode), f"alarm={{{alarm}}}", *recording])
        lend_model(settings)
        user = USERS[mode](settings)
        user.wear(story_for(settings, None, 0).person)
        with simulated_clock_rig(folder, settings, user.person, len, tick_s=0.1) as rig:
            rig.play(calibration(rig))
            for hour in range(1, hours + 1):
                counts.append(one_hour(rig, user))
                rig.wait(HOUR_S * hour - rig.now)
                marks.append(footprint(psutil.Process(), folder))
    quarter, total = max(1, hours // 4), sum(counts, Counter())
    ends = range(quarter, hours + 1, quarter)
    cells = [", ".join(f"{marks[end - 1][i]:.0f}" for end in ends) for i in range(len(FOOTPRINT))]
    right = (sum(count["right"] for count in counts[end - quarter : end]) for end in ends)
    shares = ", ".join(f"{n / (quarter * TRIES):.0%}" for n in right)
    hourly = (f"{total[kind]} of {hours}" for kind in ("calls", "alarms"))
    row(mode, *cells, shares, total["returns"], *hourly, len(phone.got))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modes", nargs="*", default=size(USERS, ["speller"]))
    parser.add_argument("--hours", type=int, default=size(24, 1))
    args = parser.parse_args()
    heading(
        "By quarter", *FOOTPRINT, "Tries that worked", "Went back", "Calls", "Alarms", "Messages"
    )
    for name in args.modes:
        process = multiprocessing.Process(target=soak, args=(name, args.hours))
        process.start()
        process.join()
        if process.exitcode:
            raise SystemExit(f"The soak of {name} failed.")
