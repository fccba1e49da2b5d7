"""The message on disk, readable by the daemon's user alone."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from pydantic import TypeAdapter

from appliance.config.text import read_text
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.language.message import Message
from appliance.store.atomic import write_atomically

VERSION = 1
_MAX_BYTES = 1 << 20


@dataclass(frozen=True)
class MessageFile:
    state_dir: Path

    @property
    def path(self) -> Path:
        return self.state_dir / "message.json"

    def load(self) -> Message:
        """The saved message, or an empty one. Raises ApplianceError if the file will not load."""
        if not self.path.exists():
            return Message()
        try:
            stored = json.loads(read_text(self.path, _MAX_BYTES))
            if stored["version"] != VERSION:
                raise ApplianceError(
                    _("{path}: written by a newer version of bci.", path=self.path)
                )
            message = TypeAdapter(Message).validate_python(stored)
            length, places = len(message.line.text), message.bookmarks
            if len(message.host.marks) != length or places != places.shifted(0).within(length):
                raise ValueError
        except (ValueError, KeyError, TypeError, RecursionError):
            raise ApplianceError(_("{path}: damaged.", path=self.path)) from None
        except OSError as error:
            raise ApplianceError(f"{self.path}: {reason(error)}.") from None
        return message

    def save(self, message: Message) -> None:
        """It waits for the disk, so call it off the loop."""
        data = json.dumps({"version": VERSION, **asdict(message)}, ensure_ascii=False).encode()
        write_atomically(self.path, data, private=True)

    def set_aside(self) -> None:
        self.path.replace(self.path.with_suffix(".unreadable"))

    def remove(self) -> None:
        self._remove_leftovers()
        if self.path.exists():
            self.path.unlink()

    def forget_past(self) -> None:
        """Erase what was said, and keep the message that is under way."""
        try:
            message = self.load().without_past()
        except ApplianceError:
            message = Message()
        if message == Message():
            self.remove()
        else:
            self._remove_leftovers()
            self.save(message)

    def _remove_leftovers(self) -> None:
        for pattern in ("message.unreadable", ".message.json.*.draft"):
            for path in self.state_dir.glob(pattern):
                path.unlink(missing_ok=True)
