"""Opens a mode, with whatever it needs from the disk. Only the mode asked for is imported."""

from appliance.config import Settings
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.modes.mode import Mode
from appliance.modes.profile import Profile


def open_mode(name: str, settings: Settings) -> Mode:
    if name == "speller":
        from appliance.modes.speller import Speller
        from appliance.store.language import open_composer, open_predictor

        return Speller(
            settings.speller,
            open_predictor(settings.speller.language, None),
            lambda: open_composer(settings),
        )
    if name == "switch":
        from appliance.modes.switch import Switch

        return Switch(settings)
    raise ApplianceError(f'This version has no mode "{name}".')


def check_profile(mode: Mode, profile: Profile) -> None:
    """Raise ApplianceError unless the mode can make a decoder of the profile."""
    try:
        mode.decoder(Stream(profile.channels, 250, 1e6), profile)
    except (LookupError, ValueError, TypeError):
        raise ApplianceError(f"The {profile.mode} profile is incomplete.") from None
