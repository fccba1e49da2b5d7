"""Yong's Table I, our default and dwell alone: real EEG, paired with simulated gaze.

    python -m benchmarks gaze

Each recorded task, whatever its name, is an attempt to click a key that was drawn at random.
It takes about five minutes.
"""

import argparse
import itertools
import statistics
import time
from collections import Counter
from dataclasses import dataclass, replace
from unittest.mock import patch

import numpy as np

from appliance.arrays import part
from appliance.config import load_settings
from appliance.dsp.sightings import GAZE_SIGNALS
from appliance.evaluate.replay import Replay, open_stream, run_core
from appliance.events import Keys as KeysShown
from appliance.events import Task
from appliance.inputs.motor.papers.yong import WINDOW_S, BipolarPower
from appliance.inputs.motor.task_score import GRACE_S
from appliance.profile import Profile
from appliance.selection.pointing.calibration import PointingCalibration
from appliance.selection.pointing.decoder import PointingDecoder
from appliance.selection.pointing.methods import YongClicker, fit_yong
from appliance.selection.pointing.regions import Keys
from appliance.store.modes import open_mode
from appliance.store.recording import Recording
from benchmarks.gazing import Gazer, RealEyes, clicks_of
from benchmarks.harness import RAIL_UV, data, heading, people, recordings, row, size

KEYS = Keys([f"{row}{column}" for column in range(6)] for row in "abcdefg")
PAPER = {  # with the two columns that the table swaps named as in its text
    "lda": "80.3, 11.3",
    "pmean": "82.6, 14.4",
    "pmean-gcov": "77.3, 9.6",
    "em": "75.3, 9.7",
    "alda-em": "49.7, 2.2",
    "alda-retrain": "47.7, 2.2",
    "alda-bias": "48.0, 2.4",
}
ALDA = [name for name in PAPER if name.startswith("alda")]
SWITCH_RATES = size((0.1, 0.5, 1, 2, 4), (1,))
AS_IN_THE_PAPER = ["gaze.method=yong", "gaze.false_per_min=2"]
KINDS = ("calibration", "use")
DRAWS = size(4, 1)
EARLY_S = 1.5
"""The paper's window, from the cue: the movement is taken to begin 0.5 s after it."""


@dataclass(frozen=True)
class Sitting:
    recording: Recording
    tasks: list
    meant: list

    def score(self, clicks) -> Counter:
        """`clicks` are (time, key). The first in a task's window decides it."""
        count, left = Counter(idle_s=self.recording.duration_s), list(clicks)
        for (start, end), key in zip(self.tasks, self.meant, strict=True):
            end = min(end + GRACE_S, self.recording.duration_s)
            within = [click for click in left if start < click[0] <= end]
            left = [click for click in left if click not in within]
            hit, on_key = bool(within) and within[0][1] == key, sum(k == key for _, k in within)
            count.update(tasks=1, hits=hit, idle_s=start - end, repeats=on_key - hit)
            count.update(false=len(within) - on_key, delay_s=hit and within[0][0] - start)
        count.update(false=len(left))
        count.update(self._as_in_the_paper([when for when, _ in clicks]))
        return count

    def _as_in_the_paper(self, times) -> dict:
        """Keys do not count, and only a window clear of every movement can hold a false click."""
        busy = [(start, end + GRACE_S + WINDOW_S) for start, end in self.tasks]
        busy = [(start, min(end, self.recording.duration_s)) for start, end in busy]
        return {
            "early_hits": sum(any(0 < t - s <= EARLY_S for t in times) for s, _ in self.tasks),
            "any_hits": sum(any(s < t <= e + GRACE_S for t in times) for s, e in self.tasks),
            "clear_false": sum(not any(s < t <= e for s, e in busy) for t in times),
            "clear_s": self.recording.duration_s - sum(end - start for start, end in busy),
        }


def pair(recording: Recording, gazer: Gazer) -> Sitting:
    events = [
        replace(e, name="click") if isinstance(e, Task) and e.name != "rest" else e
        for e in recording.events
    ]
    tasks = [(e.time, e.time + e.duration) for e in events if e.text == "task click"]
    gaze, meant = gazer.watch(tasks, len(recording.samples), recording.rate_hz)
    others = dict(zip(GAZE_SIGNALS, gaze.T, strict=True))
    events = (KeysShown(0, KEYS.rows), *events)
    return Sitting(replace(recording, events=events, others=others), tasks, meant)


def gather(sittings, settings) -> PointingCalibration:
    calibration = PointingCalibration(settings)
    for recording in (sitting.recording for sitting in sittings):
        stream = open_stream(recording, recording.channels, RAIL_UV)
        listener = calibration.listen(stream)
        list(run_core(recording, stream, listener, recording.events, lambda _: None))
    return calibration


def replayed(profile, sittings, *overrides, samples=lambda samples: samples) -> Counter:
    """Through the whole core, as `bci replay` does it."""
    replay, count = (
        Replay(open_mode("gaze", load_settings(None, overrides)), profile, RAIL_UV),
        Counter(),
    )
    for sitting in sittings:
        recording = replace(sitting.recording, samples=samples(sitting.recording.samples))
        count.update(sitting.score([(c.time, c.value) for c in replay.play(recording)]))
    return count


def rehearsed(arrays, sittings, collectors, settings) -> Counter:
    """From features that were computed once, by the same clicker that the core runs."""
    clicker, count = YongClicker(arrays, settings), Counter()
    for sitting, take in zip(sittings, collectors, strict=True):
        clicker.restart(take.stream.usable)
        clicks = clicks_of(clicker, take.steps)
        count.update(sitting.score([(when, aim.look.name) for when, aim in clicks]))
    return count


def controls(profile, sittings, paired):
    yield "default, always on a key", replayed(profile, paired(resting=1))
    yield "default, on the key 4 s ahead", replayed(profile, paired(resting=1, which=(0, 0, 1)))
    yield "default, EEG out of step", replayed(profile, sittings, samples=_half_a_cycle_later)
    for dwell_s in size((1, 2, 3, 4), (2,)):  # with railed EEG, the fall-back takes over
        setting = f"gaze.fallback_dwell_s={dwell_s}"
        with patch.object(PointingDecoder, "dwell_armed", True):
            count = replayed(profile, sittings, setting, samples=_railed)
        yield f"dwell alone, {dwell_s} s", count


def _railed(samples):
    return np.full_like(samples, RAIL_UV)


def _half_a_cycle_later(samples):
    return np.roll(samples, -round(len(samples) / 30), axis=0)


def theirs(training, sittings, collectors, settings):
    for name in PAPER:
        chosen = settings.gaze.model_copy(update={"classifier": name})
        arrays, _ = fit_yong(*training, chosen)
        yield name, rehearsed(arrays, sittings, collectors, chosen)
        for rate in SWITCH_RATES if name in ALDA else ():
            at_rate = {**arrays, "false_per_min": np.array(rate)}
            yield (name, rate), rehearsed(at_rate, sittings, collectors, chosen)


def per_min(count, *kinds):
    return 60 * sum(count[kind] for kind in kinds) / count["idle_s"]


def hits(count):
    return 100 * count["hits"] / count["tasks"]


def report(results):
    print("Real EEG, simulated gaze. Each cell: % of clicks, false clicks an idle minute.")
    print(
        f"A click counts from the start of a 4 s task to {GRACE_S:g} s after it, on the meant key."
    )
    print("The paper's count from 0.5 s before a movement to 1 s after it.\n")
    people = list(results["default"])
    print("| Method |", " | ".join([*people, "All", "Repeats a minute", "Delay", "Paper"]), "|")
    totals = {}
    for name, counts in results.items():
        totals[name] = total = Counter()
        for count in counts.values():
            total.update(count)
        if isinstance(name, str):
            cells = [f"{hits(c):.1f}, {per_min(c, 'false'):.2f}" for c in (*counts.values(), total)]
            delay = f"{total['delay_s'] / max(1, total['hits']):.1f} s"
            rest = [f"{per_min(total, 'repeats'):.2f}", delay, PAPER.get(name, "")]
            print(f"| {name} |", " | ".join(cells + rest), "|")
    if ALDA[0] in results:
        compare(totals)
        by_the_papers_measure(totals)


def by_the_papers_measure(totals):
    heading("By the paper's measure", "In 1.5 s", "In the whole task", "False a minute", "Paper")
    for name, count in totals.items():
        if name == "default" or name in PAPER or (name[0] in ALDA and name[1] in (1, 2)):
            title = name if isinstance(name, str) else f"{name[0]}, switch at {name[1]} a minute"
            shares = (f"{count[kind] / count['tasks']:.1%}" for kind in ("early_hits", "any_hits"))
            false = 60 * count["clear_false"] / count["clear_s"]
            row(title, *shares, f"{false:.1f}", PAPER.get(name, ""))


def compare(totals):
    """Each ALDA is given, with hindsight, the setting that matches the default's false rate."""
    rate = per_min(totals["default"], "false", "repeats")
    print(f"\nAt {rate:.2f} a minute, with the default's repeats counted as false and ALDA's not:")
    print(f"  default {hits(totals['default']):.1f}%")
    for name in ALDA:
        curve = sorted((per_min(c := totals[name, r], "false"), hits(c)) for r in SWITCH_RATES)
        # Below its lowest rate it is credited with what it reached there.
        at_rate = np.interp(rate, *zip(*curve, strict=True))
        print(f"  {name} {at_rate:.1f}% (from {curve[0][0]:.2f} to {curve[-1][0]:.2f} a minute)")


def timings(arrays, sitting, steps, settings):
    """Processor time, at the median and the 99th percentile."""
    recording = sitting.recording
    stream = open_stream(recording, recording.channels, RAIL_UV)
    reader, spent = BipolarPower(stream), {"window": [], "window with an artefact": []}
    while reader.due <= len(recording.samples):
        stream.raw.write(recording.samples[stream.now : reader.due])
        stream.advance(reader.due)
        seconds = _timed(reader.read)
        spent["window with an artefact" if reader.cleaner.found else "window"].append(seconds)
    for name in ALDA:
        clicker = YongClicker({**arrays, "classifier": np.array(name)}, settings.gaze)
        outcomes = itertools.chain.from_iterable(clicker.step(*step) for step in steps * 3)
        spent[name] = [_timed(outcome.run) for outcome in outcomes if hasattr(outcome, "run")]
    for name, seconds in spent.items():
        median, high = 1000 * statistics.median(seconds), 1000 * np.quantile(seconds, 0.99)
        print(f"  {name}: {median:.2f} ms, p99 {high:.2f} ms, of {len(seconds)}")


def _timed(work):
    began = time.thread_time()
    work()
    return time.thread_time() - began


def measure(folder, number, real, args):
    lessons, uses = (recordings(folder, kind) for kind in KINDS)

    def paired(files=uses, draw=0, **habits):
        gazer = Gazer(real, KEYS.boxes, [number, draw], **habits)
        return [pair(recording, gazer) for recording in files]

    settings = load_settings(None, [] if args.default_only else AS_IN_THE_PAPER)
    calibration, sittings = gather(paired(lessons, DRAWS), settings), paired()
    arrays, verdict = calibration.fit(borrowed=False)
    profile = Profile("gaze", uses[0].channels, arrays, "calibrated", verdict)
    draws = [replayed(profile, paired(draw=draw)) for draw in range(DRAWS)]
    yield from ((f"default, {DRAWS} draws of gaze", count) for count in draws)
    yield "default", draws[0]
    if args.default_only:
        return
    yield from controls(profile, sittings, paired)
    collectors = gather(sittings, settings).collectors
    yield from theirs(calibration.training("yong"), sittings, collectors, settings)
    if not number:
        print("Times, against the paper's 37 ms a window, and 300, 50 and 6 ms an update:")
        steps = [step for take in collectors for step in take.steps]
        timings(part("yong", arrays), sittings[0], steps, settings)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", choices=["switch", "commands"], default="switch")
    parser.add_argument("--default-only", action="store_true")
    args = parser.parse_args()
    real, results = RealEyes(data("gaze")), {}
    for number, folder in enumerate(people(args.people)):
        for name, count in measure(folder, number, real, args):
            results.setdefault(name, {}).setdefault(folder.name, Counter()).update(count)
    report(results)


if __name__ == "__main__":
    main()
