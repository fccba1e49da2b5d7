"""The profile file format: a zip of `profile.json` and one .npy file for each array."""

import io
import json
import math
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.profile import Profile, Verdict

FORMAT = 1
MAX_BYTES = 256 << 20
_HEADER = "profile.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, ValueError, KeyError, TypeError, EOFError, RuntimeError)


@dataclass(frozen=True)
class Saved:
    profile: Profile
    when: str
    """The local time of saving, as in 2026-03-01 09:30."""
    parent: int | None = None
    """The version that was in use before this one."""


def encode(saved: Saved) -> bytes:
    profile, buffer = saved.profile, io.BytesIO()
    header = {
        "format": FORMAT,
        "mode": profile.mode,
        "channels": profile.channels,
        "origin": profile.origin,
        "verdict": profile.verdict.text,
        "weak": profile.verdict.weak,
        "saved": saved.when,
        "parent": saved.parent,
    }
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(_HEADER, json.dumps(header, indent=1))
        for name, array in profile.arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array, allow_pickle=False)
    return buffer.getvalue()


def read(path: Path, with_arrays: bool = True) -> Saved:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise ApplianceError(
                    _("{path}: larger than the limit of {n} MB.", path=path, n=MAX_BYTES >> 20)
                )
            header = json.loads(archive.read(_HEADER))
            if header["format"] > FORMAT:
                raise ApplianceError(
                    _("{path}: made by a newer bci-appliance. Update this box.", path=path)
                )
            names = [n for n in archive.namelist() if with_arrays and n.endswith(".npy")]
            arrays = {name.removesuffix(".npy"): _array(archive.read(name)) for name in names}
        verdict = Verdict(str(header["verdict"]), bool(header["weak"]))
        channels = tuple(map(str, header["channels"]))
        profile = Profile(str(header["mode"]), channels, arrays, header["origin"], verdict)
        return Saved(profile, str(header["saved"]), header["parent"] and int(header["parent"]))
    except OSError as error:
        raise ApplianceError(
            _("{path}: cannot be read: {reason}.", path=path, reason=reason(error))
        ) from None
    except _DAMAGE:
        raise ApplianceError(_("{path}: damaged, or not a profile.", path=path)) from None


def _array(data: bytes) -> NDArray[Any]:
    """Decode a .npy file without a copy, and without trusting the size that it claims."""
    file = io.BytesIO(data)
    np.lib.format.read_magic(file)
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(file)
    flat = np.frombuffer(data, dtype, math.prod(shape), offset=file.tell())
    return flat.reshape(shape, order="F" if by_column else "C")
