"""How long each mode takes to recover from a fault, and what 200 kills leave behind.

python -m benchmarks faults [recovery] [kills]
"""

import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from appliance.service import profile_saver
from appliance.store.profiles import Profiles
from appliance.store.recording import read_recording
from benchmarks.harness import heading, row, size
from tests.live import chromium
from tests.tour import tour
from tests.users import USERS, calibrate, in_use

KILLS = size(200, 1)
MODES = size(list(USERS), ["switch"])


def recovery():
    """Against `bci run` with BrainFlow and a browser, in real time."""
    seconds = {}
    with chromium() as browser:
        for mode in MODES:
            with tempfile.TemporaryDirectory() as scratch:
                calibrate(mode, Path(scratch))
                seconds[mode] = tour(mode, Path(scratch), browser, "amplifier.driver=brainflow")
    heading("Seconds to recover from", *MODES)
    for fault in seconds[MODES[-1]]:
        row(fault, *(f"{times[fault]:.1f}" if fault in times else "" for times in seconds.values()))


def busy(mode, folder, recorded_s):
    """On a simulated clock, so that most moments fall close to a write."""
    profile_saver.SAVE_EVERY_S = 0
    with in_use(mode, folder, "recording.enabled=true") as rig:
        while True:
            for _ in rig.user.try_once(rig):
                rig.wait(0.05)
                recorded_s.value = rig.now


def kills():
    heading("", "Kills", "Profiles that loaded", "Most seconds lost from a recording")
    for mode in MODES:
        with tempfile.TemporaryDirectory() as scratch:
            state, whole, lost_s = calibrate(mode, Path(scratch)), 0, 0
            for delay_s in np.random.default_rng(0).uniform(0, 0.5, KILLS):
                for path in (state / "recordings").iterdir():
                    path.unlink()
                reached = multiprocessing.RawValue("d")
                child = multiprocessing.Process(target=busy, args=(mode, state.parent, reached))
                child.start()
                while not reached.value:
                    assert child.is_alive()
                    time.sleep(0.002)
                time.sleep(delay_s)
                child.kill()
                child.join()
                (state.parent / "host").unlink()
                loaded = Profiles(state).load(mode)
                whole += bool(loaded.profile and not loaded.trouble)
                (path,) = (state / "recordings").glob("*.bdf")
                lost_s = max(lost_s, reached.value - read_recording(path).duration_s)
            row(mode, KILLS, whole, f"{lost_s:.1f}")


if __name__ == "__main__":
    for part in (recovery, kills):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
