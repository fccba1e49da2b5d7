"""Gaze points and the brain clicks, on the box's own boards or on the person's computer."""

from collections.abc import Iterable

from appliance.config import Settings
from appliance.dsp.stream import Stream
from appliance.modes.gaze.calibration import GazeCalibration
from appliance.modes.gaze.decoder import GazeDecoder
from appliance.modes.gaze.director import GazeDirector
from appliance.modes.gaze.guide import GazeGuide
from appliance.modes.gaze.uses import Keyboard, Pointer
from appliance.modes.mode import Desk
from appliance.modes.profile import Profile


class Gaze:
    name = "gaze"
    needs_profile = True

    def __init__(self, settings: Settings, desk: Desk) -> None:
        self.to_save = desk.to_save
        self._settings, self._desk = settings, desk
        self._types = settings.gaze.use == "keyboard"

    def pick(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        return channels

    def calibration(self) -> GazeCalibration:
        return GazeCalibration(self._settings)

    def guide(self, calibration: GazeCalibration) -> GazeGuide:
        return GazeGuide(calibration.takes[-1], self._desk.composer().home, self._settings)

    def decoder(self, stream: Stream, profile: Profile | None) -> GazeDecoder:
        return GazeDecoder(stream, profile.arrays if profile else {}, self._settings)

    def director(self, decoder: GazeDecoder) -> GazeDirector:
        use = Keyboard(decoder, self._desk.composer()) if self._types else Pointer(decoder)
        return GazeDirector(decoder, use)

    def texts(self) -> Iterable[str]:
        return self._desk.texts() if self._types else ()
