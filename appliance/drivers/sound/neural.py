"""Speech by a Piper voice, in a process of its own that can neither hang nor crash the daemon."""

import math
import os
import select
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from appliance.drivers.sound import piper_process
from appliance.drivers.sound.piper_process import HEADER, NO_LIBRARY
from appliance.drivers.sound.tones import Samples
from appliance.drivers.sound.voice import to_samples
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import N_, _
from appliance.store.models import INSTALL_EXTRA
from appliance.store.voices import NO_TELEMETRY

PATIENCE_S = 6.0
"""How long it may take over one piece of text."""
LOADING_S = 90.0
RETRY_S = 300.0
_BROKEN = N_("does not work. Delete its folder under models/, and run bci models fetch.")
_ENVIRONMENT = {
    **NO_TELEMETRY,
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": "131072",  # so that freed tensors go back to the system
}


class PiperProcess:
    """One run of the voice's program."""

    def __init__(self, folder: Path) -> None:
        self._started_s, self._is_ready = time.monotonic(), False
        self._process = subprocess.Popen(
            [sys.executable, "-P", piper_process.__file__, str(folder)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # A library's complaint may quote the text.
            env=os.environ | _ENVIRONMENT,
        )
        assert self._process.stdin
        assert self._process.stdout
        self._texts, self._answers = self._process.stdin, self._process.stdout

    def is_ready(self, wait_s: float = 0.0) -> bool:
        """Whether the voice has loaded. Raises if it never will, or has ended since."""
        if select.select([self._answers], [], [], wait_s)[0]:
            self._read(HEADER.size, time.monotonic() + PATIENCE_S)
            self._is_ready = True
        elif not self._is_ready and time.monotonic() > self._started_s + LOADING_S:
            raise Unavailable(_("does not load."))
        return self._is_ready

    def render(self, text: str) -> Samples:
        by_s = time.monotonic() + PATIENCE_S
        with suppress(BrokenPipeError):  # The read will tell.
            self._texts.write(f"{text}\n".encode())
        rate_hz, size = HEADER.unpack(self._read(HEADER.size, by_s))
        return to_samples(self._read(size, by_s), rate_hz)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._texts.close()
        self._answers.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1.0)

    def _read(self, size: int, by_s: float) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not select.select([self._answers], [], [], max(0, by_s - time.monotonic()))[0]:
                raise Unavailable(_("does not answer in time."))
            if not (more := self._answers.read(size - len(data))):
                raise Unavailable(self._why_ended())
            data += more
        return bytes(data)

    def _why_ended(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            if self._process.wait(1.0) == NO_LIBRARY:
                return _("lacks its library. {advice}", advice=_(INSTALL_EXTRA))
        return _("has stopped.") if self._is_ready else _(_BROKEN)


class NeuralVoice:
    """The voice in a folder: loaded when it is fetched, and again some time after a failure."""

    def __init__(self, folder: Path) -> None:
        self.is_ready = False
        self.fault = ""
        """Why a voice that has been fetched is not in use, to follow its name."""
        self._folder = folder
        self._process: PiperProcess | None = None
        self._version: tuple[int, int] | None = None
        self._retry_s = -math.inf

    def refresh(self) -> None:
        """Follow the folder and the process, without waiting for the voice to load."""
        if (version := self._version_on_disk()) != self._version:
            self.close()
            self._version, self._retry_s, self.fault = version, -math.inf, ""
        try:
            if version and not self._process and time.monotonic() >= self._retry_s:
                self._process = PiperProcess(self._folder)
            if self._process and self._process.is_ready():
                self.is_ready, self.fault = True, ""
        except Exception as error:
            self._fail(error)

    def render(self, text: str) -> Samples | None:
        """The speech, or None if this voice cannot give it now."""
        try:
            return self._process.render(text) if self._process and self.is_ready else None
        except Exception as error:
            self._fail(error)
            return None

    def interrupt(self) -> None:
        """End a `render` that another thread is waiting in."""
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process, self.is_ready = self._process, None, False
        if process:
            process.close()

    def _fail(self, error: Exception) -> None:
        # One that has spoken may well do so again; one that never loaded is costly to try.
        self._retry_s = time.monotonic() + (RETRY_S / 10 if self.is_ready else RETRY_S)
        is_known = isinstance(error, Unavailable)
        self.fault = str(error) if is_known else _("failed ({kind}).", kind=type(error).__name__)
        self.close()

    def _version_on_disk(self) -> tuple[int, int] | None:
        try:
            status = self._folder.stat()
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns
