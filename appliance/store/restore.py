"""Restoring a backup, in two stages.

`stage_restore` unpacks and checks it beside the box's own files, while the daemon runs.
`finish_restore` moves it into place while no daemon does, and can go on after a power cut.
"""

import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from appliance.config import Settings
from appliance.config.edit import edited
from appliance.config.explain import without_tokens
from appliance.config.load import settings_in
from appliance.config.text import decode, parse_toml
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.atomic import give_to_owner, make_folder, write_atomically
from appliance.store.backup import CONFIG, FORMAT, MANIFEST, PAIRINGS, check_contents, limit_bytes
from appliance.store.board_history import HISTORY
from appliance.store.boards import boards_folder
from appliance.store.config_file import ConfigFile
from appliance.store.pairings import Pairings, read_devices

PENDING, SET_ASIDE, SCRATCH = "restoring", "before-restore", "scratch"
"""Folders in the state folder. The last is for files on their way in or out."""
_BEGUN, _CLEARED = ".begun", ".cleared"
_MOST_FILES = 50_000
_MANIFEST_BYTES = 8 << 20
_SPARE_BYTES = 50 << 20
_REPLACED = ("profiles", "words-*.json", "message.json", "adjustments.json", HISTORY)
"""These and the boards give way whole. Days, pictures, recordings and pairings are added to."""
_THIS_BOXES = ("daemon.state", "daemon.socket", "boards.folder", "screen.port", "screen.network")
"""Settings that stay, or a restore could write elsewhere, or shut out the phone that asked."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError, TypeError)


def stage_restore(file: Path, settings: Settings, config: ConfigFile) -> list[str]:
    """Returns what the caregiver should know. After an ApplianceError, nothing has changed."""
    state = settings.daemon.state_path
    if is_pending(state):
        raise ApplianceError(_("Another restore is under way. Restart the box first."))
    with file.open("rb") as stream:
        make_folder(state / SCRATCH)
        staging = Path(tempfile.mkdtemp(dir=state / SCRATCH))
        try:
            give_to_owner(staging)
            made = _unpack(stream, file, staging)
            _require_writable(boards_folder(settings))
            notes = [
                _("Restored from the backup of {when}.", when=made),
                *_newcomers(staging, state),
            ]
            notes += _take_config(staging / CONFIG, state, config)
            os.sync()
            staging.rename(state / PENDING)
        except ApplianceError as error:
            cause = without_tokens(str(error)).replace(f"{staging}/", f"{file}: ")
            raise ApplianceError(_("Nothing was restored. {why}", why=cause)) from None
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    return notes


def is_pending(state: Path) -> bool:
    return (state / PENDING).is_dir()


def finish_restore(settings: Settings) -> None:
    """Put a staged backup in place, if there is one. What it replaces is set aside."""
    state, boards = settings.daemon.state_path, boards_folder(settings)
    pending, aside = state / PENDING, state / SET_ASIDE
    if not is_pending(state):
        return
    if not (pending / _BEGUN).exists():
        shutil.rmtree(aside, ignore_errors=True)
        write_atomically(pending / _BEGUN, b"")
    if not (pending / _CLEARED).exists():
        _move_all((path for pattern in _REPLACED for path in state.glob(pattern)), aside)
        _move_all(boards.glob("*.[Tt][Oo][Mm][Ll]*"), aside / "boards")
        write_atomically(pending / _CLEARED, b"")
    if (pending / PAIRINGS).exists():
        Pairings(state).adopt(read_devices(pending / PAIRINGS))
    _move_all(pending.glob("boards/*"), boards)
    for path in sorted(pending.rglob("*")):
        if limit_bytes(name := str(path.relative_to(pending))) and name != PAIRINGS:
            _move_all([state / name] if (state / name).exists() else [], (aside / name).parent)
            _move_all([path], (state / name).parent)
    os.sync()
    # Its marks must not go before the folder does, or the next start would clear the box again.
    make_folder(state / SCRATCH)
    shutil.rmtree(pending.rename(tempfile.mkdtemp(dir=state / SCRATCH)))


def _move_all(paths: Iterable[Path], folder: Path) -> None:
    for path in list(paths):
        make_folder(folder)
        give_to_owner(Path(shutil.move(path, folder / path.name)))


def _require_writable(folder: Path) -> None:
    if folder.exists() and not os.access(folder, os.W_OK):
        raise ApplianceError(_("{path} is read-only.", path=folder))


def _unpack(stream: Any, file: Path, staging: Path) -> str:
    """Returns when the backup was made."""
    try:
        with zipfile.ZipFile(stream) as archive:
            made, members = _listed(archive, file)
            if sum(m.file_size for m in members) + _SPARE_BYTES > shutil.disk_usage(staging).free:
                raise ApplianceError(_("The box's disk has no room for this file."))
            for member in members:
                make_folder((path := staging / member.filename).parent)
                path.touch(0o600 if member.filename in (CONFIG, "message.json") else 0o666)
                with archive.open(member) as source, path.open("wb") as target:
                    shutil.copyfileobj(source, target)
                give_to_owner(path)
                check_contents(member.filename, path)
    except _DAMAGE:
        raise ApplianceError(
            _("{path}: damaged, or not a backup of this box.", path=file)
        ) from None
    return made


def _listed(archive: zipfile.ZipFile, file: Path) -> tuple[str, list[zipfile.ZipInfo]]:
    """The members, if they are just those of the manifest, and each has its place and size."""
    members = [info for info in archive.infolist() if not info.is_dir()]
    if {info.compress_type for info in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ValueError  # Others cannot be unpacked a piece at a time.
    with archive.open(MANIFEST) as source:
        manifest = json.loads(source.read(_MANIFEST_BYTES))
    if manifest["format"] > FORMAT:
        raise ApplianceError(_("{path}: written by a newer version of bci.", path=file))
    names = sorted(info.filename for info in members)
    if names != sorted({MANIFEST, *manifest["files"]}) or len(names) > _MOST_FILES:
        raise ValueError
    members = [info for info in members if info.filename != MANIFEST]
    if any(
        info.file_size >= limit_bytes(info.filename) or info.header_offset < 0 for info in members
    ):
        raise ValueError
    return str(manifest["made"])[:16], members


def _newcomers(staging: Path, state: Path) -> list[str]:
    """A device that was shut out since the backup must not come back unnoticed."""
    theirs = read_devices(staging / PAIRINGS).values() if (staging / PAIRINGS).exists() else ()
    names = sorted({device.name for device in theirs} - set(Pairings(state).names()))
    return [_("These devices are paired again: {names}.", names=", ".join(names))] if names else []


def _take_config(path: Path, state: Path, config: ConfigFile) -> list[str]:
    """The last step that can refuse. With no config file in use, one is left in the state."""
    if not path.exists():
        return []
    text = parse_toml(decode(path.read_bytes(), path), path)[1]
    settings_in(text, path, ())
    text = edited(text, _own_settings(config, state))
    if config.path is None:
        path.write_text(text, encoding="utf-8")
        return [_("The backup's settings are not in use. They are in {path}.", path=state / CONFIG)]
    config.replace(text.encode())
    path.unlink()
    return []


def _own_settings(config: ConfigFile, state: Path) -> dict[str, Any]:
    try:
        table = config.table()
    except ApplianceError:  # There is none, or it is broken.
        table = {}
    table.setdefault("daemon", {}).setdefault("state", str(state.absolute()))
    pairs = (key.split(".") for key in _THIS_BOXES)
    return {f"{section}.{key}": table.get(section, {}).get(key) for section, key in pairs}
