"""One thing that the doctor has to say."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    level: Literal["ok", "warning", "fault"]
    text: str
    remedy: str = ""


def good(text: str) -> Finding:
    return Finding("ok", text)


def warning(text: str, remedy: str = "") -> Finding:
    """The box works, but less well than it could."""
    return Finding("warning", text, remedy)


def fault(text: str, remedy: str = "") -> Finding:
    """Something that the settings ask for cannot work."""
    return Finding("fault", text, remedy)
