"""The owner of pause, standby, duty, the call and the alarm. It has no I/O and no clock."""

import math
from collections.abc import Iterable
from dataclasses import replace

from appliance.effects import Cue, Effect, Notice, Speak
from appliance.errors import ApplianceError
from appliance.i18n import N_, _, language
from appliance.safety.alarm import AlarmTimer
from appliance.safety.can_call import Cause
from appliance.safety.duty import CapDetector, Duty
from appliance.safety.gate import Gate, Hold
from appliance.safety.state import Gesture, Ring, SavedState, Signals

SILENCE_S = 300.0
COMING_S = 180.0
"""A call that nobody has come to by then rings again."""
LATE_PRESS_S = 30.0
"""A press so soon after a call or an alarm has ended was meant for it, and does not pause."""
TEST_S = 3.0
_NAME_CAUSE_EVERY_S = 60.0
_SAVED_STEPS = 4
_OFF_DUTY = N_("The box is off duty. The person cannot call for help now.")
_OFF_DUTY_LISTENING = N_("The box is off duty. If the person cannot call now, there is no alarm.")
_REMINDER = N_("The box is still paused, so the person cannot call. Press the button to go on.")


class Supervisor:
    """The daemon saves `state`, shows `signals`, and carries out the effects of `update`.

    With `uses_cap` the box does not listen off duty, since a false press would count as use.
    """

    def __init__(self, state: SavedState, after_s: float, uses_cap: bool = True) -> None:
        self.state = state
        self._uses_cap, self._timer = uses_cap, AlarmTimer(after_s, state.unable_s)
        self._cap = CapDetector(was_off=True)  # the box itself may have been off all night
        self._cause: Cause | None = Cause(Hold.AMPLIFIER, _("The box has only just started."))
        self._effects: list[Effect] = []
        self._has_reminded = False
        self._now = 0.0
        self._silenced_until = self._coming_until = self._late_until = -math.inf
        self._named_at = self._tested_at = -math.inf

    @property
    def signals(self) -> Signals:
        now, calling = self._now, self.state.calling
        tests: dict[int, Ring] = {0: "call", 1: "alarm"}
        test = tests.get(int(min(now - self._tested_at, 2 * TEST_S) // TEST_S))
        coming = calling and now < self._coming_until
        return Signals(self._cause, calling, self._alarm, coming, now < self._silenced_until, test)

    def holds(self, faults: Iterable[Hold | None]) -> frozenset[Hold]:
        """The holds from outside the signal: these faults, and the caregiver's own."""
        is_off = self.state.duty is Duty.OFF and self._uses_cap
        own = Hold.OFF_DUTY if is_off else Hold.PAUSED if self.state.paused else None
        return frozenset(filter(None, [*faults, own]))

    def update(self, now: float, gate: Gate, cause: Cause | None) -> list[Effect]:
        """Take in how things stand, once a tick. `cause` is why the person cannot call."""
        was_alarming = self._alarm
        self._now, self._cause = now, cause
        if self.state.duty is Duty.NEW and not cause:
            self._change(duty=Duty.ON)
        elif self.state.duty is Duty.OFF and self._uses_cap and self._cap.is_back(now, gate):
            self._go_on_duty()
        self._timer.update(now, can_call=not cause or self.state.duty is not Duty.ON)
        if was_alarming and not self._alarm:
            self._late_until = now + LATE_PRESS_S
        self._speak_up()
        # Standby changes by events, so that a replay has it too.
        step_s = self._timer.after_s / _SAVED_STEPS
        unable_s = int(self._timer.unable_s / step_s + 1e-9) * step_s
        if (self.state.standby, self.state.unable_s) != (Hold.STANDBY in gate.holds, unable_s):
            self._change(standby=Hold.STANDBY in gate.holds, unable_s=unable_s)
        effects, self._effects = self._effects, []
        return effects

    def meaning_of(self, gesture: Gesture, calibrating: bool) -> str:
        """The action that a press of the button stands for just now."""
        if gesture is Gesture.LONG:
            return "restart"
        if self.state.calling:  # a hurried hand may well press twice
            return "answer"
        if gesture is Gesture.DOUBLE_THEN_LONG:
            return "off-duty"
        if gesture is Gesture.SHORT and (self.state.paused or self.state.duty is Duty.OFF):
            return "resume"
        if self._alarm and self._now >= self._silenced_until:
            return "silence"
        if gesture is Gesture.DOUBLE:
            return "cancel" if calibrating else "calibrate"
        return "late-press" if self._now < self._late_until else "pause"

    def act(self, action: str) -> str | None:
        """Take a caregiver's action, and return its confirmation; or None if it is not ours."""
        actions = {
            "pause": self._pause,
            "resume": self.resume,
            "answer": self._answer,
            "coming": self._come,
            "silence": self._silence,
            "off-duty": self._go_off_duty,
            "late-press": self._take_late_press,
        }
        return actions[action]() if action in actions else None

    def call(self, text: str = "") -> None:
        """Ring until somebody answers. Calling again ends any wait for someone who is coming."""
        self._change(calling=True, call_text=text or self.state.call_text)
        self._coming_until = -math.inf

    def used(self) -> None:
        """The person has selected something."""
        if self.state.duty is Duty.OFF:
            self._go_on_duty()

    def resume(self) -> str:
        self._change(paused=False)
        self.used()
        return _("Resumed.")

    def test(self) -> None:
        self._tested_at = self._now

    @property
    def _alarm(self) -> Cause | None:
        return self._cause if self.state.duty is Duty.ON and self._timer.has_run_out else None

    def _pause(self) -> str:
        self._change(paused=True)
        return _("Paused.")

    def _answer(self) -> str:
        if not self.state.calling:
            return self._silence() if self._alarm else _("Nobody is calling.")
        self._change(calling=False, call_text="")
        self._late_until = self._now + LATE_PRESS_S
        return _("The call is answered.")

    def _come(self) -> str:
        if not self.state.calling:
            return _("Nobody is calling.")
        self._coming_until = self._now + COMING_S
        text = _("Someone is coming.")
        self._effects += [Cue({"sound": "coming"}), Speak(text, language())]
        return text

    def _silence(self) -> str:
        if not self._alarm:
            return _("There is no alarm.")
        self._silenced_until, self._late_until = self._now + SILENCE_S, self._now + LATE_PRESS_S
        return _("The alarm is silenced for {n} minutes.", n=round(SILENCE_S / 60))

    def _take_late_press(self) -> str:
        self._late_until = -math.inf  # only one, since a pause may be urgent
        return _("That is already seen to. To pause, press again.")

    def _go_off_duty(self) -> str:
        if self.state.calling:
            raise ApplianceError(_("The person is calling. Answer the call first."))
        self._change(duty=Duty.OFF, paused=False)
        self._cap = CapDetector(was_off=False)
        self._timer.reset()
        text = _(_OFF_DUTY) if self._uses_cap else _(_OFF_DUTY_LISTENING)
        self._effects.append(Speak(text, language()))
        return text

    def _go_on_duty(self) -> None:
        self._change(duty=Duty.ON)
        self._tell(_("The box is on duty."))

    def _tell(self, text: str) -> None:
        self._effects += [Speak(text, language()), Notice(text)]

    def _speak_up(self) -> None:
        """Remind of a pause halfway to its alarm, and name an alarm's cause once a minute."""
        timer, signals = self._timer, self.signals
        if not timer.unable_s:
            self._has_reminded, self._silenced_until, self._named_at = False, -math.inf, -math.inf
        elif signals.alarm:
            if signals.ring == "alarm" and self._now - self._named_at >= _NAME_CAUSE_EVERY_S:
                self._named_at = self._now
                text = _("The person cannot call. {why}", why=signals.alarm.text)
                self._effects.append(Speak(text, language()))
        elif self.state.paused and timer.unable_s >= timer.after_s / 2 and not self._has_reminded:
            self._has_reminded = True
            self._effects.append(Cue({"sound": "remind"}))
            self._tell(_(_REMINDER))

    def _change(self, **changes: bool | float | str) -> None:
        self.state = replace(self.state, **changes)  # type: ignore[arg-type]
