"""The brain switch: one to three mental tasks, each of which presses a key at any moment."""

from collections.abc import Iterable

from appliance.config import Settings
from appliance.dsp.stream import Stream
from appliance.modes.profile import Profile
from appliance.modes.switch.calibration import SwitchCalibration
from appliance.modes.switch.decoder import SwitchDecoder
from appliance.modes.switch.director import SwitchDirector
from appliance.modes.switch.guide import SwitchGuide


class Switch:
    name = "switch"
    needs_profile = True

    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def pick(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        return channels

    def calibration(self) -> SwitchCalibration:
        return SwitchCalibration(self._settings.switch)

    def guide(self, calibration: SwitchCalibration) -> SwitchGuide:
        return SwitchGuide(self._settings.switch)

    def decoder(self, stream: Stream, profile: Profile | None) -> SwitchDecoder:
        return SwitchDecoder(stream, profile.arrays if profile else {}, self._settings.switch)

    def director(self, decoder: SwitchDecoder) -> SwitchDirector:
        return SwitchDirector(decoder, self._settings)

    def texts(self) -> Iterable[str]:
        return [command.text for command in self._settings.commands.values() if command.text]

    def to_save(self) -> None:
        return None
