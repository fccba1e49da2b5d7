"""The daemon: in each tick, devices in, the core, devices out."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import structlog

from appliance import events
from appliance.actions import Action
from appliance.config import Settings
from appliance.effects import WAKE, Answer, Cue, Effect, Notice, Press, Request, Speak, Urgent
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.interfaces import Report
from appliance.modes.mode import Mode
from appliance.safety.can_call import Conditions, why_not
from appliance.safety.gate import Gate, Hold
from appliance.safety.supervisor import Supervisor
from appliance.screen.page import PageAction
from appliance.service.bells import Bells
from appliance.service.caregiver import CaregiverActions
from appliance.service.choosing import Choosing
from appliance.service.controls import STEPS, Controls
from appliance.service.gaze_intake import gaze_intake_for
from appliance.service.intake import Intake
from appliance.service.language import LanguageService
from appliance.service.ports import Inline, Ports
from appliance.service.sessions import SessionManager
from appliance.service.sounds import Sounds
from appliance.service.status import StatusReporter
from appliance.service.writes import RetriedWrite
from appliance.store.journal import add_to_journal
from appliance.store.saved_state import load_state, save_state

_SAVE_EVERY_S = 60
_SUPERVISE_EVERY_S = 0.19
_LONGEST_WAIT_S, _RESTING_WAIT_S = 0.05, 0.13  # each is well within the flashes sent ahead
_RESTING = {Hold.STANDBY, Hold.PAUSED, Hold.OFF_DUTY}
_JUDGING_CONTACT_S = 3.0  # a new session takes every electrode for good, until it has seen it

log = structlog.get_logger()


class Daemon:
    """`warnings` are lasting sentences about how the daemon was started."""

    def __init__(
        self, settings: Settings, mode: Mode, ports: Ports, now: float, warnings: Sequence[str] = ()
    ) -> None:
        self.settings, self.mode, self.ports, self.warnings = settings, mode, ports, warnings
        self.now = self._saved_s = self._supervise_at = now
        self._supervised_gate: Gate | None = None
        self.woke_at = -math.inf
        """When the person last woke the box themselves."""
        gaze = gaze_intake_for(settings, ports.tracker)
        self.intake = Intake(ports.amplifier, settings.amplifier, now, gaze)
        self.language: LanguageService | None = None
        if mode.has_boards:
            is_inline = isinstance(ports.writer, Inline)
            self.language = LanguageService(settings, mode.resources, ports.writer, is_inline)
        self.choosing = Choosing(self.language, self.carry_out)
        self.sessions = SessionManager(settings, mode, self.intake, ports)
        self._state = load_state(settings.daemon.state_path)
        self.supervisor = Supervisor(self._state, settings.alarm.after_s, mode.needs_amplifier)
        self.bells, self._sounds = Bells(ports), Sounds(ports.loudspeaker, ports.screen)
        self.caregiver, self._reporter = CaregiverActions(self), StatusReporter(self)
        self._state_file = RetriedWrite(_("The state of the call and the alarm"), ports.writer)
        self._journal = RetriedWrite(_("The day's journal"), ports.writer)
        adjustments = RetriedWrite(_("The person's speed and volume"), ports.writer)
        self.controls = Controls(settings, adjustments)
        self.writes = (self._state_file, self._journal, adjustments)
        if self._state.standby and self.sessions.decoder:
            self.sessions.session.note(events.Standby)

    @property
    def gate(self) -> Gate:
        return self.sessions.session.core.gate

    @property
    def wanted_at(self) -> float:
        """The time before which no tick is needed. Waking costs more than most ticks' work."""
        if not self.mode.needs_amplifier:
            return self.now
        if self.gate.holds & _RESTING:
            return self.now + _RESTING_WAIT_S
        return min(self.now + _LONGEST_WAIT_S, self.sessions.due_at)

    def tick(self, now: float) -> None:
        self.now = now
        self._read_devices(now)
        self.update_holds()
        if self.language:
            self.language.tick(now, self.ports.outputs.usable())
        self.sessions.session.set_stretch(self.controls.stretch)
        effects = list(self.sessions.tick(now))
        for dropped in self.ports.outputs.take_dropped():
            self.announce(dropped)
            self.sessions.session.note(events.Dropped)
        if now >= self._supervise_at or self.gate is not self._supervised_gate:
            effects += self._supervise(now)
        # The page has to know of a trial before it gets that trial's flashes.
        self._reporter.show_scene()
        self.carry_out(effects)
        self.choosing.tick(now)
        if self.supervisor.state is not self._state:  # as after a call, which must ring at once
            self._supervise_at = now
            self._signal()

    def _supervise(self, now: float) -> list[Effect]:
        """Decide whether the person can call, and say so. Most ticks change nothing of that."""
        self._supervise_at, self._supervised_gate = now + _SUPERVISE_EVERY_S, self.gate
        effects = self.supervisor.update(now, self.gate, why_not(self._conditions()))
        self._reporter.refresh()
        self._signal()
        for write in self.writes:
            write.tick(now)
        if now - self._saved_s > _SAVE_EVERY_S and self._journal.is_done:
            self._save()
        return effects

    def close(self) -> None:
        self._save()
        self.sessions.close()
        if self.language:
            self.language.close()

    def status(self) -> dict[str, Any]:
        return self._reporter.status()

    def announce(self, text: str) -> None:
        self._reporter.notice(text)
        self._supervise_at = self.now

    def act(self, action: str, name: str = "") -> str:
        """Do what a caregiver asks, by button, page or command; return the confirmation."""
        done = self.caregiver.act(action, name)
        self.update_holds()
        self._signal()
        self.announce(done)
        return done

    def update_holds(self) -> None:
        page = self.ports.screen.trouble(self.now)
        faults = (
            Hold.AMPLIFIER if self.mode.needs_amplifier and self.intake.timeline.silent else None,
            page if self.sessions.session.controller.needs_page else None,
            None if self.ports.outputs.usable() else Hold.OUTPUT,
            self.intake.gaze.hold if self.intake.gaze else None,
        )
        self.sessions.hold(self.supervisor.holds(faults))

    def carry_out(self, effects: Iterable[Effect]) -> None:
        for effect in effects:
            match effect:
                case Cue(message):
                    self._sounds.cue(message)
                case Speak():
                    self._say(effect)
                case Notice(text):
                    self.announce(text)
                case Request() | Urgent():
                    self._grant(effect)
                case Answer(value):
                    self.caregiver.answer = value
                case events.Event():
                    self._note(effect)
                case _:
                    self._send(effect)

    def _read_devices(self, now: float) -> None:
        for chunk in self.intake.read(now):
            self.sessions.feed(chunk)
        for closed, _time in self.ports.switch.poll(now) if self.ports.switch else ():
            session = self.sessions.session
            session.post(events.Contact(session.now, "closed" if closed else "open"))
        spoken = [Report(now, "spoken", number) for number in self.ports.loudspeaker.poll()]
        for heard in [*self.ports.screen.poll(now), *spoken]:
            if isinstance(heard, PageAction):
                self._try(heard.action, heard.text)
            else:
                self.sessions.report(heard)
        for gesture in self.ports.panel.poll():
            self._try(self.supervisor.meaning_of(gesture, self.sessions.calibrating))

    def _try(self, action: str, name: str = "") -> None:
        try:
            self.act(action, name)
        except ApplianceError as refusal:
            self.announce(str(refusal))

    def _conditions(self) -> Conditions:
        decoder, profile = (
            self.sessions.decoder or self.sessions.help_decoder,
            self.sessions.saver.profile,
        )
        switch_fault = self.ports.switch.fault if self.ports.switch else ""
        needs_voice = self.sessions.session.controller.needs_voice
        gate = self.gate
        if self.sessions.session.now < _JUDGING_CONTACT_S and self.intake.lacks_contact:
            gate = gate.with_hold(Hold.SIGNAL, self.mode.needs_amplifier)
        return Conditions(
            gate,
            has_decoder=decoder is not None,
            is_weak=profile is not None and self.mode.is_too_weak(profile),
            cannot_hear=switch_fault or (decoder.cannot_hear if decoder else ""),
            lacks_voice=needs_voice and not self._sounds.can_speak(self.now),
            has_bell=bool(self.bells.places(self.now)),
        )

    def _send(self, effect: Press | Action) -> None:
        if not isinstance(effect, Press):
            self.ports.outputs.send(effect)
        elif command := self.settings.commands.get(effect.name):
            self.ports.outputs.send(command.action)
        else:
            self.announce(_("The config has no [commands.{name}].", name=effect.name))

    def _say(self, speech: Speak) -> None:
        self._sounds.set_speech_volume(self.controls.speech_volume, self.settings.sound.volume)
        self._sounds.say(speech)

    def _note(self, event: events.Event) -> None:
        if isinstance(event, events.Selected):
            self.supervisor.used()
            if event.value == WAKE:
                self.woke_at = self.now

    def _grant(self, request: Request | Urgent) -> None:
        if request is Request.CALL or isinstance(request, Urgent):
            self.sessions.usage.day.counts["calls"] += 1
            self.supervisor.call(request.text if isinstance(request, Urgent) else "")
            if self.sessions.calibrating:
                self.act("cancel")
        elif request is Request.RECALIBRATE:
            self._try("calibrate")
        elif request in STEPS:
            self.carry_out(self.controls.step(request))
        else:
            self.sessions.session.note(events.Standby if request is Request.SLEEP else events.Wake)

    def _signal(self) -> None:
        self.bells.show(self.supervisor.signals)
        before, self._state = self._state, self.supervisor.state
        if (state := self._state) != before:
            changes = dict(vars(state).items() - vars(before).items())
            if public := {k: v for k, v in changes.items() if k not in ("call_text", "unable_s")}:
                log.info("changed", **public)
            self._state_file.submit(partial(save_state, self.settings.daemon.state_path, state))

    def _save(self) -> None:
        self._saved_s, state = self.now, self.settings.daemon.state_path
        self._journal.submit(partial(add_to_journal, state, self.sessions.usage.take()))
