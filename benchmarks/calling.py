"""The call for help and the alarm, with simulated people: time to call, and false alarms.

python -m benchmarks calling [standby] [calibrating] [week [MODE...] [HOURS]]
"""

import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from appliance.events import Standby
from appliance.rig import rig_settings, simulated_clock_rig
from appliance.safety.gate import Hold
from appliance.simulate.stories import overrides_for, story_for
from appliance.simulate.story import calibration, wait
from benchmarks.harness import heading, row, size, speller_rig

LIMIT_S = 120
PEOPLE = size(5, 1)
RUN_S = size(7200, 20)
TICKS_S = {"speller": 0.3, "switch": 0.8, "gaze": 0.5}


def seconds_to_call(rig, typist):
    began = rig.now
    while not rig.status()["calling"] and rig.now < began + LIMIT_S:
        typist.cell = typist.meant = "HELP"
        rig.wait(0.1)
    typist.cell = typist.meant = None
    rig.act("answer")
    return rig.now - began


def summary(times):
    missed = sum(time >= LIMIT_S for time in times)
    longest = max((time for time in times if time < LIMIT_S), default=0)
    median = statistics.median(times)
    return f"median {median:.0f} s, longest {longest:.0f} s; {missed} of {len(times)} missed"


def standby():
    times = []
    for seed in range(PEOPLE):
        with speller_rig(seed=seed) as (rig, typist):
            rig.play(calibration(rig))
            for rest_s in size((31, 37, 43, 49), (1,)):
                rig.daemon.sessions.session.note(Standby)
                rig.wait(rest_s)
                times.append(seconds_to_call(rig, typist))
    row("Calling from the speller's standby", summary(times))


def calibrating():
    for strength in size((1.0, 0.6), (1.0,)):
        in_use, meanwhile = [], []
        for seed in range(PEOPLE):
            with speller_rig(["speller.standby_after_s=0"], seed) as (rig, typist):
                typist.brain.strength = strength
                rig.play(calibration(rig))
                for _ in range(size(3, 1)):
                    rig.wait(25)
                    in_use.append(seconds_to_call(rig, typist))
                    rig.act("calibrate")
                    rig.wait(15)
                    meanwhile.append(seconds_to_call(rig, typist))
                    rig.act("cancel")
        row(f"Calling in use, response x{strength}", summary(in_use))
        row(f"Calling in a recalibration, response x{strength}", summary(meanwhile))


class Continued:
    """A person who lives on through a restart, at which the box's clock begins again at zero."""

    def __init__(self, person, elapsed_s):
        self._person, self._elapsed_s = person, elapsed_s

    def see(self, view, time):
        self._person.see(view, time + self._elapsed_s)

    def notice(self, cue, time):
        self._person.notice(cue, time + self._elapsed_s)

    def reports(self, time):
        reports = self._person.reports(time + self._elapsed_s)
        return [replace(report, time=report.time - self._elapsed_s) for report in reports]

    def gaze(self, time):
        return self._person.gaze(time + self._elapsed_s)

    def eeg(self, times):
        return self._person.eeg(times + self._elapsed_s)


def week():
    """Idle and blinking, with a restart every two hours."""
    modes = [word for word in sys.argv if word in TICKS_S] or size(TICKS_S, ["switch"])
    hours = next((int(word) for word in sys.argv if word.isdecimal()), size(168, 2))
    for mode in modes:
        rng, unable_s, elapsed_s = np.random.default_rng(0), [], 0.0
        with tempfile.TemporaryDirectory() as scratch:
            settings = rig_settings(Path(scratch), overrides_for(mode))
            person = story_for(settings, None, 0).person
            for run in range(1 + hours // 2):
                same, tick_s = Continued(person, elapsed_s), TICKS_S[mode] if run else 0.1
                with simulated_clock_rig(Path(scratch), settings, same, len, tick_s) as rig:
                    faults = _watched(rig, _with_faults(rig, rng), elapsed_s, unable_s)
                    rig.play(faults if run else calibration(rig))
                    assert rig.status()["on_duty"]
                    elapsed_s += rig.now
        alarms = sum(seconds >= settings.alarm.after_s for seconds in unable_s)
        longest_s = max(unable_s, default=0)
        result = f"{alarms} alarms; unable {len(unable_s)} times, for {longest_s:.0f} s at most"
        title = f"{elapsed_s / 3600:.0f} h of {mode}, with dropouts, reloads and restarts"
        row(title, result)


def _with_faults(rig, rng):
    """A fault of 1 to 10 s every ten minutes or so."""
    ports = rig.daemon.ports
    while rig.now < RUN_S:
        for is_fault, seconds in ((False, rng.exponential(600)), (True, rng.uniform(1, 10))):
            is_reload = rng.random() < 0.3
            ports.amplifier.plugged = not is_fault or is_reload
            ports.screen.fault = Hold.NO_PAGE if is_fault and is_reload else None
            yield from wait(rig, min(seconds, RUN_S - rig.now))


def _watched(rig, script, elapsed_s, unable_s):
    """Notes how far the alarm's timer got each time, and prints each alarm as it begins."""
    supervisor, highest_s, alarm = rig.daemon.supervisor, 0.0, None
    for _ in script:
        yield
        if highest_s and not supervisor._timer.unable_s:
            unable_s.append(highest_s)
        highest_s, before, alarm = supervisor._timer.unable_s, alarm, supervisor.signals.alarm
        if alarm and not before:
            row(f"Alarm at hour {(elapsed_s + rig.now) / 3600:.1f}", f"{alarm.name}: {alarm.text}")
    unable_s += [highest_s] if highest_s else []


if __name__ == "__main__":
    heading("Simulated", "Result")
    for part in (standby, calibrating, week):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
