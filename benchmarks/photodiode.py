"""A virtual display, and a watcher of its pixels that knows nothing of the page's own reports."""

import contextlib
import multiprocessing
import os
import shutil
import struct
import subprocess
import sys
import time

import numpy as np

WIDTH, HEIGHT = 1024, 768


@contextlib.contextmanager
def display(folder):
    """Gives the environment for a browser on it."""
    if not shutil.which("Xvfb"):
        sys.exit("This benchmark needs Xvfb: apt install xvfb")
    told, tell = os.pipe()
    screen = ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir", folder, "-nolisten", "tcp"]
    with subprocess.Popen(["Xvfb", "-displayfd", str(tell), *screen], pass_fds=[tell]) as server:
        try:
            yield {**os.environ, "DISPLAY": f":{os.read(told, 9).decode().strip()}"}
        finally:
            server.terminate()


def _watch(path, seconds, answer):
    with open(path, "rb") as file:  # noqa: PTH123
        header = struct.unpack(">20I", file.read(80))
    start = header[0] + 12 * header[19]  # an XWD header, and its colours
    pixels = np.memmap(path, np.uint8, "r", start, (HEIGHT, WIDTH, 4))[220:660:24, 40:980:24, 1]
    pixels, onsets, was_lit, end = np.asarray(pixels), [], True, time.monotonic() + seconds
    while (now := time.monotonic()) < end:
        is_lit = np.count_nonzero(pixels > 235) >= 6  # more than any letter covers
        if is_lit and not was_lit:
            onsets.append(now)
        was_lit = is_lit
        time.sleep(0.001)
    answer.put(onsets)


def watch(folder, seconds):
    """Starts watching; the queue gets the monotonic time of each flash's onset."""
    context = multiprocessing.get_context("spawn")
    answer = context.Queue()
    context.Process(target=_watch, args=(folder / "Xvfb_screen0", seconds, answer)).start()
    return answer
