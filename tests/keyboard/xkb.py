"""What a Linux desktop makes of key events: libxkbcommon, as an oracle."""

import ctypes
import ctypes.util
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint32, c_void_p
from functools import cache

from appliance.keyboard.codes import key_codes
from appliance.keyboard.keys import Stroke
from tests.needs import need

CAPS_LOCK = 58
_COMPOSING, _COMPOSED = 1, 2
_SIGNATURES = {
    "context_new": (c_void_p, c_int),
    "keymap_new_from_names": (c_void_p, c_void_p, POINTER(c_char_p), c_int),
    "state_new": (c_void_p, c_void_p),
    "state_update_key": (c_int, c_void_p, c_uint32, c_int),
    "state_key_get_one_sym": (c_uint32, c_void_p, c_uint32),
    "state_key_get_utf32": (c_uint32, c_void_p, c_uint32),
    "state_led_name_is_active": (c_int, c_void_p, c_char_p),
    "compose_table_new_from_locale": (c_void_p, c_void_p, c_char_p, c_int),
    "compose_state_new": (c_void_p, c_void_p, c_int),
    "compose_state_feed": (c_int, c_void_p, c_uint32),
    "compose_state_get_status": (c_int, c_void_p),
    "compose_state_get_utf8": (c_int, c_void_p, c_char_p, c_size_t),
}


@cache
def _function(name):
    library = need(ctypes.util.find_library("xkbcommon"), "libxkbcommon")
    function = getattr(ctypes.CDLL(library), f"xkb_{name}")
    function.restype, *function.argtypes = _SIGNATURES[name]
    return function


def _xkb(name, *arguments):
    return _function(name)(*arguments)


@cache
def _tables(layout):
    context = _xkb("context_new", 0)
    names = (c_char_p * 5)(b"evdev", b"pc105", layout.encode(), b"", b"")
    keymap = _xkb("keymap_new_from_names", context, names, 0)
    compose = _xkb("compose_table_new_from_locale", context, b"en_US.UTF-8", 0)
    return need(keymap, "xkb-data"), need(compose, "libx11-data")


class Desktop:
    """A computer set to one layout, with an editor open."""

    def __init__(self, layout, caps_lock=False):
        keymap, compose = _tables(layout)
        self._state = _xkb("state_new", keymap)
        self._compose = _xkb("compose_state_new", compose, 0)
        self.text, self.held = "", []
        if caps_lock:
            self.key(CAPS_LOCK, True)
            self.key(CAPS_LOCK, False)

    @property
    def caps_lock(self):
        return _xkb("state_led_name_is_active", self._state, b"Caps Lock") == 1

    def key(self, code, down):
        if down:
            self.text += self._character(code + 8).replace("\r", "\n")
        _xkb("state_update_key", self._state, code + 8, down)

    def report(self, report):
        """Take a USB keyboard report."""
        wanted = key_codes(Stroke(report[0], tuple(filter(None, report[2:]))))
        for code in self.held:
            if code not in wanted:
                self.key(code, False)
        for code in wanted:
            if code not in self.held:
                self.key(code, True)
        self.held = wanted

    def _character(self, key):
        symbol = _xkb("state_key_get_one_sym", self._state, key)
        if not _xkb("compose_state_feed", self._compose, symbol):
            return ""  # a modifier
        status = _xkb("compose_state_get_status", self._compose)
        if status == _COMPOSED:
            buffer = ctypes.create_string_buffer(16)
            _xkb("compose_state_get_utf8", self._compose, buffer, len(buffer))
            return buffer.value.decode()
        point = 0 if status == _COMPOSING else _xkb("state_key_get_utf32", self._state, key)
        return chr(point) if point else ""
