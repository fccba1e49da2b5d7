import string
from typing import get_args

import pytest

from appliance.drivers.output.hid import keyboard_report
from appliance.keyboard.keys import Stroke, parse_chord
from appliance.keyboard.layouts import LayoutName, characters, chord_stroke
from tests.keyboard.xkb import Desktop

LAYOUTS = get_args(LayoutName)
UNACCENTED = {"É": "E", "È": "E", "À": "A", "Ç": "C", "Ù": "U"}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_character_is_what_xkb_makes_of_its_strokes(layout):
    wrong = {}
    for character, strokes in characters(layout).items():
        desktop = Desktop(layout)
        for stroke in strokes:
            desktop.report(keyboard_report(stroke))
            desktop.report(bytes(8))
        if desktop.text != character:
            wrong[character] = desktop.text
    assert wrong == (UNACCENTED if layout == "fr" else {})


@pytest.mark.parametrize(
    ("layout", "own"),
    [
        ("us", ""),
        ("gb", "£€"),
        ("de", "äöüßÄÖÜ€é§"),
        ("fr", "àâçéèêëîïôùûüÿÂÊ€"),
        ("es", "áéíóúüñÁÉÍÓÚÜÑ¿¡€"),
        ("tr", "çğıöşüÇĞİÖŞÜ₺"),
    ],
)
def test_layout_covers_ascii_and_its_language(layout, own):
    wanted = string.ascii_letters + string.digits + string.punctuation + " \n\t\b" + own
    assert set(wanted) - characters(layout).keys() == set()


@pytest.mark.parametrize(
    ("layout", "chord", "stroke"),
    [
        ("us", "Ctrl+Z", Stroke(0x01, (0x1D,))),
        ("de", "ctrl+z", Stroke(0x01, (0x1C,))),
        ("fr", "ctrl + a", Stroke(0x01, (0x14,))),
        ("fr", "1", Stroke(0x02, (0x1E,))),
        ("us", "ctrl+plus", Stroke(0x03, (0x2E,))),
        ("tr", "alt+İ", Stroke(0x04, (0x34,))),
        ("us", "win", Stroke(0x08)),
        ("us", "F13+f24+up", Stroke(0, (0x68, 0x73, 0x52))),
        ("us", "ctrl+ö", None),
        ("de", "ctrl+é", None),
    ],
)
def test_chord_follows_the_layout(layout, chord, stroke):
    assert chord_stroke(layout, chord) == stroke


@pytest.mark.parametrize(
    ("chord", "message"),
    [
        ("ctrl+entre", 'did you mean "enter"'),
        ("ctrl++", "plus"),
        (" ", "space"),
        ("a+b+c+d+e+f+g", "at most 6"),
    ],
)
def test_bad_chord_is_explained(chord, message):
    with pytest.raises(ValueError, match=message):
        parse_chord(chord)
