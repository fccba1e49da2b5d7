"""Time and memory: of each mode live with a browser, and of the speller beside pyRiemann.

    python -m benchmarks speed [--minutes N] [--driver brainflow|direct] [--neural] [PART...]

The parts are speller, switch, gaze, replay and growth. It needs Chromium and Xvfb, and an otherwise
idle machine. With --neural the language model predicts, and the Piper voice speaks every 5 s.
"""

import argparse
import time
import timeit
from dataclasses import replace
from functools import partial

import numpy as np

from appliance.adapt.p300.em import fit
from appliance.adapt.p300.response import Scorer
from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.store.modes import open_mode
from appliance.store.recording import read_recording
from benchmarks.harness import RAIL_UV, heading, labelled_trials, people, recordings, row, size
from benchmarks.live_speed import live
from benchmarks.riemann import pipeline, table


def replay_speed(folder):
    """Reading the files and learning are part of it."""
    mode, seconds, spent_s = open_mode("speller", load_settings()), 0, 0
    for person in people(folder):
        replay = Replay(mode, calibrate(mode, recordings(person, "calibration"), RAIL_UV), RAIL_UV)
        began = time.process_time()
        for recording in map(read_recording, sorted(person.glob("use-*"))):
            list(replay.play(recording))
            seconds += recording.duration_s
        spent_s += time.process_time() - began
    return seconds / spent_s


def replay():
    for folder in ("keypad", "matrix", "akimpech"):
        row(f"Replay of {folder}", f"{replay_speed(folder):.0f} times real time")
    files = recordings(people("keypad")[0], "calibration")
    trials = labelled_trials(files)
    (epochs, labels), scorer = table(trials), Scorer(fit(trials).model)
    theirs, first = pipeline().fit(epochs, labels), trials[0]
    for name, n, *rivals in [
        (
            f"Fit on {len(epochs)} flashes",
            1,
            lambda: fit(trials),
            lambda: pipeline().fit(epochs, labels),
        ),
        (
            "Scoring one flash",
            200,
            lambda: scorer.standardise(first.epochs[0], first.usable),
            lambda: theirs.decision_function(epochs[:1]),
        ),
    ]:
        ours_ms, their_ms = (
            1e3 * min(timeit.repeat(f, number=n, repeat=size(5, 1))) / n for f in rivals
        )
        row(name, f"{ours_ms:.3g} ms; pyRiemann {their_ms:.3g} ms; {their_ms / ours_ms:.0f} times")


def growth():
    """On real recordings made longer by repeating them, and wider and faster by resampling."""
    person, mode = people("keypad")[0], open_mode("speller", load_settings())
    usual = recordings(person, "calibration")[0], recordings(person, "use")[0]

    def widened(recording):
        rng, n = np.random.default_rng(0), int(recording.duration_s * 1000)
        samples = recording.samples[np.arange(n) * int(recording.rate_hz) // 1000]
        samples = np.tile(samples, 4) + rng.normal(0, 10, (n, 32))
        return replace(
            recording, channels=tuple(f"E{i}" for i in range(32)), rate_hz=1000, samples=samples
        )

    def lengthened(recording):
        shifts = recording.duration_s * np.arange(10)
        events = tuple(
            replace(e, time=e.time + shift) for shift in shifts for e in recording.events
        )
        return replace(recording, samples=np.tile(recording.samples, (10, 1)), events=events)

    def cost(calibration_file, use):
        replay = Replay(mode, calibrate(mode, [calibration_file], RAIL_UV), RAIL_UV)
        began = time.process_time()
        list(replay.play(use))
        return time.process_time() - began

    base = min(cost(*usual) for _ in range(size(3, 1)))
    long = min(cost(usual[0], lengthened(usual[1])) for _ in range(size(3, 1))) / base
    wide = min(cost(*map(widened, usual)) for _ in range(size(3, 1))) / base
    row("10 times the length", f"{long:.1f} times the time")
    row("32 channels at 1,000 Hz: 15.6 times the samples", f"{wide:.1f} times the time")


if __name__ == "__main__":
    modes = ["speller", "switch", "gaze"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*size(modes, modes[:1]), "replay", "growth"])
    parser.add_argument("--minutes", type=float, default=size(3, 0.1))
    parser.add_argument("--driver", default="brainflow")
    parser.add_argument("--neural", action="store_true")
    args = parser.parse_args()
    parts = {mode: partial(live, mode, args.minutes, args.driver, args.neural) for mode in modes}
    for name in args.parts:
        heading(name, "Result")
        (parts | {"replay": replay, "growth": growth})[name]()
