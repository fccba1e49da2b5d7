"""The one gate before every output, and the reasons that close it."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from appliance import events
from appliance.i18n import N_


class Hold(StrEnum):
    """A reason for which the gate is closed, in the order in which a caregiver should hear."""

    OFF_DUTY = "off-duty"
    PAUSED = "paused"
    AMPLIFIER = "amplifier"
    SIGNAL = "signal"
    TRACKER = "tracker"
    NO_PAGE = "no-page"
    HIDDEN_PAGE = "hidden-page"
    STALLED_PAGE = "stalled-page"
    UNCALIBRATED = "uncalibrated"
    CALIBRATION = "calibration"
    STANDBY = "standby"
    OUTPUT = "output"
    EYES = "eyes"
    AWAY = "away"


REASONS = {
    Hold.OFF_DUTY: N_("Off duty: the person cannot call. Press the button to go on."),
    Hold.PAUSED: N_("Paused. Press the button to go on."),
    Hold.AMPLIFIER: (
        N_(
            "No signal from the amplifier. Check that it is on, and that its dongle is in the box. "
            "Charge it only off the person."
        )
    ),
    Hold.SIGNAL: N_("Too many electrodes have lost contact. Check the ear clips, then the cap."),
    Hold.TRACKER: N_("The eye tracker is not working, so nothing is clicked."),
    Hold.NO_PAGE: N_("The board is not on any screen. Open it in the browser."),
    Hold.HIDDEN_PAGE: N_("The board is hidden. Bring its window to the front."),
    Hold.STALLED_PAGE: N_("The board has frozen. Reload the page."),
    Hold.UNCALIBRATED: N_("Not calibrated yet. Press the button twice to begin."),
    Hold.CALIBRATION: N_("Calibrating. Nothing is typed meanwhile."),
    Hold.STANDBY: N_("In standby. Nothing is typed until it is woken."),
    Hold.OUTPUT: N_(
        "The computer is not taking input. The screen and the call for help still work."
    ),
    Hold.EYES: N_("The tracker cannot see the eyes, so nothing is clicked."),
    Hold.AWAY: N_("Waiting for the eyes to come back to the screen."),
}

# Under these the person is still heard: to calibrate, to wake the box, or to call for help.
_STILL_HEARD = frozenset({Hold.CALIBRATION, Hold.STANDBY, Hold.OUTPUT, Hold.TRACKER, Hold.EYES})


@dataclass(frozen=True)
class Gate:
    holds: frozenset[Hold] = frozenset()
    waived: frozenset[Hold] = frozenset()
    """Holds that are reported, but that the mode has a way to work under."""

    @property
    def open(self) -> bool:
        """Whether anything may go to the outputs."""
        return self.holds <= self.waived

    @cached_property
    def listening(self) -> bool:
        """Whether the signal may be taken as the person's will at all."""
        return self.holds - self.waived <= _STILL_HEARD

    @property
    def deafening(self) -> Hold | None:
        """The gravest hold that the person cannot call under. Looking away, they can look back."""
        holds = self.holds - self.waived - _STILL_HEARD - {Hold.AWAY}
        return next((hold for hold in Hold if hold in holds), None) if holds else None

    @cached_property
    def first(self) -> Hold | None:
        holds = self.holds - self.waived or self.holds
        return next((hold for hold in Hold if hold in holds), None)

    def after(self, event: events.Event) -> "Gate":
        match event:
            case events.Holds(_, reasons):
                named = frozenset(hold for hold in Hold if hold in reasons)
                return replace(self, holds=named | (self.holds & {Hold.STANDBY, Hold.SIGNAL}))
            case events.Standby() | events.Wake():
                return self.with_hold(Hold.STANDBY, isinstance(event, events.Standby))
        return self

    def with_hold(self, hold: Hold, applies: bool) -> "Gate":
        return replace(self, holds=self.holds | {hold} if applies else self.holds - {hold})
