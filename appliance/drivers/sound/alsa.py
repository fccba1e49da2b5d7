"""The few calls of libasound that playback needs. No binding of it has a wheel for aarch64."""

import ctypes
import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_int, c_long, c_size_t, c_ulong, c_void_p
from functools import cache

from appliance.drivers.sound.tones import RATE_HZ, Samples
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _

BUFFER_S = 0.128
STALLED_MS = 1000

_PLAYBACK, _NONBLOCK, _S16_LE, _RW_INTERLEAVED, _CHANNELS = 0, 1, 2, 3, 2
_OUTPUT_CONTROLS = (b"Master", b"PCM", b"Speaker", b"Headphone", b"Front", b"Line Out", b"IEC958")
# ALSA would print several lines at every try of a device that is not there.
_IGNORE_MESSAGE = ctypes.CFUNCTYPE(None)(lambda: None)


@cache
def library() -> ctypes.CDLL:
    try:
        alsa = ctypes.CDLL("libasound.so.2")
    except OSError:
        raise Unavailable(_("needs ALSA. Install it with: sudo apt install alsa-utils")) from None
    alsa.snd_lib_error_set_handler(_IGNORE_MESSAGE)
    alsa.snd_pcm_writei.restype = c_long
    alsa.snd_output_buffer_string.restype = c_size_t
    alsa.snd_mixer_first_elem.restype = alsa.snd_mixer_elem_next.restype = c_void_p
    alsa.snd_mixer_selem_get_name.restype = c_char_p
    alsa.snd_ctl_elem_value_get_byte.restype = ctypes.c_ubyte
    return alsa


class Pcm:
    """An open playback device. Failures are OSErrors."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._alsa, self._handle = library(), c_void_p()
        _check(self._alsa.snd_pcm_open(byref(self._handle), name.encode(), _PLAYBACK, _NONBLOCK))
        try:
            layout = (_S16_LE, _RW_INTERLEAVED, _CHANNELS, RATE_HZ)
            _check(self._alsa.snd_pcm_set_params(self._handle, *layout, 1, round(BUFFER_S * 1e6)))
            self.card = self._card()
            """The number of the sound card behind it; None for a file or a sound server."""
        except OSError:
            self.close()
            raise

    @property
    def discards(self) -> bool:
        """Whether its samples go nowhere, as those of `null` do."""
        with _handle("snd_output_buffer_open", "snd_output_close") as output:
            self._alsa.snd_pcm_dump(self._handle, output)
            start = c_void_p()
            size = self._alsa.snd_output_buffer_string(output, byref(start))
            chain = ctypes.string_at(start, size)
        return b"Null PCM" in chain and b"File PCM" not in chain

    def wait(self) -> None:
        """Wait until there is room for more samples."""
        result = self._alsa.snd_pcm_wait(self._handle, STALLED_MS)
        if result == 0:
            raise OSError(errno.ETIMEDOUT, "it takes no sound")
        if result < 0:
            self._recover(result)

    def write(self, samples: Samples) -> None:
        levels = (samples.clip(-1, 1) * 32767).astype("<i2")
        frames = levels.repeat(_CHANNELS).tobytes()
        for _try in range(100):
            result = self._alsa.snd_pcm_writei(self._handle, frames, c_ulong(len(frames) // 4))
            if result < 0 and result != -errno.EAGAIN:
                self._recover(result)
            elif frames := frames[4 * max(result, 0) :]:
                self.wait()
            else:
                return
        raise OSError(errno.ETIMEDOUT, "it takes no sound")

    def close(self) -> None:
        self._alsa.snd_pcm_close(self._handle)

    def _recover(self, error: int) -> None:
        """Go on after an underrun or a suspend, and raise anything else."""
        _check(self._alsa.snd_pcm_recover(self._handle, error, 1))

    def _card(self) -> int | None:
        with _handle("snd_pcm_info_malloc", "snd_pcm_info_free") as info:
            if self._alsa.snd_pcm_info(self._handle, info) < 0:
                return None
            number = self._alsa.snd_pcm_info_get_card(info)
        return number if number >= 0 else None


def unmute(card: int) -> None:
    """Switch a card's outputs on, at 0 dB. Many cards start muted, and nobody is there to see."""
    alsa = library()
    with _handle("snd_mixer_open", "snd_mixer_close", 0) as mixer:
        _check(alsa.snd_mixer_attach(mixer, f"hw:{card}".encode()))
        _check(alsa.snd_mixer_selem_register(mixer, None, None))
        _check(alsa.snd_mixer_load(mixer))
        control = c_void_p(alsa.snd_mixer_first_elem(mixer))
        while control:
            if alsa.snd_mixer_selem_get_name(control) in _OUTPUT_CONTROLS:
                # Each call fails harmlessly on a control that has no such part.
                alsa.snd_mixer_selem_set_playback_switch_all(control, 1)
                alsa.snd_mixer_selem_set_playback_dB_all(control, c_long(0), c_int(-1))
            control = c_void_p(alsa.snd_mixer_elem_next(control))


def screen_has_sound(card: int, device: int) -> bool | None:
    """Whether the screen on an HDMI port says that it plays sound. None if it is no such port."""
    alsa = library()
    with (
        _handle("snd_ctl_open", "snd_ctl_close", f"hw:{card}".encode(), 0) as controls,
        _handle("snd_ctl_elem_value_malloc", "snd_ctl_elem_value_free") as eld,
    ):
        alsa.snd_ctl_elem_value_set_interface(eld, 3)  # SND_CTL_ELEM_IFACE_PCM
        alsa.snd_ctl_elem_value_set_name(eld, b"ELD")
        alsa.snd_ctl_elem_value_set_device(eld, device)
        if alsa.snd_ctl_elem_read(controls, eld) < 0:
            return None
        # The top half of this byte counts the audio formats that the screen takes.
        return alsa.snd_ctl_elem_value_get_byte(eld, 5) >> 4 > 0


@contextmanager
def _handle(acquire: str, release: str, *arguments: object) -> Iterator[c_void_p]:
    handle = c_void_p()
    _check(library()[acquire](byref(handle), *arguments))
    try:
        yield handle
    finally:
        library()[release](handle)


def _check(result: int) -> None:
    if result < 0:
        raise OSError(-result, os.strerror(-result))
