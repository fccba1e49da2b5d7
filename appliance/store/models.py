"""Optional neural models in the state folder. One is downloaded only when somebody asks."""

import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from appliance.errors import ApplianceError, reason
from appliance.i18n import N_, _
from appliance.store.atomic import give_to_owner, make_folder

INSTALL_EXTRA = N_('Run install.sh again, or in a checkout: pip install ".[models]".')


@dataclass(frozen=True)
class Model:
    name: str
    """Its folder under `models/`."""
    repository: str
    """On Hugging Face."""
    files: tuple[str, ...]
    prepare: Callable[[Path, Path], None]
    """Checks the files, which lie flat in one folder, and writes what the daemon loads to another.

    It raises ApplianceError if they are not this model.
    """

    def folder(self, state: Path) -> Path:
        return state / "models" / self.name

    def found_in(self, source: Path) -> Path | None:
        """The folder, at or under `source`, that has all of its files."""
        first, *rest = (Path(file).name for file in self.files)
        folders = (path.parent for path in sorted(source.rglob(first)))
        return next((f for f in folders if all((f / name).is_file() for name in rest)), None)


def install(model: Model, state: Path, source: Path | None = None) -> None:
    """Take a model from a folder, or download it. One that is there stays until this one works."""
    target = model.folder(state)
    make_folder(target.parent)
    with tempfile.TemporaryDirectory(prefix=".fetch-", dir=target.parent) as name:
        scratch = Path(name)
        (ready := scratch / "ready").mkdir()
        try:
            model.prepare(source or _download(model, scratch / "download"), ready)
        except ImportError as error:
            raise ApplianceError(
                _("{name} is missing. {advice}", name=error.name, advice=_(INSTALL_EXTRA))
            ) from None
        for path in (ready, *ready.rglob("*")):  # root may be fetching for the daemon's user
            path.chmod(0o755 if path.is_dir() else 0o644)
        if target.exists():
            target.rename(scratch / "old")
        give_to_owner(ready.rename(target))


def _download(model: Model, folder: Path) -> Path:
    from huggingface_hub import hf_hub_download

    (flat := folder / "flat").mkdir(parents=True)
    for file in model.files:
        try:
            path = hf_hub_download(model.repository, file, local_dir=folder / "hub")
        except Exception as error:  # the hub's client has many kinds, and changes them
            cause = reason(error).strip().partition("\n")[0]
            raise ApplianceError(
                _(
                    "{repository} cannot be downloaded: {cause} "
                    "Check the network, or give a folder that has the files.",
                    repository=model.repository,
                    cause=cause,
                )
            ) from None
        shutil.move(path, flat / Path(file).name)
    return flat
