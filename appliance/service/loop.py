"""The loop's clock, and its signs of life to systemd (sd_notify)."""

import contextlib
import os
import socket
import time
from collections.abc import Callable, Iterator

from appliance.dsp.timeline import next_tick


def ticks(
    clock: Callable[[], float] = time.monotonic,
    sleep: Callable[[float], None] = time.sleep,
    wanted_at: Callable[[], float] = lambda: 0.0,
) -> Iterator[float]:
    """Yield the time at whole multiples of the period. Those missed or unwanted are skipped."""
    while True:
        yield clock()
        now = clock()
        sleep(next_tick(max(now, wanted_at())) - now)


def notify(*lines: str) -> None:
    """Send state lines to systemd. Does nothing if systemd did not start the daemon."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        kind = socket.SOCK_DGRAM | socket.SOCK_NONBLOCK
        with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, kind) as manager:
            abstract = address.startswith("@")
            manager.sendto("\n".join(lines).encode(), "\0" + address[1:] if abstract else address)
