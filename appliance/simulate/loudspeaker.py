"""A loudspeaker on a simulated clock, which keeps what it played."""

from collections import deque
from collections.abc import Callable

from appliance.safety.state import Ring
from appliance.simulate.story import Person

_S_A_CHARACTER = 0.07


class SimulatedLoudspeaker:
    """The person hears each tone, and each text once it has been said, as a cue."""

    def __init__(self, person: Person) -> None:
        self.works = self.can_speak = True
        self.fault = ""
        self.speech_volume: int | None = None
        self.ringing: Ring | None = None
        self.said: deque[str] = deque(maxlen=200)
        self.tones: deque[str] = deque(maxlen=200)
        self.clock: Callable[[], float] = lambda: 0.0
        self._person = person
        self._speaking: deque[tuple[float, str, int | None]] = deque()

    def set_speech_volume(self, volume: int) -> None:
        self.speech_volume = volume

    def ring(self, kind: Ring | None) -> None:
        self.ringing = kind if self.works else None

    def cue(self, name: str) -> None:
        self.tones.append(name)
        self._person.notice({"sound": name}, self.clock())

    def say(self, text: str, language: str, number: int | None = None) -> None:
        begins_s = max(self.clock(), self._speaking[-1][0] if self._speaking else 0)
        self._speaking.append((begins_s + 0.3 + _S_A_CHARACTER * len(text), text, number))
        self.said.append(text)

    def poll(self) -> list[int]:
        numbers = []
        while self._speaking and self._speaking[0][0] <= self.clock():
            _, text, number = self._speaking.popleft()
            self._person.notice({"speak": text}, self.clock())
            numbers += [] if number is None else [number]
        return numbers
