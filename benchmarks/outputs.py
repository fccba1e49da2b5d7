"""How soon a command leaves an output, and what the outputs cost while idle.

The far ends are emulators on pseudo-terminals, so no time on a wire is included.

    python -m benchmarks outputs
"""

import queue
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from appliance.actions import Text
from appliance.config.outputs import Ch9329Settings, LcusSettings, SerialSettings
from appliance.drivers.output import Outputs
from appliance.simulate.outputs.cable import Cable
from appliance.simulate.outputs.ch9329 import Ch9329
from appliance.simulate.outputs.relays import Lcus
from benchmarks.harness import size

IDLE_S = size(20, 0.2)


def latency(folder: Path) -> None:
    arrivals: queue.Queue[float] = queue.Queue()
    calls, delays = [], []
    with (
        Cable(folder / "text", lambda _: arrivals.put(time.perf_counter())) as cable,
        Outputs([SerialSettings(kind="serial", port=str(cable.path))]) as outputs,
    ):
        for _ in range(size(500, 5)):
            time.sleep(0.01)
            sent = time.perf_counter()
            outputs.send(Text("a"))
            calls.append(time.perf_counter() - sent)
            delays.append(arrivals.get() - sent)
    for name, seconds in (("send() returns", calls), ("byte at the far end", delays)):
        median, p99 = 1000 * np.percentile(seconds, [50, 99])
        print(f"{name}: median {median:.2f} ms, p99 {p99:.2f} ms")


def idle_cost(folder: Path) -> None:
    configs = [
        Ch9329Settings(kind="ch9329", port=str(folder / "keyboard")),
        LcusSettings(kind="lcus", port=str(folder / "relay")),
        SerialSettings(kind="serial", port=str(folder / "unplugged")),
    ]
    with Cable(folder / "keyboard", Ch9329()), Cable(folder / "relay", Lcus()):
        others = {thread.id for thread in psutil.Process().threads()}
        with Outputs(configs):
            time.sleep(IDLE_S)
            workers = [t for t in psutil.Process().threads() if t.id not in others]
    used_s = sum(thread.user_time + thread.system_time for thread in workers)
    print(f"three idle outputs, one of them unplugged: {100 * used_s / IDLE_S:.2f}% of a core")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        latency(Path(scratch))
        idle_cost(Path(scratch))
