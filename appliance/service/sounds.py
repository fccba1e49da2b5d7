"""Where each sound goes: to the box's loudspeaker or else to a page, and never to both."""

from collections.abc import Mapping
from typing import Any

from appliance.effects import Speak
from appliance.service.ports import ScreenPort, SoundPort


class Sounds:
    def __init__(self, loudspeaker: SoundPort, screen: ScreenPort) -> None:
        self._loudspeaker, self._screen = loudspeaker, screen
        self._softer: dict[str, float] = {}

    def set_speech_volume(self, volume: int, configured: int) -> None:
        """A page speaks at its device's own volume, so there it can only be made softer."""
        self._loudspeaker.set_speech_volume(volume)
        self._softer = {"volume": (volume / configured) ** 2} if volume < configured else {}

    def can_speak(self, now: float) -> bool:
        return self._box_speaks or self._screen.can_sound(now)

    def say(self, speech: Speak) -> None:
        if self._box_speaks:
            self._loudspeaker.say(speech.text, speech.language, speech.number)
        else:
            number = {} if speech.number is None else {"number": speech.number}
            words = {"speak": speech.text, "language": speech.language}
            self._screen.cue({**words, **number, **self._softer})

    def cue(self, message: Mapping[str, Any]) -> None:
        """A cue is a tone if it has a `sound`, and otherwise something for the page to draw."""
        if "sound" in message and self._loudspeaker.works:
            self._loudspeaker.cue(message["sound"])
        else:
            self._screen.cue(message)

    @property
    def _box_speaks(self) -> bool:
        return self._loudspeaker.works and self._loudspeaker.can_speak
