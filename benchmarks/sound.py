"""How soon the bell and speech begin, and what the loudspeaker costs.

The device is a pipe, which has no buffer to wait in; the time that a card's full buffer would add
is given apart. Piper is measured if its English voice has been fetched into BCI_MODELS.

    python -m benchmarks sound
"""

import os
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil

from appliance.config import Settings
from appliance.config.sound import SoundSettings
from appliance.drivers.sound import Loudspeaker
from appliance.drivers.sound.alsa import BUFFER_S
from appliance.store import voices
from benchmarks.harness import MODELS, heading, row, size

PHRASES = ("Yes", "I need suction", "I can't breathe well", "Please wipe my eyes", "Thank you")
LONG = "I would like to sit by the window this afternoon if the weather stays as fine as it is now"
IDLE_S, LOADING_S = size((10, 8), (0.1, 0.5))


@contextmanager
def listening(voice, state):
    """A loudspeaker, and an event that is set whenever a sound comes out of it."""
    heard = threading.Event()

    def listen(path):
        with path.open("rb", buffering=0) as pipe:
            while data := pipe.read(1 << 16):
                if np.abs(np.frombuffer(data, "<i2")).max() > 300:
                    heard.set()

    with tempfile.TemporaryDirectory() as scratch:
        os.mkfifo(path := Path(scratch, "pipe"))
        threading.Thread(target=listen, args=(path,), daemon=True).start()
        settings = SoundSettings(device=f"file:{path},raw", voice=voice)
        with Loudspeaker(settings, state, "en") as loudspeaker:
            time.sleep(LOADING_S)
            yield loudspeaker, heard


def delay_ms(heard, act, *arguments):
    time.sleep(0.6)
    heard.clear()
    started_s = time.perf_counter()
    act(*arguments)
    heard.wait()
    return 1000 * (time.perf_counter() - started_s)


def ticks_ms(loudspeaker):
    """The gaps in a 50 Hz loop, until the speech ends."""
    times = [time.perf_counter()]
    while not loudspeaker.poll():
        time.sleep(0.02)
        times.append(time.perf_counter())
    return list(1000 * np.diff(times))


def measure(voice, state):
    bells, phrases, ticks = [], [], []
    with listening(voice, state) as (loudspeaker, heard):
        for phrase in size(PHRASES * 3, PHRASES[:1]):
            phrases.append(delay_ms(heard, loudspeaker.say, phrase, "en", 1))
            ticks += ticks_ms(loudspeaker)
            bells.append(delay_ms(heard, loudspeaker.ring, "call"))
            loudspeaker.ring(None)
        loudspeaker.say(size(LONG, "Yes"), "en", 1)
        ticks += ticks_ms(loudspeaker)
        started_s = time.process_time()
        time.sleep(IDLE_S)
        idle = 100 * (time.process_time() - started_s) / IDLE_S
        memory = [memory_mb(child) for child in psutil.Process().children()] or ["-"]
        assert not loudspeaker.fault, loudspeaker.fault
    spreads = (f"{np.median(each):.0f}, {max(each):.0f}" for each in (bells, phrases, ticks))
    row("espeak-ng" if memory == ["-"] else "Piper", *spreads, f"{idle:.2f}", *memory)


def memory_mb(process):
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    status = dict(line.split(":", 1) for line in lines)
    return ", ".join(f"{int(status[key].split()[0]) * 1.024e-3:.0f}" for key in ("VmRSS", "VmHWM"))


if __name__ == "__main__":
    print(f"Times are the median and the worst. A card adds up to {1000 * BUFFER_S:.0f} ms.")
    heading("Voice", "Bell, ms", "Phrase, ms", "Tick, ms", "Idle CPU, %", "Voice's MB, and peak")
    measure("espeak-ng", Path())
    if all(model.folder(MODELS).is_dir() for model in voices.wanted(Settings())):
        measure("auto", MODELS)
