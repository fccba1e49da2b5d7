"""Reads text and TOML files as people save them. The only place where they are decoded."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import tomli

from appliance.errors import ApplianceError, reason
from appliance.i18n import _

MAX_TOML_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"", "utf-8"),
)
# What a word processor or a habit does to a line, where it can only have meant one thing.
_REPAIRS: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"[\u00a0\u202f]", " "),
    (r"[“”„]", '"'),
    (r"(?<!\w)[‘‚’]|[’‘](?!\w)", "'"),
    (r"^([^=]*=\s*-?\d+),(?!\d{3}\b)(\d+\s*(#.*)?)$", r"\1.\2"),
    (r"(?i)(?<==)\s*(true|false)(?=\s*(#.*)?$)", lambda match: match[0].lower()),
)
_HINTS = (
    (r"=\s*-?\d+,\d+\s*(#.*)?$", "Write decimals with a point, and thousands with no mark."),
    (r"=\s*[^\W\d]|=\s*/", 'Text needs quotes round it: "like this".'),
)
_MOST_REPAIRS = 200


def read_text(path: Path, max_bytes: int) -> str:
    """A file's text, from UTF-8 or what its byte-order mark declares, with plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise ApplianceError(
            _("{path}: cannot be read: {reason}.", path=path, reason=reason(error))
        ) from None
    return decode(data, path, max_bytes)


def decode(data: bytes, path: Path, max_bytes: int = MAX_TOML_BYTES) -> str:
    """The text of a file that holds `data`. `path` names it in errors."""
    if len(data) > max_bytes:
        raise ApplianceError(
            _("{path}: larger than the limit of {n} MB.", path=path, n=max_bytes >> 20)
        )
    try:
        text = data.decode(_encoding(data)[1]).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        # Which code page it is cannot be told from the bytes, and a guess could type nonsense.
        line = data.count(b"\n", 0, error.start) + 1
        raise ApplianceError(
            _("{path}, line {line}: not UTF-8. Save the file as UTF-8.", path=path, line=line)
        ) from None
    if "\0" in text:
        raise ApplianceError(_("{path}: not plain text. Save the file as UTF-8.", path=path))
    return unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text))


def encode_like(text: str, model: bytes) -> bytes:
    """A text with the encoding, the byte-order mark and the line ends of the file `model`."""
    mark, encoding = _encoding(model)
    line_end = re.search(r"\r\n?|\n", model.decode(encoding))
    return mark + text.replace("\n", line_end[0] if line_end else "\n").encode(encoding)


def _encoding(data: bytes) -> tuple[bytes, str]:
    return next((mark, name) for mark, name in _MARKS if data.startswith(mark))


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(read_text(path, MAX_TOML_BYTES), path)[0]


def parse_toml(text: str, path: Path) -> tuple[dict[str, Any], str]:
    """A text's table, and the text with common slips repaired in lines that fail to parse."""
    lines = text.split("\n")
    for left in reversed(range(_MOST_REPAIRS)):
        try:
            text = "\n".join(lines)
            return tomli.loads(text), text
        except RecursionError:
            raise ApplianceError(f"{path}: its brackets are nested too deeply.") from None
        except tomli.TOMLDecodeError as error:
            line = lines[error.lineno - 1]
            repaired = (re.sub(pattern, repair, line) for pattern, repair in _REPAIRS)
            lines[error.lineno - 1] = next((new for new in repaired if new != line), line)
            if lines[error.lineno - 1] == line or not left:
                hint = next(
                    (f" {hint}" for pattern, hint in _HINTS if re.search(pattern, line)), ""
                )
                where = f"{path}, line {error.lineno}"
                raise ApplianceError(f"{where}: {error.msg} in `{line.strip()}`.{hint}") from None
    raise AssertionError("the last round either returns or raises")


def line_of(path: Path, key: str, text: str | None = None) -> int | None:
    """The number of the line that sets a key such as `outputs[2].port`, or begins its table."""
    text = read_text(path, MAX_TOML_BYTES) if text is None else text
    wanted, table, best = key.lower(), "", (0, 0)
    entries: Counter[str] = Counter()
    for number, line in enumerate(text.lower().split("\n"), 1):
        line = re.sub(r"""[\s"']""", "", line)
        if header := re.match(r"(\[+)([^]]+)]", line):
            entries[header[2]] += 1
            here = table = header[2] + f"[{entries[header[2]]}]" * (header[1] == "[[")
        else:
            here = f"{table}.{line.partition('=')[0]}".lstrip(".")
        if re.match(rf"{re.escape(here)}($|[.\[])", wanted) and len(here) > best[0]:
            best = (len(here), number)
    return best[1] or None
