"""The live part of speed.py: `bci run` with a browser, and a simulated person who never rests.

It has 8 channels at 250 Hz, with language, learning and recording on.
"""

import contextlib
import json
import signal
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil

from appliance.dsp.timeline import PERIOD_S
from appliance.rig import rig_settings
from appliance.simulate.stories import overrides_for
from appliance.simulate.story import wait
from benchmarks import photodiode
from benchmarks.harness import FOOTPRINT, footprint, lend_model, row, sentences, size
from tests import live as rig
from tests.users import USERS, calibrate, in_use

STANDBY_S = size(30, 1)
LATE_S, BETWEEN_TRIALS_S = 0.025, 0.6  # a frame and a half; the least gap that is a pause


def live(mode, minutes, driver, neural):
    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack:
        folder, arrivals, marks = Path(scratch), [], []
        calibrate(mode, folder)
        row("Tick, with no sleep between", spread(1e3 * back_to_back(mode, folder), 99))
        overrides = [*overrides_for(mode), "recording.enabled=true", f"amplifier.driver={driver}"]
        if neural:
            overrides.append("sound.device=null")
            lend_model(rig_settings(folder, overrides), with_voice=True)
        user = USERS[mode](rig_settings(folder, overrides))
        rig.BCI[1:] = [str(Path(__file__).with_name("timed_daemon.py"))]
        box = rig.Box(folder, user.person.eeg, *overrides, eyes=getattr(user.person, "gaze", None))
        box.cyton.burst_s = 0.001  # the installed rule sets the dongle's latency to 1 ms
        began = time.monotonic()
        stack.enter_context(box)
        row("Start to ready", f"{time.monotonic() - began:.1f} s")
        rig.until(lambda: "amplifier" not in box.status()["holds"])
        row("Start to the first sample", f"{time.monotonic() - began:.1f} s")
        display = stack.enter_context(photodiode.display(folder))
        browser = stack.enter_context(rig.chromium(headless=False, env=display))
        page = rig.open_page(browser, box.status()["page"], user.person)
        rig.watch(page, lambda: not box.status()["holds"])
        stack.enter_context(noting_arrivals(box.host, arrivals))
        process, end = psutil.Process(box.process.pid), time.monotonic() + 60 * minutes
        if mode == "speller":
            user.person.text, seen = ". ".join(sentences()), photodiode.watch(folder, size(45, 5))
        process.cpu_percent()
        while time.monotonic() < end:
            rig.play(
                page, wait(box, size(5, 1)) if mode == "speller" else user.try_once(Typed(arrivals))
            )
            marks.append(footprint(process, folder))
        cpu, peak = process.cpu_percent(), peak_mb(process)
        standby_cpu = in_standby(box, page, user, process)
        box.stop()
        times = json.loads((folder / "times.json").read_text())
    row("Tick, on the clock", spread(1e3 * np.array(times["work_s"]), 99))
    row("Tick, of CPU", spread(1e3 * np.array(times["cpu_s"]), 99))
    row("Last needed sample to the host", spread(1e3 * delays(times["samples"], arrivals), 99))
    if mode == "speller":
        errors = 1e3 * nearest(seen.get(), times["flashes"])
        late = f"{np.median(errors):+.1f} ms; size {spread(abs(errors), 95)}"
        row("Flash on the display less its report", late)
        gaps = np.diff(times["flashes"])
        delays_s = gaps[gaps < BETWEEN_TRIALS_S] - box.settings.speller.flash_ms / 1000
        row("Late flashes", f"{np.count_nonzero(delays_s > LATE_S)} of {len(delays_s)}")
    row("CPU", f"{cpu:.1f}% of a core; in standby {standby_cpu:.1f}%")
    row("Memory", f"{peak:.0f} MB at most")
    for name, values in zip(FOOTPRINT, np.transpose(marks), strict=True):
        quarters = np.array_split(values, min(4, len(values)))
        row(f"{name}, by quarter", ", ".join(f"{quarter[-1]:.0f}" for quarter in quarters))


def in_standby(box, page, user, process):
    user.person.text = ""
    user.relax(box)
    box.process.send_signal(signal.SIGUSR1)
    rig.watch(page, lambda: "standby" in box.status()["holds"])
    process.cpu_percent()
    rig.play(page, wait(box, STANDBY_S))
    return process.cpu_percent()


def back_to_back(mode, folder):
    """On a simulated clock, where caches stay warm. The simulated devices' time is left out."""
    seconds = []

    def timed(call, sign):
        def timed_call(now):
            began, result = time.thread_time(), call(now)
            seconds[-1] += sign * (time.thread_time() - began)
            return result

        return timed_call

    with in_use(mode, folder, "recording.enabled=true") as rig:
        ports, tick = rig.ports, timed(rig.daemon.tick, +1)
        for port, name in [
            (ports.amplifier, "read"),
            (ports.tracker, "read"),
            (ports.screen, "poll"),
        ]:
            if port:
                setattr(port, name, timed(getattr(port, name), -1))
        for _ in range(size(20, 1)):
            for _ in rig.user.try_once(rig):
                seconds.append(0)
                tick(rig.now + PERIOD_S)
    return np.array(seconds)


class Typed:
    """A rig that leaves the host's port to the thread that times it."""

    def __init__(self, arrivals):
        self._arrivals = arrivals

    now = property(lambda _: time.monotonic())
    typed = property(lambda self: len(self._arrivals))


@contextlib.contextmanager
def noting_arrivals(host, arrivals):
    def note():
        while not stop.is_set():
            if host.take_in(0.2):
                arrivals.append(time.monotonic())

    stop, thread = threading.Event(), threading.Thread(target=note)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def peak_mb(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def nearest(times, others):
    if not len(others):
        return np.zeros(0)
    differences = np.subtract.outer(times, others)
    return differences[np.arange(len(times)), abs(differences).argmin(axis=1)]


def delays(causes, effects):
    """Selections that type nothing, such as links, have no effect to go with them."""
    waits = -nearest(causes, effects)
    return waits[abs(waits) < 1]


def spread(milliseconds, percentile):
    if not len(milliseconds):
        return "none in so short a run"
    median, high = np.percentile(milliseconds, [50, percentile])
    return f"median {median:.2f} ms, p{percentile} {high:.2f} ms, of {len(milliseconds)}"
