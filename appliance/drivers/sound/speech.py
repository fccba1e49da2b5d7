"""The thread that turns queued text into sound for the mixer."""

import math
import re
import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import structlog

from appliance.config.sound import SoundSettings
from appliance.drivers.sound import espeak
from appliance.drivers.sound.mixer import Mixer
from appliance.drivers.sound.neural import NeuralVoice
from appliance.drivers.sound.player import STUCK_S, Player
from appliance.drivers.sound.text import pieces
from appliance.drivers.sound.tones import Samples, silence
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _
from appliance.store import voices

MOST_WAITING = 16
PAUSE_S = 0.15  # after each piece; longer than the device's buffer, so "finished" is true
CHECK_S = 1.0
RETRY_S = 10.0

log = structlog.get_logger()


@dataclass(frozen=True)
class Utterance:
    text: str = field(repr=False)
    language: str
    number: int | None


class Speech:
    """Says one text after another: by the neural voice if it can, and else by espeak-ng."""

    def __init__(
        self, settings: SoundSettings, state: Path, language: str, mixer: Mixer, player: Player
    ) -> None:
        self._language, self._mixer, self._player = voices.spoken(language), mixer, player
        name = voices.chosen(settings, language)
        self._neural = NeuralVoice(voices.model(name).folder(state)) if name else None
        self._neural_language = _primary(name or "")
        self._espeak_fault, self._check_espeak_s = "", -math.inf
        self._logged = ""
        self._waiting: deque[Utterance] = deque()
        self._changed = threading.Condition()
        self._stopping = False
        self._thread = threading.Thread(target=self._run, name="speech", daemon=True)

    @property
    def has_voice(self) -> bool:
        return not self._espeak_fault or bool(self._neural and self._neural.is_ready)

    @property
    def fault(self) -> str:
        if not self.has_voice:
            return _("The box cannot speak: espeak-ng {problem}", problem=self._espeak_fault)
        if self._neural and self._neural.fault:
            return _(
                "The plain voice is speaking, since the natural one {problem}",
                problem=self._neural.fault,
            )
        return ""

    def start(self) -> None:
        self._thread.start()

    def say(self, text: str, language: str, number: int | None) -> None:
        language = self._language if language in ("", "none") else _primary(language)
        with self._changed:
            self._waiting.append(Utterance(text, language, number))
            if len(self._waiting) > MOST_WAITING or not self._thread.is_alive():
                self._mixer.give_up(self._waiting.popleft().number)
            self._changed.notify()

    def stop(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify()
            while self._waiting:
                self._mixer.give_up(self._waiting.popleft().number)
        if self._neural:
            self._neural.interrupt()
        self._thread.join(1.0)

    def _run(self) -> None:
        self._player.tried.wait(STUCK_S)
        wait_s = 0.0
        while not self._stopping:
            utterance, wait_s = self._next(wait_s), CHECK_S
            try:
                self._check_voices(is_idle=utterance is None)
                if utterance:
                    self._speak(utterance)
            except Exception as error:  # Its text could quote what was to be said.
                log.warning("speech failed", error=type(error).__name__)
            if utterance:
                self._mixer.speak(silence(0), utterance.number)
                self._player.wake()
        if self._neural:
            self._neural.close()

    def _next(self, wait_s: float) -> Utterance | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._stopping, wait_s)
            return self._waiting.popleft() if self._waiting else None

    def _check_voices(self, is_idle: bool) -> None:
        if not self._player.works:  # A box without a loudspeaker spends nothing on voices.
            return
        if is_idle and time.monotonic() >= self._check_espeak_s:
            self._check_espeak_s = time.monotonic() + RETRY_S
            self._by_espeak("1", self._language)
        if self._neural:
            self._neural.refresh()
        if (fault := self.fault) and fault != self._logged:
            log.warning("voice down", fault=fault)
        self._logged = fault

    def _speak(self, utterance: Utterance) -> None:
        for piece in pieces(utterance.text):
            while self._may_speak() and self._mixer.pieces_waiting > 2:
                time.sleep(0.05)
            samples = self._render(piece, utterance.language) if self._may_speak() else None
            if samples is None:
                return
            self._mixer.speak(np.concatenate([samples, silence(PAUSE_S)]))
            self._player.wake()

    def _may_speak(self) -> bool:
        return self._player.works and not self._stopping

    def _render(self, text: str, language: str) -> Samples | None:
        if self._neural and language == self._neural_language:
            samples = self._neural.render(text)
            if samples is not None or self._stopping:
                return samples
        if language != self._language:
            with suppress(Unavailable):  # A board may be in a language that it does not know.
                return espeak.render(text, language)
        return self._by_espeak(text, self._language)

    def _by_espeak(self, text: str, language: str) -> Samples | None:
        try:
            samples = espeak.render(text, language)
        except Unavailable as error:
            self._espeak_fault, self._check_espeak_s = str(error), time.monotonic() + RETRY_S
            return None
        self._espeak_fault, self._check_espeak_s = "", math.inf
        return samples


def _primary(language: str) -> str:
    """The language without its region: `en` of `en-GB`, or of a voice's name."""
    return re.split(r"[-_]", language)[0].lower()
