"""The backup file: a zip of the config and of all that the box has stored for the person."""

import json
import os
import re
import shutil
import zipfile
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store import profile_file
from appliance.store.board_format import PICTURE_NAME
from appliance.store.boards import board_files
from appliance.store.journal import read_day
from appliance.store.message import MessageFile
from appliance.store.pairings import read_devices
from appliance.store.words import load_words

FORMAT = 1
MANIFEST, CONFIG, PAIRINGS = "backup.json", "config.toml", "paired.json"
_FILE = r"[^/\\\0]{1,200}"
_LIMITS_MB = {
    re.escape(CONFIG): 1,
    r"(paired|adjustments|message)\.json": 1,
    r"words-[a-z]{2}\.json": 8,
    r"profiles/\d{1,12}\.profile": 256,
    r"profiles/[a-z]{1,16}\.current": 1,
    r"journal/\d{4}-\d\d-\d\d\.json": 1,
    rf"boards/(?!\.){_FILE}\.(?i:toml(\.txt)?)": 1,
    rf"pictures/{PICTURE_NAME}": 20,
    rf"recordings/((?!\.){_FILE}\.(bdf|toml|profile)|\.order)": 4096,
}
"""What a backup holds, by path. Whether the box is on duty, or calling, belongs to the moment."""


def limit_bytes(name: str) -> int:
    """The most that a file of this name may hold; 0 if it has no place in a backup."""
    return next((mb << 20 for path, mb in _LIMITS_MB.items() if re.fullmatch(path, name)), 0)


def check_contents(name: str, path: Path) -> None:
    """Raise ApplianceError unless the box could open it. A faulty board can still be mended."""
    if name.startswith("profiles/") and name.endswith(".profile"):
        profile_file.read(path)
    elif name.startswith("words-"):
        load_words(path.parent, path.stem.removeprefix("words-"))
    elif name == "message.json":
        MessageFile(path.parent).load()
    elif name == PAIRINGS:
        read_devices(path)
    elif name.startswith("journal/") and not read_day(path):
        raise ApplianceError(_("{path}: damaged.", path=path))


def write_backup(
    file: Path, settings: Settings, config: Path | None, with_recordings: bool = True
) -> list[str]:
    """Write the whole file or nothing, for its owner alone. Returns what was left out, and why."""
    sources = dict(_sources(settings, with_recordings)) | ({CONFIG: config} if config else {})
    draft, names, notes = file.with_name(f".{file.name}.draft"), [], []
    try:
        draft.unlink(missing_ok=True)
        descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        with os.fdopen(descriptor, "wb") as stream:
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                for name, path in sources.items():
                    try:
                        _add(archive, name, path)
                        names.append(name)
                    except FileNotFoundError:  # pruned meanwhile
                        continue
                    except ApplianceError as error:
                        notes.append(_("Left out: {why}", why=error))
                manifest = {"format": FORMAT, "made": f"{datetime.now():%F %H:%M}", "files": names}
                archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
            stream.flush()
            os.fsync(descriptor)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
    return notes


def _sources(settings: Settings, with_recordings: bool) -> Iterator[tuple[str, Path]]:
    state = settings.daemon.state_path
    folders = ("profiles", "journal", "pictures", *(["recordings"] if with_recordings else []))
    paths = [*state.glob("*.json"), *(p for folder in folders for p in state.glob(f"{folder}/*"))]
    named = {str(path.relative_to(state)): path for path in sorted(paths)}
    named |= {f"boards/{path.name}": path for path in board_files(settings).values()}
    return ((name, path) for name, path in named.items() if limit_bytes(name) and path.is_file())


def _add(archive: zipfile.ZipFile, name: str, path: Path) -> None:
    # The daemon's user could aim a link at what only root may read.
    if os.geteuid() == 0 and path.is_symlink() and path.lstat().st_uid != 0:
        raise ApplianceError(f"{path} is a link that root did not make.")
    if path.stat().st_size > limit_bytes(name):
        raise ApplianceError(_("{path}: too large.", path=path))
    check_contents(name, path)
    with path.open("rb") as source, archive.open(name, "w", force_zip64=True) as target:
        shutil.copyfileobj(source, target)
