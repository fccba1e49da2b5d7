"""Time and memory of the speller: live with a browser, in replay, and beside pyRiemann.

    python benchmarks/speed.py [--minutes N] [--driver brainflow|direct] [live] [replay] [growth]

Needs Chromium and Xvfb, and an otherwise idle machine. Live, a simulated person types without a
break at 8 channels and 250 Hz, with language, learning and recording on.
"""

import argparse
import contextlib
import json
import sys
import tempfile
import threading
import time
import timeit
from pathlib import Path

import numpy as np
import photodiode
import psutil
from harness import RAIL_UV, heading, labelled_trials, people, recordings, row, sentences

from appliance.adapt.speller.em import fit
from appliance.adapt.speller.response import Scorer
from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.service.stage import fast_stage, stage_settings
from appliance.simulate.speller import Typist
from appliance.simulate.story import calibration
from appliance.store.modes import open_mode
from appliance.store.recording import read_recording

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests import live as rig


def note_arrivals(host, arrivals, stop):
    while not stop.is_set():
        if host.take_in(0.2):
            arrivals.append(time.monotonic())


def footprint(process, folder):
    disk = sum(path.stat().st_size for path in (folder / "state").rglob("*") if path.is_file())
    return process.memory_info().rss / 1e6, process.num_threads(), process.num_fds(), disk / 1e6


def live(args):
    with tempfile.TemporaryDirectory() as scratch:
        folder, settings = Path(scratch), stage_settings(Path(scratch))
        with fast_stage(folder, settings, Typist(settings), lambda _: None, 0.1) as stage:
            stage.play(calibration(stage))
        typist, arrivals, stop, marks = Typist(settings), [], threading.Event(), []
        rig.BCI[1:] = [str(Path(__file__).with_name("timed_daemon.py"))]
        overrides = ["recording.enabled=true", f"amplifier.driver={args.driver}"]
        began = time.monotonic()
        with rig.Box(folder, typist.eeg, *overrides) as box, contextlib.ExitStack() as stack:
            ready_s = time.monotonic() - began
            display = stack.enter_context(photodiode.display(folder))
            box.cyton.burst_s = 0.004
            process, end = psutil.Process(box.process.pid), time.monotonic() + 60 * args.minutes
            with rig.chromium(headless=False, env=display) as browser:
                page = rig.open_page(browser, box.status()["page"], typist)
                box.wait_for_holds()
                listener = threading.Thread(target=note_arrivals, args=(box.host, arrivals, stop))
                listener.start()
                typist.text, seen = ". ".join(sentences()), photodiode.watch(folder, 45)
                process.cpu_percent()
                while time.monotonic() < end:
                    page.wait_for_timeout(15_000)
                    marks.append(footprint(process, folder))
                cpu, peak = process.cpu_percent(), peak_mb(process)
                stop.set()
                listener.join()
            box.stop()
        times = json.loads((folder / "times.json").read_text())
    row("Start to ready", f"{ready_s:.1f} s")
    row("Work per tick", spread(1e3 * np.array(times["work_s"]), 99))
    row("Last needed sample to the host", spread(1e3 * delays(times["samples"], arrivals), 99))
    errors = 1e3 * nearest(seen.get(), times["flashes"])
    row(
        "Flash on the display less its report",
        f"{np.median(errors):+.1f} ms; size {spread(abs(errors), 95)}",
    )
    row("CPU", f"{cpu:.1f}% of a core")
    row("Memory", f"{peak:.0f} MB at most")
    for name, values in zip(
        ["MB", "Threads", "Descriptors", "Disk, MB"], np.transpose(marks), strict=True
    ):
        row(
            f"{name}, by quarter",
            ", ".join(f"{part[-1]:.0f}" for part in np.array_split(values, 4)),
        )


def peak_mb(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def nearest(times, others):
    differences = np.subtract.outer(times, others)
    return differences[np.arange(len(times)), abs(differences).argmin(axis=1)]


def delays(causes, effects):
    """Selections that type nothing, such as links, have no effect to go with them."""
    waits = -nearest(causes, effects)
    return waits[abs(waits) < 1]


def spread(milliseconds, percentile):
    median, high = np.percentile(milliseconds, [50, percentile])
    return f"median {median:.2f} ms, p{percentile} {high:.2f} ms, of {len(milliseconds)}"


def replay_speed(profile, paths):
    began = time.process_time()
    replay = Replay(open_mode("speller", load_settings()), profile, RAIL_UV)
    seconds = 0
    for recording in map(read_recording, paths):
        list(replay.play(recording))
        seconds += recording.duration_s
    return seconds / (time.process_time() - began)


def replay(_):
    from riemann import pipeline, table

    person = people("keypad")[0]
    files = recordings(person, "calibration")
    profile = calibrate(open_mode("speller", load_settings()), files, RAIL_UV)
    speed = replay_speed(profile, sorted(person.glob("use-*")))
    row("Replay, learning, files read from the disk", f"{speed:.0f} times real time")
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
        ours_ms, their_ms = (1e3 * min(timeit.repeat(f, number=n, repeat=5)) / n for f in rivals)
        row(name, f"{ours_ms:.3g} ms; pyRiemann {their_ms:.3g} ms; {their_ms / ours_ms:.0f} times")


def growth(_):
    """On real recordings made longer by repeating them, and wider and faster by resampling."""
    from dataclasses import replace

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

    base = min(cost(*usual) for _ in range(3))
    row("10 times the length", f"{cost(usual[0], lengthened(usual[1])) / base:.1f} times the time")
    wide = cost(*map(widened, usual)) / base
    row("32 channels at 1,000 Hz: 15.6 times the samples", f"{wide:.1f} times the time")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (live, replay, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=parts)
    parser.add_argument("--minutes", type=float, default=3)
    parser.add_argument("--driver", default="brainflow")
    arguments = parser.parse_args()
    heading("", "Result")
    for name in arguments.parts:
        parts[name](arguments)
