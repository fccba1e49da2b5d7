"""The fixed-rate loop."""

import time
from collections.abc import Callable, Iterator

PERIOD_S = 0.02


def ticks(
    clock: Callable[[], float] = time.monotonic, sleep: Callable[[float], None] = time.sleep
) -> Iterator[float]:
    """The time, at each deadline. Deadlines are absolute, and those already missed are skipped."""
    deadline = clock()
    while True:
        yield clock()
        now = clock()
        deadline += PERIOD_S * (1 + max(0, (now - deadline) // PERIOD_S))
        sleep(deadline - now)
