"""The person's own controls: slower and faster, louder and softer."""

from dataclasses import replace
from functools import partial

from appliance.config import Settings
from appliance.effects import Effect, Notice, Request, Speak
from appliance.i18n import _, language
from appliance.service.writes import RetriedWrite
from appliance.store.adjustments import (
    LEVELS,
    SPEEDS,
    Adjustments,
    load_adjustments,
    save_adjustments,
)

STEPS = {Request.SLOWER: -1, Request.FASTER: 1, Request.SOFTER: -1, Request.LOUDER: 1}
SOFTEST = 30
"""In percent. Spoken prompts must stay audible, or the way back to louder is lost."""
_STRETCH_A_STEP, _PERCENT_A_STEP = 1.25, 10


class Controls:
    def __init__(self, settings: Settings, file: RetriedWrite) -> None:
        self._state, self._file = settings.daemon.state_path, file
        self._configured = settings.sound.volume
        self.has_speed = settings.mode != "touch" or settings.touch.dwell_s > 0
        self.adjustments = load_adjustments(self._state)

    @property
    def stretch(self) -> float:
        """How many times as long as in the config a pause or a dwell is."""
        return _STRETCH_A_STEP**-self.adjustments.speed

    @property
    def speech_volume(self) -> int:
        return self._volume_at(self.adjustments.level)

    def step(self, request: Request) -> list[Effect]:
        """Make one of STEPS, and tell the person where it stands."""
        if request in (Request.SLOWER, Request.FASTER):
            return [Notice(self._step_speed(STEPS[request]))]
        step, now = STEPS[request], self.speech_volume
        onward = (level for level in LEVELS[::step] if step * (self._volume_at(level) - now) > 0)
        self.set(replace(self.adjustments, level=next(onward, self.adjustments.level)))
        text = _("Volume {percent}.", percent=self.speech_volume)
        return [Notice(text), Speak(text, language())]

    def set(self, adjustments: Adjustments) -> None:
        if adjustments != self.adjustments:
            self.adjustments = adjustments
            self._file.submit(partial(save_adjustments, self._state, adjustments))

    def _step_speed(self, step: int) -> str:
        if not self.has_speed:
            return _("Touch has no pause or dwell to change.")
        if (speed := self.adjustments.speed + step) in SPEEDS:
            self.set(replace(self.adjustments, speed=speed))
        return _(
            "Speed {n} of {most}.", n=SPEEDS.index(self.adjustments.speed) + 1, most=len(SPEEDS)
        )

    def _volume_at(self, level: int) -> int:
        least = min(SOFTEST, self._configured)
        return min(max(self._configured + _PERCENT_A_STEP * level, least), 100)
