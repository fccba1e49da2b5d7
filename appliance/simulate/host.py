"""The computer at the far end of a serial cable."""

import contextlib
import os
import tty
from pathlib import Path
from typing import Self


class SerialHost:
    """`path` is a link to the box's end."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._received = b""
        self._ends: tuple[int, ...] = ()

    def __enter__(self) -> Self:
        self.plug()
        return self

    def __exit__(self, *_: object) -> None:
        self.unplug()

    def plug(self) -> None:
        self._ends = master, slave = os.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        self.path.symlink_to(os.ttyname(slave))

    def unplug(self) -> None:
        self._read()
        self.path.unlink(missing_ok=True)
        for end in self._ends:
            os.close(end)
        self._ends = ()

    @property
    def text(self) -> str:
        """All that has come, as an editor would show it."""
        self._read()
        text = ""
        for character in self._received.decode(errors="ignore"):
            text = text[:-1] if character == "\b" else text + character
        return text

    def _read(self) -> None:
        with contextlib.suppress(BlockingIOError):
            while self._ends:
                self._received += os.read(self._ends[0], 4096)
