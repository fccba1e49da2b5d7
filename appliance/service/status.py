"""The status, in the same words on the screen, the light, the log and `bci status`."""

import math
from typing import TYPE_CHECKING, Any

import structlog

from appliance.drivers.button import Light
from appliance.dsp.montage import place
from appliance.i18n import _
from appliance.safety.duty import Duty
from appliance.safety.gate import REASONS, Hold
from appliance.safety.state import Signals
from appliance.service.contact_advice import contact_advice

if TYPE_CHECKING:
    from appliance.service.daemon import Daemon

NOTICE_S = 6.0
_ADVICE_EVERY_S = 0.5
_OFFER_S = 86_400.0
_HARMLESS = (None, Hold.STANDBY, Hold.AWAY)
_NO_EEG = {Hold.AMPLIFIER, Hold.SIGNAL}

log = structlog.get_logger()


class StatusReporter:
    def __init__(self, daemon: "Daemon") -> None:
        self._daemon, self._ports, self._sessions = daemon, daemon.ports, daemon.sessions
        self._places = {name: place(name) for name in daemon.intake.channels}
        self._notice, self._notice_until = "", -math.inf
        self._advice: list[str] = []
        self._troubles: list[str] = []
        """The part of the advice for which the box must not look well."""
        self._advised_s = -math.inf
        self._signals: Signals | None = None
        self._view: dict[str, Any] = {}

    def notice(self, text: str) -> None:
        log.info(text)
        self._notice, self._notice_until = text, self._daemon.now + NOTICE_S
        self._advised_s = -math.inf

    def refresh(self) -> None:
        now, signals = self._daemon.now, self._daemon.supervisor.signals
        if now > self._notice_until:
            self._notice = ""
        if now - self._advised_s >= _ADVICE_EVERY_S or signals != self._signals:
            self._log_alarm(signals)
            self._advised_s, self._signals = now, signals
            self._update_advice()
            self._ports.screen.show_status(self._care_status(signals))
        scene, reason = self._sessions.session.controller.scene, self._reason(signals)
        is_news = self._notice and self._notice != scene.get("text")
        advice = [sentence for sentence in self._advice if sentence != reason][:1]
        view = {"scene": scene, "reason": reason, "notices": [self._notice] if is_news else advice}
        view |= self._for_pages(signals)
        if view != self._view:
            if reason != self._view.get("reason"):
                log.info(reason or "Ready.")
            self._view = view
            self._ports.screen.show(view)
        self._ports.panel.show(self._light(signals))

    def show_scene(self) -> None:
        """The part of `refresh` that cannot wait."""
        if (scene := self._sessions.session.controller.scene) != self._view["scene"]:
            self._view = {**self._view, "scene": scene}
            self._ports.screen.show(self._view)

    def status(self) -> dict[str, Any]:
        """The keys of `bci status --json`. Never anything that the person typed."""
        daemon, saver, recorder = self._daemon, self._sessions.saver, self._sessions.recorder
        signals, profile = daemon.supervisor.signals, saver.profile
        return {
            "summary": self._reason(signals) or _("Ready."),
            "mode": daemon.mode.name,
            "holds": [str(hold) for hold in Hold if hold in daemon.gate.holds],
            "calling": signals.calling,
            "can_call": not signals.cause,
            "alarm": signals.alarm and str(signals.alarm.name),
            "on_duty": daemon.supervisor.state.duty is Duty.ON,
            "bells": daemon.bells.places(daemon.now),
            "advice": [*self._advice, *self._offers()],
            "notices": [self._notice] if self._notice else [],
            "electrodes": self._contacts(),
            "lost_samples": daemon.intake.timeline.lost,
            "profile": profile
            and {
                "number": saver.number,
                "origin": profile.origin,
                "verdict": profile.verdict.text,
                "weak": profile.verdict.weak,
            },
            "page": f"http://127.0.0.1:{self._ports.screen.port}/",
            "recording": str(recorder.path) if recorder and recorder.path else None,
            **(daemon.language.status() if daemon.language else {"language_model": None}),
        }

    def _for_pages(self, signals: Signals) -> dict[str, Any]:
        return {
            "calling": signals.calling,
            "coming": signals.coming,
            "ring": signals.ring,
            "alarm_text": signals.alarm.text if signals.alarm else "",
            "can_call": not signals.cause,
            "on_duty": self._daemon.supervisor.state.duty is Duty.ON,
            "box_sounds": self._ports.loudspeaker.works,
        }

    def _care_status(self, signals: Signals) -> dict[str, Any]:
        daemon, status = self._daemon, self.status()
        mode, profile = daemon.mode, status["profile"]
        is_stale = daemon.gate.holds & _NO_EEG or self._troubles or contact_advice(self._contacts())
        if profile and is_stale and not profile["weak"]:
            status["profile"] = {**profile, "verdict": ""}
        shows_message = signals.calling and mode.has_boards
        return {
            **status,
            **self._for_pages(signals),
            "places": self._places,
            "is_new": daemon.supervisor.state.duty is Duty.NEW,
            "call_text": daemon.supervisor.state.call_text,
            "message": mode.resources.composer().line if shows_message else "",
            "can_ask": mode.name == "switch" and self._sessions.decoder is not None,
            "question": daemon.caregiver.question,
            "answer": daemon.caregiver.answer,
        }

    def _reason(self, signals: Signals) -> str:
        """The one sentence that matters most; nothing if all is well."""
        cause, hold = signals.cause, self._daemon.gate.first
        if (cause.name if cause else hold) == Hold.AMPLIFIER and self._ports.amplifier.fault:
            return self._ports.amplifier.fault
        if cause and (hold in _HARMLESS or cause.name in (*Hold, "input")):
            return cause.text
        if not hold and self._daemon.supervisor.state.duty is Duty.OFF:
            return _("Off duty until the next selection, so there is no alarm.")
        return _(REASONS[hold]) if hold else "".join(self._troubles[:1])

    def _light(self, signals: Signals) -> Light:
        gate, is_off = self._daemon.gate, self._daemon.supervisor.state.duty is Duty.OFF
        if signals.calling:
            return Light.CALLING
        if signals.alarm:
            return Light.TROUBLE
        if is_off or Hold.PAUSED in gate.holds:
            return Light.PAUSED
        if gate.first is Hold.CALIBRATION:
            return Light.CALIBRATING
        is_well = not signals.cause and not self._troubles and gate.first in _HARMLESS
        return Light.READY if is_well else Light.TROUBLE

    def _contacts(self) -> dict[str, str]:
        return self._daemon.intake.contacts() if self._daemon.mode.needs_amplifier else {}

    def _offers(self) -> list[str]:
        daemon = self._daemon
        if daemon.now - daemon.woke_at > _OFFER_S or not (setting := daemon.mode.standby_setting):
            return []
        return [
            _(
                "The person can wake the box, so it could rest by itself: set {setting} = 300.",
                setting=setting,
            )
        ]

    def _log_alarm(self, signals: Signals) -> None:
        if signals.alarm != (self._signals and self._signals.alarm):
            log.warning(f"Alarm. {signals.alarm.text}" if signals.alarm else "The alarm has ended.")

    def _update_advice(self) -> None:
        daemon, sessions, gaze = self._daemon, self._sessions, self._daemon.intake.gaze
        of_decoder = sessions.decoder.advice if sessions.decoder else ""
        self._troubles = [sentence for sentence in [*daemon.bells.faults(), of_decoder] if sentence]
        of_language = daemon.language.advice() if daemon.language else []
        sentences = [
            *self._ports.outputs.faults(),
            *daemon.bells.faults(),
            gaze.advice if gaze else "",
            self._ports.amplifier.warning,
            *contact_advice(self._contacts()),
            *daemon.warnings,
            sessions.saver.load_trouble,
            sessions.saver.save_trouble,
            sessions.recorder.fault if sessions.recorder else "",
            *(write.fault for write in daemon.writes),
            *of_language,
            *self._ports.panel.faults(),
            of_decoder,
            daemon.bells.warning(daemon.now),
        ]
        advice = [sentence for sentence in dict.fromkeys(sentences) if sentence]
        for sentence in advice:
            if sentence not in self._advice and sentence not in of_language:  # it logs its own
                log.warning(sentence)
        self._advice = advice
