"""The config file as pages and commands change it: checked first, written whole, and undoable."""

import errno
import hashlib
import os
import stat
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from appliance.config import Settings
from appliance.config.edit import Changes, edited, table_in
from appliance.config.explain import without_tokens
from appliance.config.load import settings_in
from appliance.config.text import MAX_TOML_BYTES, decode, encode_like, parse_toml
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.store.atomic import locked, make_folder, write_atomically

HISTORY = "config-history"
"""In the state folder: the config before each change, as NUMBER-DIGEST.toml.

The digest is of what the change left, so that an undo never overwrites an edit made by hand.
"""
MOST_STEPS = 50


class ConfigFile:
    """One config file. Each method raises ApplianceError, and has then changed nothing."""

    def __init__(
        self,
        path: Path | None,
        state: Path,
        overrides: Sequence[str] = (),
        check: Callable[[Settings], object] = lambda settings: None,
    ) -> None:
        """`overrides` are those of `--set`. `check` may refuse what the loader accepts."""
        self.path, self._history = path, state / HISTORY
        self._overrides, self._check = overrides, check

    def settings(self) -> Settings:
        """What a restart would load."""
        with self._opened() as path:
            return settings_in(decode(_read(path), path), path, self._overrides)

    def table(self) -> dict[str, Any]:
        """Only what the file itself sets, as plain data."""
        with self._opened() as path:
            return table_in(parse_toml(decode(_read(path), path), path)[1])

    def refusal(self, *keys: str) -> str | None:
        """Why the file, or one of these settings, cannot be changed; None if it can."""
        try:
            with self._opened() as path:
                self._require_changeable(path, keys)
        except ApplianceError as error:
            return str(error)
        return None

    def change(self, changes: Changes) -> Settings:
        """Make the changes, as one step that can be undone. They hold from the next restart."""
        with self._opened() as path:
            self._require_changeable(path, list(changes))
            before = _read(path)
            text = parse_toml(decode(before, path), path)[1]
            after = edited(text, changes)
            return self._commit(path, before, encode_like(after, before) if after != text else None)

    def replace(self, data: bytes) -> Settings:
        """Put a whole other config in its place, as one step. The present one may be broken."""
        with self._opened() as path:
            self._require_changeable(path, ())
            before = _read(path)
            return self._commit(path, before, data if data != before else None)

    def last_step(self) -> int:
        """The number of the change that `undo` would take back, or 0 if there is none."""
        try:
            with self._opened() as path:
                steps = self._undoable(_read(path))
        except ApplianceError:
            return 0
        return _number(steps[0]) if steps else 0

    def undo(self, back_to: int | None = None) -> Settings:
        """Take back the last change, or all that were made since `last_step` gave `back_to`."""
        with self._opened() as path:
            self._require_changeable(path, ())
            steps = self._undoable(_read(path))
            steps = steps[:1] if back_to is None else [s for s in steps if _number(s) > back_to]
            if not steps:
                raise ApplianceError(_("There is no change to undo."))
            earlier = _read(steps[-1])
            settings = self._checked(earlier, path)
            _write(path, earlier)
            for step in steps:
                step.unlink()
            return settings

    @contextmanager
    def _opened(self) -> Iterator[Path]:
        """The real file, with other editors locked out."""
        if self.path is None:
            raise ApplianceError(
                _("The box was started without a config file, so its settings cannot be changed.")
            )
        try:
            path = real_file(self.path)
            with locked(path.parent):
                yield path
        except OSError as error:
            place = error.filename or self.path
            raise ApplianceError(f"{place}: {reason(error)}.") from None
        except ApplianceError as error:
            raise ApplianceError(without_tokens(str(error))) from None

    def _require_changeable(self, path: Path, keys: Sequence[str]) -> None:
        is_writable = os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)
        if not (is_writable and path.stat().st_mode & 0o222):
            raise ApplianceError(
                _("{path} is read-only, so the settings cannot be changed here.", path=path)
            )
        for assignment in self._overrides:
            fixed = assignment.partition("=")[0].strip().lower()
            if any(f"{k}.".startswith(f"{fixed}.") or fixed.startswith(f"{k}.") for k in keys):
                raise ApplianceError(
                    _('"{key}" was fixed by --set when the box was started.', key=fixed)
                )

    def _checked(self, data: bytes, path: Path) -> Settings:
        settings = settings_in(decode(data, path), path, self._overrides)
        self._check(settings)
        return settings

    def _commit(self, path: Path, before: bytes, after: bytes | None) -> Settings:
        settings = self._checked(before if after is None else after, path)
        if after is not None:
            steps = self._steps()
            number = _number(steps[0]) + 1 if steps else 1
            step = self._history / f"{number:06d}-{_digest(after)}.toml"
            make_folder(self._history)
            write_atomically(step, before, private=True)  # It may hold tokens.
            try:
                _write(path, after)
            except OSError:
                step.unlink()
                raise
            for old in steps[MOST_STEPS - 1 :]:
                old.unlink()
        return settings

    def _steps(self) -> list[Path]:
        """Newest first."""
        return sorted(self._history.glob("[0-9]" * 6 + "-*.toml"), reverse=True)

    def _undoable(self, present: bytes) -> list[Path]:
        """The steps that lead back from `present`. Others were cut short or edited over."""
        chain = []
        for step in self._steps():
            if step.stem.endswith(_digest(present)):
                chain.append(step)
                present = _read(step)
        return chain


def real_file(path: Path) -> Path:
    """Where a link leads. Root follows only its own: the daemon could aim one anywhere."""
    for _hop in range(8):
        found = path.lstat()
        if not stat.S_ISLNK(found.st_mode):
            return path
        if os.geteuid() == 0 and found.st_uid != 0:
            raise ApplianceError(f"{path} is a link that root did not make. Put a file there.")
        path = path.parent / path.readlink()
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP), str(path))


def _read(path: Path) -> bytes:
    with os.fdopen(os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
        return file.read(MAX_TOML_BYTES + 1)


def _write(path: Path, data: bytes) -> None:
    """Replace a file atomically, and keep its mode, its group and, under root, its owner."""
    old = path.lstat()
    descriptor, name = tempfile.mkstemp(".draft", f".{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            new = os.fstat(descriptor)
            owner = old.st_uid if os.geteuid() == 0 else new.st_uid
            if (new.st_uid, new.st_gid) != (owner, old.st_gid):  # The unit forbids the call.
                os.fchown(descriptor, owner, old.st_gid)
            os.fchmod(descriptor, old.st_mode & 0o666)
            os.fsync(descriptor)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def _number(step: Path) -> int:
    return int(step.name[:6])


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
