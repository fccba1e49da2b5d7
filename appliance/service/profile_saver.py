"""The profile in use, and its safe saving off the loop."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor, Future

from appliance.dsp.stream import arrangement
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.modes.mode import Mode
from appliance.profile import Profile
from appliance.store.modes import check_profile
from appliance.store.profiles import Profiles

SAVE_EVERY_S = 300.0  # a memory card wears out
_RETRY_S = 3.0


class ProfileSaver:
    def __init__(
        self, profiles: Profiles, mode: Mode, electrodes: Sequence[str], writer: Executor
    ) -> None:
        self._profiles, self._mode, self._electrodes = profiles, mode, electrodes
        self._writer = writer
        loaded = profiles.load(mode.name, self._check)
        self.profile, self.number, self.load_trouble = loaded.profile, loaded.number, loaded.trouble
        self.save_trouble = ""
        self._pointer = profiles.in_use(mode.name)
        self._calibration: Profile | None = None  # not yet on the disk
        self._on_disk = self.profile
        self._tried_s = -math.inf
        self._writing: Future[None] | None = None

    def replace(self, profile: Profile) -> None:
        self.profile = profile
        if profile.origin != "learned":
            self._calibration, self.load_trouble, self._tried_s = profile, "", -math.inf

    def tick(self, now: float) -> None:
        wait_s = _RETRY_S if self.save_trouble else SAVE_EVERY_S
        is_due = self.profile is not self._on_disk and now - self._tried_s >= wait_s
        if is_due and (not self._writing or self._writing.done()):
            self._tried_s = now
            self.save()

    def save(self) -> None:
        if self.profile and self.profile is not self._on_disk:
            self._writing = self._writer.submit(self._write, self._calibration, self.profile)

    def _write(self, calibration: Profile | None, profile: Profile) -> None:
        try:
            if calibration and calibration is self._calibration:
                self.number = self._pointer = self._profiles.add(calibration)
                self._calibration = None
            if profile.origin == "learned":
                self.number = self._pointer = self._profiles.keep_learned(profile, self._pointer)
            self._on_disk, self.save_trouble = profile, ""
        except OSError as error:
            self.save_trouble = _(
                "The profile cannot be saved: {reason}. It lasts until a restart.",
                reason=reason(error),
            )

    def _check(self, profile: Profile) -> None:
        found = arrangement(self._electrodes, profile.channels).sum()
        if self._mode.needs_amplifier and 2 * found < len(profile.channels):
            raise ApplianceError(
                _(
                    "The profile was made with other electrodes ({sites}).",
                    sites=" ".join(profile.channels),
                )
            )
        check_profile(self._mode, profile)
