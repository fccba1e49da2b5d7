"""The switch through long rest, and what a decision costs.

python -m benchmarks switch_rest
"""

import time
from collections import Counter
from dataclasses import replace

import numpy as np

from appliance import events
from appliance.config import load_settings
from appliance.dsp.stream import Stream
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.inputs.motor.guide import plan
from appliance.simulate.motor_user import MotorUser
from appliance.store.modes import open_mode
from appliance.store.recording import read_recording
from benchmarks.harness import people, size
from tests.motor_recordings import RAIL_UV, record

SIXTEEN = "FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CP2 CP4".split()  # noqa: SIM905


def mode(*settings):
    return open_mode("switch", load_settings(None, [f"switch.{setting}" for setting in settings]))


def report(title, pairs, rates):
    """`pairs` are profiles, each with a recording of its person at rest."""
    minutes = [recording.duration_s / 60 for _, recording in pairs]
    for rate in rates:
        switch = mode(f"false_per_min={rate}")
        counts = [Counter(c.value for c in Replay(switch, p, RAIL_UV).play(r)) for p, r in pairs]
        each = " ".join(f"{c['move'] / m:.1f}" for c, m in zip(counts, minutes, strict=True))
        total = sum(counts, Counter())
        print(
            f"{title}, {rate} asked: {total['move'] / sum(minutes):.2f} a minute ({each}); "
            f"{total['SLEEP']} pairs of long holds in {sum(minutes):.0f} minutes",
            flush=True,
        )


def plain_rest(person):
    """The half minute of plain rest that the calibration never saw, played to and fro."""
    training = [read_recording(path) for path in sorted(person.glob("calibration-*"))]
    rest = read_recording(max(person.glob("use-*")))
    once = rest.samples[: int(29 * rest.rate_hz)]
    looped = replace(rest, samples=np.concatenate([once, once[::-1]] * size(5, 1)), events=())
    return calibrate(mode(), training, RAIL_UV), looped


def sham(path):
    """Cues that the person never saw give a detector of nothing, on unbroken real EEG."""
    whole = read_recording(path)
    cut, gaps = int(300 * whole.rate_hz), whole.of_kind(events.Gap)
    cues = [events.Task(4.0 * i, "move" if i % 2 else "rest", duration=4) for i in range(75)]
    training = replace(whole, samples=whole.samples[:cut], events=(*cues, *gaps))
    rest = whole.samples[cut : size(None, cut + cut // 5)]
    later = tuple(replace(gap, time=gap.time - 300) for gap in gaps if gap.time > 300)
    profile = calibrate(mode(), [training], RAIL_UV)
    return profile, replace(whole, samples=rest, events=later)


def cost(method):
    """CPU time of a step, filters included, while labels make the method learn as well."""
    switch, tasks = mode(f"method={method}"), ["a", "b", "c"]
    person = MotorUser(SIXTEEN, 250, tasks, seed=0)
    training = record(person, plan(tasks, 10))
    began = time.process_time()
    profile = calibrate(switch, [training], RAIL_UV)
    fit_s, stream, costs = time.process_time() - began, Stream(SIXTEEN, 250, RAIL_UV), []
    decoder = switch.decoder(stream, profile)
    list(decoder.handle(events.Intent(0, "rest")))
    while decoder.due < size(120, 2) * 250:
        stream.raw.write(training.samples[stream.now : decoder.due])
        stream.advance(decoder.due)
        began = time.thread_time()
        list(decoder.step())
        costs.append(1000 * (time.thread_time() - began))
    median, p99 = np.percentile(costs, [50, 99])
    print(
        f"{method}: a step takes {median:.2f} ms (p99 {p99:.2f}); calibrating on "
        f"{training.duration_s:.0f} s takes {fit_s:.1f} s",
        flush=True,
    )


def main():
    report("Plain rest", [plain_rest(p) for p in people("switch")], [2.5, 0.5])
    report("Sham", [sham(p) for p in people("elsewhere")], [2.5, 0.5])
    for method in size(("tangent", "tsui", "buttfield", "yilmaz"), ("tangent",)):
        cost(method)


if __name__ == "__main__":
    main()
