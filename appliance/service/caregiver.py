"""What a caregiver can ask of the daemon, by button, page or command."""

from typing import TYPE_CHECKING

from appliance import events
from appliance.effects import HELP, Speak
from appliance.errors import ApplianceError
from appliance.i18n import N_, _, language
from appliance.safety.can_call import NO_BELL
from appliance.safety.gate import Hold
from appliance.service.presses import action_named

if TYPE_CHECKING:
    from appliance.service.daemon import Daemon

MAX_QUESTION = 200
_INTERLUDES = {
    "train": ("switch", N_("The training game"), N_("Only the switch has a training game.")),
    "aim": (
        "gaze",
        N_("Aiming the tracker"),
        N_("Only the gaze mode has dots to aim the tracker by."),
    ),
}


class CaregiverActions:
    def __init__(self, daemon: "Daemon") -> None:
        self.wants_restart = False
        self.question = ""
        self.answer: str | None = None
        """To the last question; None while it is being put."""
        self._daemon, self._sessions, self._ports = daemon, daemon.sessions, daemon.ports

    def act(self, action: str, name: str) -> str:
        """Returns the confirmation, which is logged. A refusal is an ApplianceError."""
        if action == "resume" and Hold.STANDBY in self._daemon.gate.holds:
            self._sessions.session.note(events.Wake)
        if done := self._daemon.supervisor.act(action):
            return done
        match action:
            case "calibrate":
                return self._calibrate()
            case "cancel":
                return self._cancel_calibration()
            case "train" | "aim":
                return self._interlude(action)
            case "restart":
                self.wants_restart = True
                return _("Restarting.")
            case "press":
                return self._press(name)
            case "test":
                return self._test()
            case "ask":
                return self._ask(" ".join(name.split()))
        raise ApplianceError(_('The daemon does not know the request "{action}".', action=action))

    def _calibrate(self) -> str:
        if not self._daemon.mode.needs_amplifier:
            raise ApplianceError(_("This way of input needs no calibration."))
        if self._sessions.calibrating:
            return _("A calibration is already running.")
        self._daemon.supervisor.resume()
        self._sessions.calibrate()
        return _("Calibration has started on the screen.")

    def _cancel_calibration(self) -> str:
        if not self._sessions.calibrating:
            return _("No calibration is running.")
        self._sessions.cancel_calibration()
        return _("Calibration is stopped.")

    def _interlude(self, action: str) -> str:
        mode, name, refusal = _INTERLUDES[action]
        if self._daemon.mode.name != mode:
            raise ApplianceError(_(refusal))
        if not self._sessions.decoder:
            return _("{what} needs a calibration first.", what=_(name))
        self._sessions.session.note(events.Train if action == "train" else events.Aim)
        return _("{what} starts or stops on the screen.", what=_(name))

    def _press(self, name: str) -> str:
        """A caregiver's own press, so the gate, which guards the person's, does not stop it."""
        if name == HELP:
            self._daemon.supervisor.call()
            return _("Calling for help.")
        action, outputs = action_named(name, self._daemon.settings.commands), self._ports.outputs
        if not outputs.accepts(action):
            raise ApplianceError(_('No output in the config can carry out "{name}".', name=name))
        if not outputs.usable():
            raise ApplianceError(" ".join(outputs.faults()))
        outputs.send(action)
        self._sessions.session.note(events.Dropped)  # the host's text is no longer ours alone
        return _("Sent.")

    def _test(self) -> str:
        daemon = self._daemon
        if not (places := daemon.bells.places(daemon.now)):
            raise ApplianceError(" ".join([_(NO_BELL), *daemon.bells.faults()]))
        daemon.supervisor.test()
        self._ports.notifier.test()
        daemon.carry_out(
            [Speak(_("This is a test of the bell, and then of the alarm."), language())]
        )
        tested = _(
            "Testing the bell, then the alarm. Listen to {places}.", places=", ".join(places)
        )
        return " ".join([tested, *daemon.bells.faults()])

    def _ask(self, question: str) -> str:
        if not 0 < len(question) <= MAX_QUESTION:
            raise ApplianceError(_("A question has 1 to {most} characters.", most=MAX_QUESTION))
        if self.question and self.answer is None:
            raise ApplianceError(_("Another question is still being put. Wait for its answer."))
        self._sessions.ask(question)
        self.question, self.answer = question, None
        return _("The question is being put.")
