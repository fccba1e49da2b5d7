"""The far end of a serial port, made of a pseudo-terminal."""

import contextlib
import os
import select
import tty
from pathlib import Path


class FarEnd:
    """While it is plugged in, `path` is a link to the box's end, as udev would make."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._ends: tuple[int, ...] = ()

    def plug(self) -> None:
        self._ends = ours, theirs = os.openpty()
        tty.setraw(theirs)
        os.set_blocking(ours, False)
        self.path.symlink_to(os.ttyname(theirs))

    def unplug(self) -> None:
        self.path.unlink(missing_ok=True)
        ends, self._ends = self._ends, ()
        for end in ends:
            os.close(end)

    def read(self, timeout_s: float = 0) -> bytes:
        ready = self._ends and select.select(self._ends[:1], [], [], timeout_s)[0]
        return os.read(ready[0], 4096) if ready else b""

    def write(self, data: bytes) -> None:
        with contextlib.suppress(BlockingIOError):  # nobody is reading, so the bytes are lost
            if self._ends:
                os.write(self._ends[0], data)
