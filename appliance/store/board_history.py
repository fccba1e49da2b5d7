"""Writes a change to the family's board files as one step, which can be undone."""

import base64
import fcntl
import hashlib
import json
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.atomic import locked, make_folder, write_atomically
from appliance.store.pictures import STORED_NAME, pictures_folder

HISTORY = "boards-history"
"""In the state folder: for each step, the files as they were and digests of what it left."""
MOST_STEPS = 30
_UNUSED_S = 24 * 3600  # A picture is uploaded before its cell is saved.
Contents = Mapping[str, bytes | None]
"""Files by name. None stands for one that is not there."""


def digest(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()[:16]


def is_being_written(folder: Path) -> bool:
    """Whether a step is half done, so that its boards may lead to ones that are still to come."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError:
        return False
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    finally:
        os.close(descriptor)
    return False


class BoardHistory:
    def __init__(self, folder: Path, state: Path) -> None:
        self._folder, self._state, self._history = folder, state, state / HISTORY

    def write(self, after: Contents) -> None:
        """Change all of these files, or none if the disk fails."""
        make_folder(self._folder)
        with locked(self._folder):
            before = {name: self._read(name) for name in after}
            if before == after:
                return
            steps = self._steps()
            step = self._history / f"{int(steps[0].stem) + 1 if steps else 1:06d}.json"
            write_atomically(step, _encoded(before, after))
            try:
                self._put(after)
            except OSError:
                with suppress(OSError):
                    self._put(before)
                    step.unlink()
                raise
            with suppress(OSError):
                for old in steps[MOST_STEPS - 1 :]:
                    old.unlink()
                self._drop_unused_pictures()

    def undoable(self) -> Contents:
        """What `undo` would write. Nothing, if it would overwrite an edit made by hand."""
        try:
            files = json.loads(self._steps()[0].read_bytes())["files"]
            before = {name: _decoded(file["before"]) for name, file in files.items()}
            # A power cut may have left some files as they were.
            is_intact = all(
                Path(name).name == name
                and digest(self._read(name)) in (file["after"], digest(before[name]))
                for name, file in files.items()
            )
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return {}
        return before if is_intact else {}

    def undo(self) -> None:
        make_folder(self._folder)
        with locked(self._folder):
            if not (before := self.undoable()):
                raise ApplianceError(_("There is no change to undo."))
            self._put(before)
            self._steps()[0].unlink()

    def _steps(self) -> list[Path]:
        """Newest first."""
        return sorted(self._history.glob("[0-9]" * 6 + ".json"), reverse=True)

    def _read(self, name: str) -> bytes | None:
        path = self._folder / name
        return path.read_bytes() if path.exists() else None

    def _put(self, contents: Contents) -> None:
        # Removing comes first, since that makes room on a full disk.
        for name, data in sorted(contents.items(), key=lambda item: item[1] is not None):
            if data is None:
                (self._folder / name).unlink(missing_ok=True)
            elif data != self._read(name):
                write_atomically(self._folder / name, data)

    def _drop_unused_pictures(self) -> None:
        boards = (path.read_bytes() for path in self._folder.iterdir() if path.is_file())
        used = _pictures_in(*boards)
        for step in self._steps():
            with suppress(ValueError, LookupError, TypeError):
                used.update(json.loads(step.read_bytes())["pictures"])
        for path in pictures_folder(self._state).glob("*"):
            is_unused = STORED_NAME.fullmatch(path.name) and path.name not in used
            if is_unused and path.stat().st_mtime < time.time() - _UNUSED_S:
                path.unlink()


def _pictures_in(*files: bytes | None) -> set[str]:
    """Without their zeros, the names are the same in every encoding that a board can have."""
    texts = (data.replace(b"\0", b"").decode("latin-1") for data in files if data)
    return {name for text in texts for name in STORED_NAME.findall(text)}


def _encoded(before: Contents, after: Contents) -> bytes:
    files = {
        name: {
            "before": None if data is None else base64.b64encode(data).decode(),
            "after": digest(after[name]),
        }
        for name, data in before.items()
    }
    pictures = sorted(_pictures_in(*before.values()))
    return json.dumps({"format": 1, "files": files, "pictures": pictures}).encode()


def _decoded(text: str | None) -> bytes | None:
    return None if text is None else base64.b64decode(text)
