"""A USB serial adapter that can be unplugged, made of a pseudo-terminal."""

import os
import select
import threading
import tty
from collections.abc import Callable
from pathlib import Path
from typing import Self


class Cable:
    """While it is plugged in, `path` is a serial port whose far end is `device`.

    The device is given the bytes that arrive, and returns its answer.
    """

    def __init__(self, path: Path, device: Callable[[bytes], bytes | None]) -> None:
        self.path, self._device = path, device
        self._pulled = threading.Event()
        self._thread: threading.Thread | None = None

    def __enter__(self) -> Self:
        self.plug()
        return self

    def __exit__(self, *_: object) -> None:
        self.unplug()

    def plug(self) -> None:
        master, slave = os.openpty()
        tty.setraw(slave)
        self.path.symlink_to(os.ttyname(slave))
        self._pulled.clear()
        self._thread = threading.Thread(target=self._serve, args=(master, slave), daemon=True)
        self._thread.start()

    def unplug(self) -> None:
        """Whatever was already written still arrives."""
        if self._thread:
            self.path.unlink()
            self._pulled.set()
            self._thread.join()
            self._thread = None

    def _serve(self, master: int, slave: int) -> None:
        try:
            while not self._pulled.is_set():
                self._pass_on(master, 0.02)
            self._pass_on(master, 0)
        finally:
            os.close(master)
            os.close(slave)

    def _pass_on(self, master: int, timeout_s: float) -> None:
        ready, _, _ = select.select([master], [], [], timeout_s)
        if ready and (answer := self._device(os.read(master, 4096))):
            os.write(master, answer)
