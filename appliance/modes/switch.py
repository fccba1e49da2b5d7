"""The switch: a movement or a contact as input; a press for keys, or scanning for the boards."""

import itertools
from collections.abc import Iterable

from appliance.config import Settings
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.contact import ContactInput
from appliance.inputs.motor import MotorGuide, MotorInput
from appliance.interfaces import Calibration, Controller, Listener
from appliance.modes.mode import LanguageResources, Mode
from appliance.profile import Profile
from appliance.selection.press.controller import PressController, action_for
from appliance.selection.scanning.boards import BoardScanning
from appliance.selection.scanning.controller import SwitchController
from appliance.selection.scanning.decoder import ScanningDecoder
from appliance.selection.scanning.forecast import ScanningCalibration
from appliance.selection.scanning.phrases import phrases_in
from appliance.selection.scanning.prompter import Scanner
from appliance.selection.scanning.timing import Timing


class Switch(Mode):
    name = "switch"

    def __init__(self, settings: Settings, resources: LanguageResources) -> None:
        self._settings, self._switch, self.resources = settings, settings.switch, resources
        self._is_physical = self._switch.contact.kind != "none"
        self.needs_profile = self.needs_amplifier = not self._is_physical
        self.has_boards = self._switch.use == "boards"
        self.standby_setting = "" if self._switch.standby_after_s else "switch.standby_after_s"
        self._numbers = itertools.count(1)
        self._timing: Timing | None = None

    def calibration(self) -> Calibration:
        return ScanningCalibration(self._switch)

    def guided(self, stream: Stream) -> tuple[Calibration, Listener, Controller]:
        if self._is_physical:
            raise ApplianceError(_("A physical switch needs no calibration."))
        calibration = self.calibration()
        return calibration, calibration.listen(stream), MotorGuide(self._switch)

    def decoder(self, stream: Stream, profile: Profile | None) -> ScanningDecoder:
        kind = ContactInput if self._is_physical else MotorInput
        switch = kind(stream, profile.arrays if profile else {}, self._switch)
        return ScanningDecoder(switch, self._switch)

    def live(
        self, stream: Stream, profile: Profile | None
    ) -> tuple[ScanningDecoder, SwitchController]:
        decoder, given_s = self.decoder(stream, profile), self._switch.prompt_s
        if not (self._timing and self._is_physical):  # what it has learned outlasts a session
            prompt_s = given_s or decoder.switch.responses.pace.prompt_s
            self._timing = Timing(prompt_s, adapts=self._is_physical and not given_s)
        phrases = phrases_in(self._settings.speller.language)
        scanner = Scanner(decoder, self._timing, phrases, self._numbers)
        actions = {t: action_for(i, t, self._settings) for i, t in enumerate(decoder.switch.tasks)}
        boards = None
        if self.has_boards:
            boards = BoardScanning(scanner, self.resources.composer(), self._switch)
        return decoder, SwitchController(scanner, PressController(decoder, actions), boards)

    def texts(self) -> Iterable[str]:
        if self.has_boards:
            return self.resources.texts()
        return [command.text for command in self._settings.commands.values() if command.text]
