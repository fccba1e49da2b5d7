"""The daemon's side of the loudspeaker."""

from pathlib import Path
from typing import Self

from appliance.config.sound import OFF, SoundSettings
from appliance.drivers.sound.mixer import Mixer
from appliance.drivers.sound.player import Player
from appliance.drivers.sound.speech import Speech
from appliance.drivers.sound.tones import Bell


class Loudspeaker:
    """Rings, plays cues and speaks, while it is entered. No method waits for a device or voice."""

    def __init__(self, settings: SoundSettings, state: Path, language: str) -> None:
        self._is_on = settings.device != OFF
        self._mixer = Mixer(settings.volume)
        self._player = Player(settings.device, self._mixer)
        self._speech = Speech(settings, state, language, self._mixer, self._player)

    def __enter__(self) -> Self:
        if self._is_on:
            self._player.start()
            self._speech.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_on:
            self._speech.stop()
            self._player.stop()

    @property
    def works(self) -> bool:
        """Whether a playback device is open and taking samples."""
        return self._player.works

    @property
    def can_speak(self) -> bool:
        return self.works and self._speech.has_voice

    @property
    def fault(self) -> str:
        """What is wrong, for a caregiver. Empty too on a box that simply has no sound card."""
        return self._speech.fault if self.works else self._player.fault

    def set_speech_volume(self, volume: int) -> None:
        self._mixer.set_speech_volume(volume)

    def ring(self, kind: Bell | None) -> None:
        """Sound this bell until told another, or none."""
        self._mixer.ring(kind)
        if kind:
            self._player.wake()

    def cue(self, name: str) -> None:
        """Play one of `tones.CUES`. Any other name is ignored."""
        if self.works:
            self._mixer.cue(name)
            self._player.wake()

    def say(self, text: str, language: str, number: int | None = None) -> None:
        """Queue a text. When too many wait, the oldest is given up."""
        self._speech.say(text, language, number)

    def poll(self) -> list[int]:
        """The numbers whose speech has ended or been given up since the last poll, each once."""
        if not self.works:
            self._mixer.discard()
        return self._mixer.finished()
