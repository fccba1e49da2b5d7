"""Recognises a file of boards in a format that we do not read, and says how to convert it."""

import re
import zipfile
from pathlib import Path

from appliance.errors import ApplianceError, reason
from appliance.i18n import _

_GRID, _SNAP, _TOUCHCHAT = "Grid (Smartbox)", "TD Snap (Tobii Dynavox)", "TouchChat / NovaChat"
_ASTERICS = "AsTeRICS Grid"
# A program, the endings of its files, and what is in one: its first bytes, or a zip's paths.
_PROGRAMS = (
    (_GRID, ".gridset .gridsetx .grid3user .bdl", rb"(?i)(^|\n)(grids/.+/grid|settings0/.+)\.xml"),
    (_SNAP, ".sps .spb .sub", rb"(?s)^SQLite format 3\0.*(PageSetProperties|ElementPlacement)"),
    (_TOUCHCHAT, ".ce .c4v .wf", rb"(?s)\.c4v(\n|$)|^SQLite format 3\0.*button_box"),
    (_ASTERICS, ".grd", rb'"modelName"\s*:\s*"Grid(Data|Element)"'),
    ("Communicator (Tobii Dynavox)", ".cdd", None),
    ("Compass (Tobii Dynavox)", ".dvz", None),
    ("Boardmaker", ".bm2 .zbp .bpz", None),
    ("Proloquo2Go", ".p2gbk", None),
    ("Clicker", ".clkx .clk", None),
    ("Mind Express", ".mex .mez", None),
    ("GoTalk NOW", ".gtbz", None),
    ("Apple Panel Editor", ".ascconfig", rb"PanelDefinitions\.plist"),
)
_DOCUMENTS = (
    ("PDF", rb"^%PDF"),
    ("Microsoft Office", rb"^\xd0\xcf\x11\xe0|(^|\n)\[Content_Types\]\.xml"),
    ("PNG", rb"^\x89PNG"),
    ("JPEG", rb"^\xff\xd8\xff"),
    ("SQLite", rb"^SQLite format 3\0"),
    ("gzip", rb"^\x1f\x8b"),
    ("RAR", rb"^Rar!"),
    ("7-Zip", rb"^7z\xbc\xaf"),
    ("Apple plist", rb"^bplist"),
    ("HTML", rb"(?i)^\s*<(!doctype html|html)"),
    ("XML", rb"^\s*<\?xml"),
)
_BYTE_ORDER_MARKS = (b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
_LOOKED_AT = 256 << 10


def first_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LOOKED_AT)
    except OSError as error:
        cause = _("{file}: cannot be read: {cause}.", file=path, cause=reason(error))
        raise ApplianceError(cause) from None


def describe(path: Path) -> str:
    """What the file is and what to do with it, or "" if it may be in Open Board Format."""
    contents = first_bytes(path).removeprefix(b"\xef\xbb\xbf")
    if contents.startswith(b"PK"):
        contents = _paths(path)
    if re.search(rb'(?i)\.obf(\n|$)|"open-board-', contents):
        return ""
    by_contents = (name for name, _ends, mark in _PROGRAMS if mark and re.search(mark, contents))
    by_ending = (name for name, ends, _mark in _PROGRAMS if path.suffix.lower() in ends.split())
    if program := next(by_contents, None) or next(by_ending, None):
        return _from_program(program)
    advice = _("Export the boards from their program in Open Board Format (.obz or .obf).")
    if kind := next((name for name, mark in _DOCUMENTS if re.search(mark, contents)), None):
        return _(
            "This file is {kind}, which the box cannot read as boards. {advice}",
            kind=kind,
            advice=advice,
        )
    if b"\0" in contents and not contents.startswith(_BYTE_ORDER_MARKS):
        return _("This is a binary file of an unknown format. {advice}", advice=advice)
    return ""


def _from_program(program: str) -> str:
    if program in (_GRID, _SNAP, _TOUCHCHAT):
        return _(
            "This file is from {program}. The box reads Open Board Format (.obz or .obf). "
            "Export it as that, or convert it with the free AACProcessors.",
            program=program,
        )
    return _(
        "This file is from {program}. The box reads Open Board Format (.obz or .obf). "
        "Export it as that, or ask the program's makers how to.",
        program=program,
    )


def _paths(path: Path) -> bytes:
    """The paths in a zip, one to a line. A damaged one has none."""
    try:
        with zipfile.ZipFile(path) as archive:
            return "\n".join(archive.namelist()).replace("\\", "/").encode(errors="replace")
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return b""
