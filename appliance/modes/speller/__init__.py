"""The speller: the person attends to one cell of a flashing board."""

import itertools

from appliance.config.speller import SpellerSettings
from appliance.dsp.derivations import round_about
from appliance.dsp.stream import Stream
from appliance.modes.mode import Desk
from appliance.modes.profile import Profile
from appliance.modes.speller.calibration import SpellerCalibration
from appliance.modes.speller.decoder import SpellerDecoder
from appliance.modes.speller.director import SpellerDirector
from appliance.modes.speller.guide import SpellerGuide
from appliance.modes.speller.methods import base_arrays, open_method

SITES = ("Fz", "Cz", "P3", "Pz", "P4", "PO7", "PO8", "Oz")
MOST_CHANNELS = 16
"""More need a longer calibration, and the cost of a fit grows with the cube of their number."""


class Speller:
    name = "speller"

    def __init__(self, settings: SpellerSettings, desk: Desk) -> None:
        self.needs_profile = settings.method != "default" or not settings.learn
        self.texts, self.to_save = desk.texts, desk.to_save
        self._settings, self._desk = settings, desk
        self._numbers = itertools.count(1)

    def pick(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(channels[i] for i in round_about(channels, SITES, MOST_CHANNELS))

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
