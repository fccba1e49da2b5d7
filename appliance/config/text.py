"""Text files as people save them. The one place where their bytes become characters."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import Any

import tomli

from appliance.errors import ApplianceError, reason

MAX_TOML_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HINTS = (
    (r"[“”„‘’]", 'Use straight quotes ("), not curly ones.'),
    (r"=\s*-?\d+,\d+\s*(#.*)?$", "Write decimals with a point, not a comma."),
    (r"=\s*(?i:true|false)\s*(#.*)?$", "Write true and false in small letters."),
    (r"=\s*[^\W\d]|=\s*/", 'Text needs quotes round it: "like this".'),
    (r"[\u00a0\u202f]", "The line has a no-break space; type it again."),
)


def read_text(path: Path, max_bytes: int) -> str:
    """A file in UTF-8, or in whatever its byte-order mark declares, with plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise ApplianceError(f"{path}: cannot be read: {reason(error)}.") from None
    if len(data) > max_bytes:
        raise ApplianceError(f"{path}: larger than the limit of {max_bytes >> 20} MB.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        # Which code page it is cannot be told from the bytes, and a guess could type nonsense.
        line = data.count(b"\n", 0, error.start) + 1
        raise ApplianceError(f"{path}, line {line}: not UTF-8. Save the file as UTF-8.") from None
    if "\0" in text:
        raise ApplianceError(f"{path}: not plain text. Save the file as UTF-8.")
    return unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text))


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, MAX_TOML_BYTES)
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        line = text.split("\n")[error.lineno - 1]
        hint = next((f" {hint}" for pattern, hint in _HINTS if re.search(pattern, line)), "")
        raise ApplianceError(
            f"{path}, line {error.lineno}: {error.msg} in `{line.strip()}`.{hint}"
        ) from None
