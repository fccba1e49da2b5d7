"""Finds and converts the pictures that an Open Board Format file's buttons refer to."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import unquote_to_bytes

from appliance.errors import ApplianceError
from appliance.i18n import N_, _
from appliance.store.obz import Attachments
from appliance.store.pictures import MAX_PICTURE_BYTES, convert_picture

MAX_STORED_BYTES = 150 << 20
MAX_READ_BYTES = 1 << 30
_ABSENT = N_("Buttons whose picture is not in the file, so that they show only words: {n}.")
_ONLINE = N_("Buttons whose picture is only on the web, where the box does not look: {n}.")
_UNREADABLE = N_("Buttons whose picture is damaged, too large or of an unknown kind: {n}.")
_TOO_MANY = N_("Buttons whose picture is left out because the set has too many: {n}.")


class SetPictures:
    def __init__(self, attachments: Attachments) -> None:
        self.converted: dict[str, bytes] = {}
        """The pictures to store, by name."""
        self._attachments = attachments
        self._names: dict[bytes, str] = {}
        self._failures: Counter[str] = Counter()
        self._read_bytes = self._stored_bytes = 0

    def name_for(self, identity: str, image: Mapping[str, Any]) -> str:
        """The name under which an entry of a board's `images` will be stored, or ""."""
        if self._read_bytes > MAX_READ_BYTES or self._stored_bytes > MAX_STORED_BYTES:
            return self._fail(_TOO_MANY)
        if (data := self._data(identity, image)) is None:
            return self._fail(_ONLINE if image.get("url") else _ABSENT)
        self._read_bytes += len(data)
        if (digest := hashlib.sha256(data).digest()) not in self._names:
            self._names[digest] = self._convert(data)
        return self._names[digest] or self._fail(_UNREADABLE)

    def notes(self) -> Iterator[str]:
        return (_(failure, n=n) for failure, n in self._failures.items())

    def _data(self, identity: str, image: Mapping[str, Any]) -> bytes | None:
        for key in ("data", "url"):
            head, _comma, body = str(image.get(key)).partition(",")
            if head.startswith("data:"):
                return _decoded(unquote_to_bytes(body.encode(errors="replace")), head)
        paths = (str(image.get("path")), self._attachments.listed("images", identity))
        files = (self._attachments.read(path, MAX_PICTURE_BYTES) for path in paths)
        return next((data for data in files if data is not None), None)

    def _convert(self, data: bytes) -> str:
        try:
            picture = convert_picture(data)
        except ApplianceError:
            return ""
        self.converted[picture.name] = picture.data
        self._stored_bytes += len(picture.data)
        return picture.name

    def _fail(self, failure: str) -> str:
        self._failures[failure] += 1
        return ""


def _decoded(body: bytes, head: str) -> bytes:
    try:
        return base64.b64decode(body + b"==") if head.endswith(";base64") else body
    except ValueError:
        return b""
