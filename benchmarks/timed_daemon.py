"""`bci run`, with a stopwatch on each tick. benchmarks/live_speed.py starts it.

With a loudspeaker it speaks every few seconds. SIGUSR1 stops the watch, and enters standby.
"""

import json
import os
import signal
import sys
import time
from array import array
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as `bci` does before it loads numpy

from appliance.cli import main
from appliance.config.sound import OFF
from appliance.effects import Request, Speak
from appliance.service.daemon import Daemon
from appliance.service.sessions import SessionManager

work_s, cpu_s, flashes, samples = array("f"), array("f"), array("d"), array("d")
tick, report, conduct = Daemon.tick, SessionManager.report, SessionManager.tick


SPEAK_EVERY_S = 5


def timed_tick(self, now):
    began, cpu_began = time.perf_counter(), time.thread_time()
    if self.settings.sound.device != OFF and now // SPEAK_EVERY_S > self.now // SPEAK_EVERY_S:
        self.carry_out([Speak(f"Please open the window at {now:.0f}", "en")])
    tick(self, now)
    cpu_s.append(time.thread_time() - cpu_began)
    work_s.append(time.perf_counter() - began)


def last_tick(self, now):
    Daemon.tick, SessionManager.report = tick, report
    self.carry_out([Request.SLEEP])
    tick(self, now)


def noted_report(self, drawn):
    flashes.append(drawn.time)
    report(self, drawn)


def noted_commands(self, now):
    for effect in conduct(self, now):
        if getattr(effect, "kind", "") == "command":
            position = self._origin + effect.time * self._intake.rate_hz
            samples.append(self._intake.timeline.clock.time_of(position))
        yield effect


Daemon.tick, SessionManager.report, SessionManager.tick = timed_tick, noted_report, noted_commands
signal.signal(signal.SIGUSR1, lambda *_: setattr(Daemon, "tick", last_tick))
main(sys.argv[1:])
times = {name: list(globals()[name]) for name in ("work_s", "cpu_s", "flashes", "samples")}
Path(os.environ["STATE_DIRECTORY"], "times.json").write_text(json.dumps(times))
