"""The speller: the person attends to one cell of a flashing board."""

import itertools

from appliance.config.speller import SpellerSettings
from appliance.dsp.stream import Stream
from appliance.modes.mode import Desk
from appliance.modes.profile import Profile
from appliance.modes.speller.calibration import SpellerCalibration
from appliance.modes.speller.decoder import SpellerDecoder
from appliance.modes.speller.director import SpellerDirector
from appliance.modes.speller.guide import SpellerGuide
from appliance.modes.speller.methods import base_arrays, open_method


class Speller:
    name = "speller"

    def __init__(self, settings: SpellerSettings, desk: Desk) -> None:
        self.needs_profile = settings.method != "default" or not settings.learn
        self.texts, self.to_save = desk.texts, desk.to_save
        self._settings, self._desk = settings, desk
        self._numbers = itertools.count(1)

    def calibration(self) -> SpellerCalibration:
        return SpellerCalibration(self._settings)

    def guide(self, calibration: SpellerCalibration) -> SpellerGuide:
        return SpellerGuide(self._desk.composer().home, self._settings, self._numbers)

    def decoder(self, stream: Stream, profile: Profile | None) -> SpellerDecoder:
        base = base_arrays(profile)
        method = open_method(self._settings, base, len(stream.channels))
        return SpellerDecoder(stream, self._settings, method, base, self._desk.predictor)

    def director(self, decoder: SpellerDecoder) -> SpellerDirector:
        return SpellerDirector(decoder, self._desk.composer(), self._settings, self._numbers)
