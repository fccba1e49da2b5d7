"""The thread that keeps the playback device open, and feeds it from the mixer."""

import math
import threading
import time
from contextlib import closing

import structlog

from appliance.drivers.sound import tones
from appliance.drivers.sound.alsa import BUFFER_S, Pcm
from appliance.drivers.sound.device import Absent, DeviceChooser
from appliance.drivers.sound.mixer import Mixer
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _

BLOCK_S = BUFFER_S / 4
TAIL_S = 2 * BUFFER_S  # of silence, which pushes the end of a sound through every buffer
RETRY_S = 1.0
SEARCH_S = 2.0
STUCK_S = 3.0

log = structlog.get_logger()


class Player:
    """Plays what the mixer holds, and opens the device again after any failure."""

    def __init__(self, device: str, mixer: Mixer) -> None:
        self.tried = threading.Event()
        """Set once the first try has shown whether there is a device."""
        self._chooser, self._mixer = DeviceChooser(device), mixer
        self._fault, self._playing_on = "", ""
        self._alive_s = -math.inf
        self._has_worked = self._stopping = False
        self._woken = threading.Event()
        self._thread = threading.Thread(target=self._run, name="sound", daemon=True)

    @property
    def works(self) -> bool:
        return bool(self._playing_on) and not self._is_stuck()

    @property
    def fault(self) -> str:
        if self._thread.is_alive() and self._is_stuck():
            return _("The loudspeaker takes no sound. Unplug it and plug it in again.")
        return self._fault

    def start(self) -> None:
        self._alive_s = time.monotonic()
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        self._stopping = True
        self.wake()
        self._thread.join(1.0)

    def _is_stuck(self) -> bool:
        return time.monotonic() - self._alive_s > STUCK_S

    def _run(self) -> None:
        for kind in ("call", "alarm"):
            tones.bell(kind)
        while not self._stopping:
            try:
                with closing(self._chooser.open()) as pcm, explained():
                    self._feed(pcm)
                continue
            except Unavailable as error:
                never_had_one = isinstance(error, Absent) and not self._has_worked
                self._report("" if never_had_one else _("The loudspeaker {problem}", problem=error))
            except Exception as error:
                self._report(
                    _(
                        "The loudspeaker failed ({kind}). Restart the box.",
                        kind=type(error).__name__,
                    )
                )
            self._rest()
        self._playing_on = ""

    def _rest(self) -> None:
        self._alive_s = time.monotonic()
        while not self._stopping and time.monotonic() < self._alive_s + RETRY_S:
            self._mixer.discard()
            self._idle()

    def _feed(self, pcm: Pcm) -> None:
        """Play until told to stop, or until the device should be chosen again."""
        due_s = searched_s = time.monotonic()
        quiet_s = played_s = 0.0
        while not self._stopping:
            self._alive_s = now_s = time.monotonic()
            if now_s > searched_s + SEARCH_S:
                searched_s = now_s
                if self._chooser.has_news():
                    return
            quiet_s = quiet_s + BLOCK_S if self._mixer.is_silent else 0.0
            # A card gets silence too: that shows it is there, and a screen that has to wake
            # would swallow the first second of a sound.
            if pcm.card is None and quiet_s > TAIL_S:
                self._idle()
                continue
            # A card sets the pace itself, at a rate a little off ours. A file sets none.
            due_s = max(due_s + 0.995 * BLOCK_S, now_s - BUFFER_S)
            if due_s > now_s:
                time.sleep(due_s - now_s)
            pcm.wait()
            pcm.write(self._mixer.take(round(BLOCK_S * tones.RATE_HZ)))
            played_s += BLOCK_S
            if played_s > BUFFER_S + BLOCK_S:  # more than a stalled device would take
                self._report("", playing_on=pcm.name)

    def _idle(self) -> None:
        self._woken.wait(RETRY_S)
        self._woken.clear()

    def _report(self, fault: str, playing_on: str = "") -> None:
        if fault and fault != self._fault:
            log.warning("loudspeaker down", fault=fault)
        elif playing_on and playing_on != self._playing_on:
            log.info("loudspeaker found", device=playing_on)
        self._fault, self._playing_on = fault, playing_on
        self._has_worked |= bool(playing_on)
        if not self.tried.is_set():
            self.tried.set()
