"""Imports boards into the family's folder, and exports them. Both can take a minute."""

from dataclasses import dataclass
from pathlib import Path

from appliance.config.settings import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store import boards
from appliance.store.obf import free_name, read_obf, slug
from appliance.store.obf_export import export_obz
from appliance.store.pictures import pictures_folder, save_pictures


@dataclass(frozen=True)
class ImportReport:
    top: str
    paths: list[Path]
    notes: list[str]


def import_boards(settings: Settings, file: Path, replace: bool) -> ImportReport:
    """Add all the boards of an Open Board Format file, or none."""
    imported = read_obf(file, boards.language_of(settings), settings.commands.keys())
    hidden = imported.tables.keys() & boards.builtin_boards(settings).keys()
    if hidden and not replace:
        advice = "Rename the file, or add --replace."
        raise ApplianceError(f'{file}: "{hidden.pop()}" is a built-in board. {advice}')
    boards.check_boards(settings, imported.tables, replace)
    save_pictures(settings.daemon.state_path, imported.pictures)
    paths = boards.save_boards(settings, imported.tables, replace)
    return ImportReport(next(iter(imported.tables)), paths, imported.notes)


def import_beside(settings: Settings, upload: Path) -> ImportReport:
    """Import a scratch file under a name that no board has, so that nothing is overwritten."""
    taken = {*boards.board_files(settings), *boards.builtin_boards(settings)}
    name = slug(upload.stem)
    if any(other == name or other.startswith(f"{name}-") for other in taken):
        stem = slug(name[:20])
        name = free_name(stem, {stem, *taken})
    file = upload.rename(upload.with_stem(name))
    try:
        return import_boards(settings, file, replace=False)
    except ApplianceError as error:
        raise ApplianceError(str(error).replace(str(file), upload.name)) from None


def export_boards(settings: Settings, top: str | None) -> bytes:
    """An .obz file of a board and all that it leads to. From the home board, that is every one."""
    loaded = boards.load_boards(settings)
    if top and top not in loaded:
        raise ApplianceError(_('There is no board "{name}".', name=top))
    pictures = pictures_folder(settings.daemon.state_path)
    return export_obz(loaded, top or next(iter(loaded)), boards.language_of(settings), pictures)
