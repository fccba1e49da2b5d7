"""Writing that a power cut cannot leave half done."""

import errno
import os
import threading
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards `path` holds all of `data`; after a crash, that or what it held before."""
    make_folder(path.parent)
    draft = path.with_name(f".{path.name}.{threading.get_native_id()}.draft")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _give_to_owner(draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def make_folder(folder: Path) -> None:
    if folder.is_file():
        raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), str(folder))
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        _give_to_owner(folder)


def _give_to_owner(path: Path) -> None:
    """What `sudo bci` leaves in the daemon's folders has to be the daemon's."""
    if os.geteuid() == 0 and (above := path.parent.stat()).st_uid != 0:
        os.chown(path, above.st_uid, above.st_gid, follow_symlinks=False)
