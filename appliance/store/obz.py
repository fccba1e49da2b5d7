"""Reads the documents and pictures in an Open Board Format file, unpacking nothing to disk."""

import json
import re
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from appliance.config.text import read_text
from appliance.errors import ApplianceError
from appliance.i18n import N_, _
from appliance.store import foreign_boards

MANIFEST = "manifest.json"
OWN = "ext_bci_"
"""What begins each key and action that this program adds to the format."""
MAX_ARCHIVE_BYTES = 500 << 20
MAX_MEMBERS = 20_000
MAX_ARCHIVE_BOARDS = 200
MAX_BOARD_BYTES = 16 << 20  # A board may carry its pictures inside it.
MAX_UNPACKED_BYTES = 128 << 20
_KEPT = ("id", "name", "locale", "strings", "buttons", "grid", "images", "url", "data_url")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_BOUNDED = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}  # Only these unpack a piece at a time.
_UTF8_NAME = 0x800


def read_documents(path: Path) -> dict[str, dict[str, Any]]:
    """Each board by its path in the archive, the top board first."""
    if refusal := foreign_boards.describe(path):
        raise ApplianceError(f"{path}: {refusal}")
    if not _is_archive(path):
        return {"": _board(_json(read_text(path, MAX_BOARD_BYTES), str(path)), str(path))}
    if path.stat().st_size > MAX_ARCHIVE_BYTES:
        raise _refusal(path, _("larger than the limit of {n} MB.", n=MAX_ARCHIVE_BYTES >> 20))
    try:
        with zipfile.ZipFile(path) as archive:
            return _archived(archive, path)
    except _ZIP_ERRORS:
        cause = _("not a readable zip archive: it may be cut short, or have a password.")
        raise _refusal(path, cause) from None


class Attachments:
    """The files beside the boards in an archive that `read_documents` has accepted."""

    def __init__(self, path: Path) -> None:
        self._archive = zipfile.ZipFile(path) if _is_archive(path) else None
        infos = self._archive.infolist() if self._archive else []
        members = {path_key(_name(info)): info for info in infos}
        manifest = next((name for name in members if _is_manifest(name)), "")
        folder = manifest.removesuffix(MANIFEST)
        self._members = {name.removeprefix(folder): info for name, info in members.items()}
        try:
            self._paths = _json(self.read(MANIFEST, MAX_BOARD_BYTES) or b"", "")["paths"]
        except (ApplianceError, KeyError, TypeError):
            self._paths = {}

    def listed(self, section: str, identity: object) -> str:
        """The path that the manifest gives for an id among its `boards` or `images`, or ""."""
        try:
            return str(self._paths[section][str(identity)])
        except (KeyError, TypeError):
            return ""

    def read(self, path: str, max_bytes: int) -> bytes | None:
        """At most one byte more than `max_bytes` of a file; b"" if damaged, None if absent."""
        if not (self._archive and (info := self._members.get(path_key(path)))):
            return None
        try:
            with self._archive.open(info) as member:
                return member.read(max_bytes + 1) if info.compress_type in _BOUNDED else b""
        except _ZIP_ERRORS:
            return b""

    def close(self) -> None:
        if self._archive:
            self._archive.close()


def path_key(path: object) -> str:
    """A path in an archive, without what differs between the systems that write one."""
    text = unquote(str(path)).replace("\\", "/")
    return unicodedata.normalize("NFC", re.sub(r"^(\.{0,2}/)+", "", text)).casefold()


def _is_archive(path: Path) -> bool:
    """By its first bytes, as a board is often saved under the other ending."""
    return foreign_boards.first_bytes(path).startswith(b"PK")


def _is_manifest(name: str) -> bool:
    return name.rpartition("/")[2].lower() == MANIFEST


def _name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:  # A Mac writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/").removeprefix("./")


def _refusal(source: object, cause: str) -> ApplianceError:
    return ApplianceError(f"{source}: {cause}")


def _archived(archive: zipfile.ZipFile, path: Path) -> dict[str, dict[str, Any]]:
    members = _members(archive, path)
    # A folder that was zipped by hand puts its own name in front of every path.
    manifest = next((name for name in members if _is_manifest(name)), "")
    folder = manifest[: -len(MANIFEST)]

    def read(name: str) -> Any:
        with archive.open(members[name]) as member:
            return _json(member.read(MAX_BOARD_BYTES), f"{path}: {name}")

    boards = {name.removeprefix(folder): name for name in members if name.lower().endswith(".obf")}
    if not boards:
        raise _refusal(path, _("there is no .obf board in it."))
    top = next(iter(boards))
    if len(boards) > 1:
        listing = read(manifest) if manifest else None
        root = path_key(listing.get("root")) if isinstance(listing, dict) else ""
        if not (top := next((name for name in boards if path_key(name) == root), "")):
            raise _refusal(path, _("no manifest.json says which board is the first."))
    order = [top, *(name for name in boards if name != top)]
    return {name: _board(read(boards[name]), f"{path}: {name}") for name in order}


def _members(archive: zipfile.ZipFile, path: Path) -> dict[str, zipfile.ZipInfo]:
    """The boards and the manifest, if they are within the limits."""
    members = {}
    for info in archive.infolist():
        last = _name(info).rpartition("/")[2].lower()
        if last == MANIFEST or (last.endswith(".obf") and not last.startswith("._")):
            members[_name(info)] = info
    sizes_mb = [info.file_size / 2**20 for info in members.values()]
    largest_mb, total_mb = max(sizes_mb, default=0), sum(sizes_mb)
    for cause, found, limit in (
        (N_("holds more than the limit of {n} files."), len(archive.infolist()), MAX_MEMBERS),
        (N_("holds more than the limit of {n} boards."), len(members) - 1, MAX_ARCHIVE_BOARDS),
        (N_("a board in it passes the limit of {n} MB."), largest_mb, MAX_BOARD_BYTES >> 20),
        (N_("its boards pass the limit of {n} MB."), total_mb, MAX_UNPACKED_BYTES >> 20),
    ):
        if found > limit:
            raise _refusal(path, _(cause, n=limit))
    if {info.compress_type for info in members.values()} - _BOUNDED:
        raise _refusal(path, _("compressed in an unusual way. Make an ordinary zip of it."))
    return members


def _json(data: str | bytes, source: str) -> Any:
    try:
        text = data if isinstance(data, str) else data.decode(json.detect_encoding(data))
        return json.loads(unicodedata.normalize("NFC", text))
    except json.JSONDecodeError as error:
        raise ApplianceError(
            _("{file}, line {n}: not JSON: {cause}.", file=source, n=error.lineno, cause=error.msg)
        ) from None
    except (ValueError, RecursionError):
        raise _refusal(source, _("not JSON in UTF-8.")) from None


def _board(document: Any, source: str) -> dict[str, Any]:
    if not isinstance(document, dict) or not isinstance(document.get("buttons"), list):
        raise _refusal(source, _("not an Open Board Format board: it has no buttons."))
    return {key: value for key, value in document.items() if key in _KEPT or key.startswith(OWN)}
