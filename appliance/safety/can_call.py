"""The one answer to "can the person call for help?", from all that it depends on."""

from dataclasses import dataclass

from appliance.i18n import N_, _
from appliance.safety.gate import REASONS, Gate, Hold


@dataclass(frozen=True)
class Cause:
    """Why the person cannot call."""

    name: str
    """A hold, or `profile`, `input`, `voice` or `bell`."""
    text: str
    """For a caregiver. It has nothing private in it, so it may be spoken or sent."""


@dataclass(frozen=True)
class Conditions:
    gate: Gate
    has_decoder: bool = True
    """False before the first calibration has ended, and while a later one is fitted."""
    is_weak: bool = False
    cannot_hear: str = ""
    """The decoder's own word."""
    lacks_voice: bool = False
    """The prompts are spoken, and nothing can speak."""
    has_bell: bool = True
    """A loudspeaker, an unmuted page, a call or alarm relay, or at least a notification."""


_CALIBRATING = N_("Calibrating. The person cannot call meanwhile, so stay with them.")
_WEAK = N_("The signal was too weak at the last calibration. Check the cap, and calibrate again.")
_NO_VOICE = N_("The prompts cannot be spoken. Check the loudspeaker, or touch the screen once.")
NO_BELL = N_(
    "A call for help would sound nowhere. Connect a loudspeaker or a call relay, "
    "or open a page and touch it once."
)


def why_not(conditions: Conditions) -> Cause | None:
    """The gravest reason for which a call would be missed, or None if it would ring."""
    gate = conditions.gate
    if hold := gate.deafening:
        return Cause(hold, _(REASONS[hold]))
    checks = (
        (not conditions.has_decoder, Cause(Hold.CALIBRATION, _(_CALIBRATING))),
        (conditions.is_weak, Cause("profile", _(_WEAK))),
        (conditions.cannot_hear, Cause("input", conditions.cannot_hear)),
        (conditions.lacks_voice, Cause("voice", _(_NO_VOICE))),
        (not conditions.has_bell, Cause("bell", _(NO_BELL))),
    )
    return next((cause for applies, cause in checks if applies), None)
