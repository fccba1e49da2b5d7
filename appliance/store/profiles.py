"""A person's profiles: numbered versions, and for each mode a note of the one in use."""

import shutil
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from stat import S_ISREG

from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.profile import Profile
from appliance.store import profile_file
from appliance.store.atomic import locked, make_folder, write_atomically
from appliance.store.profile_file import Saved

KEEP = 10
"""Versions kept of each mode and origin, so that learning never pushes out a calibration."""
_POINTER_BYTES = 32


@dataclass(frozen=True)
class Loaded:
    number: int | None = None
    profile: Profile | None = None
    trouble: str = ""
    """Why this is not the version that was meant to be in use."""


class Profiles:
    def __init__(self, state: Path, now: Callable[[], datetime] = datetime.now) -> None:
        self.folder = state / "profiles"
        self._now = now
        self._today: tuple[str, int, int | None] | None = None  # day, version, its parent

    def path(self, number: int) -> Path:
        return self.folder / f"{number:06}.profile"

    def numbers(self) -> list[int]:
        try:
            return self._listed()
        except OSError:
            return []

    def folder_trouble(self) -> str:
        """Why `numbers` finds nothing, if the folder is there and cannot be listed."""
        try:
            self._listed()
        except FileNotFoundError:
            pass
        except OSError as error:
            return _("{path}: cannot be read: {reason}.", path=self.folder, reason=reason(error))
        return ""

    def versions(self) -> dict[int, Saved]:
        """Every version that can be read, oldest first, without its arrays."""
        found = {}
        for number in self.numbers():
            try:
                found[number] = profile_file.read(self.path(number), with_arrays=False)
            except ApplianceError:
                continue
        return found

    def in_use(self, mode: str) -> int | None:
        """The version that the pointer names or, if it names none, the newest."""
        return self._pointed(mode)[0] or max(self._of(mode), default=None)

    def load(self, mode: str, check: Callable[[Profile], object] = lambda p: None) -> Loaded:
        """The version in use or, if that cannot be read or fails `check`, the nearest good one."""
        (wanted, trouble), others = self._pointed(mode), self._of(mode)
        if not (wanted := wanted or max(others, default=None)):
            return Loaded(trouble=self.folder_trouble() or trouble)
        for number in sorted({wanted, *others}, key=lambda n: (n > wanted, abs(n - wanted))):
            try:
                profile = profile_file.read(self.path(number)).profile
                check(profile)
            except ApplianceError as error:
                trouble = trouble or str(error)
            else:
                if trouble:
                    trouble += " " + _("Profile {number} is used instead.", number=number)
                return Loaded(number, profile, trouble)
        return Loaded(trouble=trouble)

    def add(self, profile: Profile) -> int:
        """Keep a calibration or an import as a new version, and use it."""
        with self._locked():
            return self._write(profile, None, self.in_use(profile.mode))

    def keep_learned(self, profile: Profile, in_use: int | None) -> int | None:
        """Save what has been learned, in one version a day; return the version now in use.

        If the choice has moved on from `in_use` meanwhile, it stands, and nothing is saved.
        """
        with self._locked():
            is_damaged = self._pointed(profile.mode)[1]
            if self.in_use(profile.mode) != in_use and not is_damaged:
                return in_use
            day = f"{self._now():%F}"
            if self._today and self._today[:2] == (day, in_use):
                return self._write(profile, in_use, self._today[2])
            self._today = (day, self._write(profile, None, in_use), in_use)
            return self._today[1]

    def use(self, number: int) -> Saved:
        """Put a version in use. The lock keeps a save from pruning it in that moment."""
        with self._locked():
            if number not in self.numbers():
                raise ApplianceError(_("There is no profile {number}.", number=number))
            saved = profile_file.read(self.path(number))
            self._point(saved.profile.mode, number)
        return saved

    def before(self, mode: str) -> int:
        """The version that was in use before this one or, if that is gone, the next older."""
        versions, current = self.versions(), self.in_use(mode)
        if current is not None:
            newest = versions[current].parent if current in versions else current - 1
            for number in reversed(versions):
                if number <= (newest or 0) and versions[number].profile.mode == mode:
                    return number
        raise ApplianceError(f"There is no earlier {mode} profile to go back to.")

    def _listed(self) -> list[int]:
        paths = (path for path in self.folder.iterdir() if path.suffix == ".profile")
        return sorted(int(path.stem) for path in paths if path.stem.isdecimal())

    def _of(self, mode: str) -> list[int]:
        return [n for n, saved in self.versions().items() if saved.profile.mode == mode]

    def _pointed(self, mode: str) -> tuple[int | None, str]:
        """The number in a mode's pointer, or what is wrong with the pointer if there is one."""
        pointer, why = self.folder / f"{mode}.current", _("it is damaged")
        try:
            if S_ISREG((status := pointer.stat()).st_mode) and status.st_size <= _POINTER_BYTES:
                text = pointer.read_bytes().strip()
                if text.isdigit() and int(text):
                    return int(text), ""
        except FileNotFoundError:
            return None, ""
        except OSError as error:
            why = reason(error)
        return None, _(
            "{path}, which names the profile in use, cannot be read: {reason}.",
            path=pointer,
            reason=why,
        )

    def _write(self, profile: Profile, number: int | None, parent: int | None) -> int:
        # A folder that cannot be listed must not pass for an empty one, or version 1 is lost.
        number = number or max(self._listed(), default=0) + 1
        saved = Saved(profile, f"{self._now():%F %H:%M}", parent)
        write_atomically(self.path(number), profile_file.encode(saved))
        self._point(profile.mode, number)
        kind = (profile.mode, profile.origin, profile.verdict.weak)
        alike = [
            n
            for n, other in self.versions().items()
            if (other.profile.mode, other.profile.origin, other.profile.verdict.weak) == kind
        ]
        oldest = (n for n in alike[:-KEEP] if n != parent)  # A rollback needs the parent.
        for path in [*map(self.path, oldest), *self.folder.glob(".*.draft")]:
            path.unlink(missing_ok=True)
        return number

    def _point(self, mode: str, number: int) -> None:
        pointer = self.folder / f"{mode}.current"
        if pointer.is_dir():  # No file can replace a folder.
            shutil.rmtree(pointer, ignore_errors=True)
        write_atomically(pointer, f"{number}\n".encode())

    def _locked(self) -> AbstractContextManager[None]:
        """Lock the folder, as the daemon and the command line may both be writing."""
        make_folder(self.folder)
        return locked(self.folder)
