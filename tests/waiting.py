"""Waiting for another thread, process or kernel. The limit only matters when a test fails."""

import time


def until(condition, limit_s=20):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + limit_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still not so after {limit_s} s"
        time.sleep(0.01)
    return value
