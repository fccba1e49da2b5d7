"""Records each session to a file of its own, with what a replay needs beside it."""

import contextlib
import itertools
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from datetime import datetime
from pathlib import Path

import numpy as np

from appliance.arrays import Matrix
from appliance.config import Settings
from appliance.config.render import to_toml
from appliance.errors import reason
from appliance.events import Event
from appliance.i18n import _
from appliance.profile import Profile
from appliance.store import profile_file
from appliance.store.atomic import write_atomically
from appliance.store.bdf import BdfWriter, Signal

FILE_S = 1800
_MOST_UNWRITTEN_S = 30
_RETRY_S, _LONGEST_RETRY_S = 2.0, 600.0
_SPARE_BYTES = 1 << 20
_ORDER = ".order"
_SUFFIXES = (".bdf", ".toml", ".profile")


class Recorder:
    """The loop calls the public methods; the private ones run on the writer's thread."""

    def __init__(
        self, settings: Settings, signals: Sequence[Signal], rate_hz: int, writer: Executor
    ) -> None:
        self.folder = settings.daemon.state_path / "recordings"
        self.path: Path | None = None
        self.fault = ""
        self.wants_new_file = False
        self._settings, self._signals, self._rate_hz = settings, signals, rate_hz
        self._quota = settings.recording.quota_mb << 20
        self._writer = writer
        self._file: BdfWriter | None = None
        self._samples = [np.empty((0, len(signals)))]
        self._events: list[Event] = []
        self._buffered = 0
        self._seconds, self._retry_s, self._start_bytes = 0.0, _RETRY_S, 0
        self._writing: Future[None] | None = None

    def begin(self, profile: Profile | None) -> None:
        self.end()
        self.wants_new_file = False
        self._submit(self._open, profile)

    def add(self, samples: Matrix) -> None:
        self._samples.append(samples)
        self._buffered += len(samples)
        if self._buffered >= self._rate_hz and (not self._writing or self._writing.done()):
            self._flush()
        elif self._buffered > _MOST_UNWRITTEN_S * self._rate_hz:
            self._take()
            self.fault = _("Recording has stopped: the disk is too slow.")

    def note(self, event: Event) -> None:
        self._events.append(event)

    def end(self) -> None:
        self._flush()
        self._submit(self._close)

    def _flush(self) -> None:
        self._submit(self._write, *self._take())

    def _take(self) -> tuple[Matrix, list[Event]]:
        taken = np.concatenate(self._samples), self._events
        self._samples, self._events, self._buffered = self._samples[:1], [], 0
        return taken

    def _submit(self, work: Callable[..., None], *args: object) -> None:
        self._writing = self._writer.submit(self._guarded, work, *args)

    def _guarded(self, work: Callable[..., None], *args: object) -> None:
        try:
            work(*args)
        except OSError as error:
            # Each new file means a new session, so a disk that fills again at once is tried seldom.
            if not self.fault:
                has_lasted = self._seconds > self._retry_s + 30
                self._retry_s = _RETRY_S if has_lasted else min(4 * self._retry_s, _LONGEST_RETRY_S)
            self.fault = _(
                "Recording has stopped: {reason}. Everything else goes on.", reason=reason(error)
            )
            self._abandon()

    def _open(self, profile: Profile | None) -> None:
        self._seconds, now = 0, datetime.now()
        self._make_room()
        names = (f"{now:%F-%H%M%S}{f'_{n}' if n else ''}.bdf" for n in itertools.count())
        path = next(path for name in names if not (path := self.folder / name).exists())
        beside = {path.with_suffix(".toml"): to_toml(self._settings).encode()}
        if profile:
            saved = profile_file.Saved(profile, f"{now:%F %H:%M}")
            beside[path.with_suffix(".profile")] = profile_file.encode(saved)
        self._start_bytes = sum(map(len, beside.values()))
        try:
            write_atomically(self.folder / _ORDER, "\n".join([*self._stems(), path.stem]).encode())
            for companion, data in beside.items():
                write_atomically(companion, data)
            self._file = BdfWriter(path, self._signals, self._rate_hz, now)
        except OSError:
            for companion in beside:
                companion.unlink(missing_ok=True)
            raise
        self.path, self.fault = path, ""

    def _write(self, samples: Matrix, events: list[Event]) -> None:
        self._seconds += len(samples) / self._rate_hz
        if self._file and self.path and not self.fault:
            self._file.add(samples, events)
            self.wants_new_file = self._seconds > FILE_S or self._file.size > self._quota / 4
        elif self.fault and self._seconds > self._retry_s:
            self._abandon()
            self._make_room()
            write_atomically(self.folder / ".probe", bytes(self._start_bytes + _SPARE_BYTES))
            (self.folder / ".probe").unlink()
            self.wants_new_file, self.fault = True, ""

    def _close(self) -> None:
        if self._file and not self.fault:
            self._file.close()
        self._abandon()

    def _abandon(self) -> None:
        if self._file:
            self._file.abandon()
        self._file, self.path, self._seconds = None, None, 0

    def _files(self) -> list[Path]:
        return [path for path in self.folder.glob("[0-9]*") if path.suffix in _SUFFIXES]

    def _stems(self) -> list[str]:
        """The recordings, oldest first. The wall clock can be set back, so their order is noted."""
        try:
            noted = (self.folder / _ORDER).read_text(errors="replace").split()
        except OSError:
            noted = []
        rank = {stem: i for i, stem in enumerate(noted)}
        return sorted({path.stem for path in self._files()}, key=lambda s: (rank.get(s, -1), s))

    def _make_room(self) -> None:
        """Delete the oldest recordings until the next one, with its companions, will fit."""
        total = sum(path.stat().st_size for path in self._files())
        for stem in self._stems():
            if total <= self._quota * 0.6:
                break
            for path in (self.folder / f"{stem}{suffix}" for suffix in _SUFFIXES):
                with contextlib.suppress(FileNotFoundError):
                    total -= path.stat().st_size
                    path.unlink()
