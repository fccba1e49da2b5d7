"""Keyboard layouts: the host picks the character for a key, so the box must know its choice."""

import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Literal

from appliance.keyboard.keys import CONTROL_KEYS, MODIFIERS, USAGES, Stroke, parse_chord

LayoutName = Literal["us", "gb", "de", "fr", "es", "tr"]

# The four rows of an ISO keyboard, from the left. 0x31 is the key beside Enter.
_ROWS = (
    bytes.fromhex("35 1E 1F 20 21 22 23 24 25 26 27 2D 2E"),
    bytes.fromhex("14 1A 08 15 17 1C 18 0C 12 13 2F 30"),
    bytes.fromhex("04 16 07 09 0A 0B 0D 0E 0F 33 34 31"),
    bytes.fromhex("64 1D 1B 06 19 05 11 10 36 37 38"),
)
_LEVELS = (0, MODIFIERS["shift"], MODIFIERS["altgr"])

# A dead key stands in the tables as its combining accent.
_GRAVE, _ACUTE, _HAT, _TILDE, _DOTS = "\u0300", "\u0301", "\u0302", "\u0303", "\u0308"
# The letters that each accent goes on, and what it gives before a space where systems agree.
_DEAD = {
    _GRAVE: ("aeiouAEIOU", "`"),
    _ACUTE: ("aeiouyAEIOUY", ""),
    _HAT: ("aeiouAEIOU", "^"),
    _TILDE: ("anoANO", "~"),
    _DOTS: ("aeiouyAEIOU", ""),
}

# Rows alone, with Shift and with AltGr; a space is a gap. Linux has many more characters under
# AltGr than key caps show. They are left out because other systems lack them.
_LEGENDS: dict[LayoutName, tuple[tuple[str, ...], ...]] = {
    "us": (
        ("`1234567890-=", "qwertyuiop[]", "asdfghjkl;'\\", " zxcvbnm,./"),
        ("~!@#$%^&*()_+", "QWERTYUIOP{}", 'ASDFGHJKL:"|', " ZXCVBNM<>?"),
    ),
    "gb": (
        ("`1234567890-=", "qwertyuiop[]", "asdfghjkl;'#", "\\zxcvbnm,./"),
        ('¬!"£$%^&*()_+', "QWERTYUIOP{}", "ASDFGHJKL:@~", "|ZXCVBNM<>?"),
        ("    €",),
    ),
    "de": (
        (f"{_HAT}1234567890ß{_ACUTE}", "qwertzuiopü+", "asdfghjklöä#", "<yxcvbnm,.-"),
        (f'°!"§$%&/()=?{_GRAVE}', "QWERTZUIOPÜ*", "ASDFGHJKLÖÄ'", ">YXCVBNM;:_"),
        ("  ²³   {[]}\\", "@ €        ~", "", "|      µ"),
    ),
    "fr": (
        ("²&é\"'(-è_çà)=", f"azertyuiop{_HAT}$", "qsdfghjklmù*", "<wxcvbn,;:!"),
        (" 1234567890°+", f"AZERTYUIOP{_DOTS}£", "QSDFGHJKLM%µ", ">WXCVBN?./§"),
        ("  ~#{[|`\\^@]}", "  €        ¤"),
    ),
    "es": (
        ("º1234567890'¡", f"qwertyuiop{_GRAVE}+", f"asdfghjklñ{_ACUTE}ç", "<zxcvbnm,.-"),
        ('ª!"·$%&/()=?¿', f"QWERTYUIOP{_HAT}*", f"ASDFGHJKLÑ{_DOTS}Ç", ">ZXCVBNM;:_"),
        ("\\|@#~ ¬", "  €       []", "          {}"),
    ),
    "tr": (
        ('"1234567890*-', "qwertyuıopğü", "asdfghjklşi,", "<zxcvbnmöç."),
        ("é!'^+%&/()=?_", "QWERTYUIOPĞÜ", "ASDFGHJKLŞİ;", ">ZXCVBNMÖÇ:"),
        ("  £#$½ {[]}\\|", f"@ € ₺     {_DOTS}~", "           `"),
    ),
}

# AZERTY has no keys for these capitals, and French typists leave their accents off.
_STAND_INS: dict[LayoutName, dict[str, str]] = {"fr": dict(zip("ÉÈÀÇÙ", "EEACU", strict=True))}


@cache
def characters(layout: LayoutName) -> dict[str, tuple[Stroke, ...]]:
    """Every character of a layout, with the strokes that type it while Caps Lock is off."""
    keys = {char: Stroke(0, (USAGES[name],)) for char, name in CONTROL_KEYS.items()}
    for legend, stroke in _legends(layout):
        keys.setdefault(legend, stroke)
    table: dict[str, tuple[Stroke, ...]] = {c: (s,) for c, s in keys.items() if c not in _DEAD}
    for accent in keys.keys() & _DEAD.keys():
        letters, alone = _DEAD[accent]
        for letter in letters:
            accented = unicodedata.normalize("NFC", letter + accent)
            table.setdefault(accented, (keys[accent], keys[letter]))
        if alone:
            table.setdefault(alone, (keys[accent], keys[" "]))
    return table | {lacking: table[plain] for lacking, plain in _STAND_INS.get(layout, {}).items()}


def chord_stroke(layout: LayoutName, chord: str) -> Stroke | None:
    """The keys of a chord, or None if the layout has no one key for a character in it."""
    whole = Stroke()
    for part in parse_chord(chord):
        if part in MODIFIERS:
            whole |= Stroke(MODIFIERS[part])
        elif part in USAGES:
            whole |= Stroke(0, (USAGES[part],))
        elif len(strokes := characters(layout).get(part, ())) == 1:
            whole |= strokes[0]
        else:
            return None
    return whole


def _legends(layout: LayoutName) -> Iterator[tuple[str, Stroke]]:
    for modifiers, rows in zip(_LEVELS, _LEGENDS[layout], strict=False):
        for usages, row in zip(_ROWS, rows, strict=False):
            for usage, legend in zip(usages, row, strict=False):
                if legend != " ":
                    yield legend, Stroke(modifiers, (usage,))
