"""The one place that makes a mode. Only the mode asked for is imported."""

from collections.abc import Callable
from importlib import import_module

from appliance.config import Settings
from appliance.config.settings import MODES
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.modes.mode import Mode
from appliance.profile import Profile
from appliance.store.language import LanguageFiles


def open_mode(
    name: str, settings: Settings, report: Callable[[str], None] = lambda _: None
) -> Mode:
    """Make a mode from the settings. `report` is told of any faulty file that it can do without."""
    if name not in MODES:
        raise ApplianceError(_('This version has no mode "{name}".', name=name))
    recipe = vars(import_module(f"appliance.modes.{name}"))[name.title()]
    return recipe(settings, LanguageFiles(settings, report))


def check_profile(mode: Mode, profile: Profile) -> None:
    """Raise ApplianceError unless the mode can make a decoder of the profile."""
    try:
        mode.decoder(Stream(profile.channels, 250, 1e6), profile)
    except (LookupError, ValueError, TypeError):
        raise ApplianceError(_("The {mode} profile is incomplete.", mode=profile.mode)) from None
