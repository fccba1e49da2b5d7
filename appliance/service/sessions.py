"""The session manager: runs use, a guided calibration, or the wait before or after one."""

import math
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import replace
from urllib.parse import quote

import structlog

from appliance import events
from appliance.actions import Text
from appliance.arrays import Arrays
from appliance.config import Settings
from appliance.dsp.stream import Stream
from appliance.dsp.timeline import Chunk
from appliance.effects import Answer, Effect, Notice, Request
from appliance.errors import ApplianceError
from appliance.evaluate.usage import UsageLog
from appliance.i18n import _
from appliance.interfaces import Calibration, Controller, Decoder, Listener, Report
from appliance.modes.core import Core
from appliance.modes.help_listener import HelpListener
from appliance.modes.mode import Mode
from appliance.modes.session import Session
from appliance.modes.waiting import Waiting
from appliance.outcomes import Command, Refit
from appliance.profile import Profile, Verdict, learned
from appliance.safety.gate import Hold
from appliance.service.intake import Intake
from appliance.service.ports import Ports
from appliance.service.profile_saver import ProfileSaver
from appliance.service.recorder import Recorder
from appliance.store.profiles import Profiles

VERDICT_S = 8.0
PATIENCE_S = 120.0
_STALLS_A_CALIBRATION = {
    *(Hold.AMPLIFIER, Hold.SIGNAL, Hold.TRACKER),
    *(Hold.NO_PAGE, Hold.HIDDEN_PAGE, Hold.STALLED_PAGE),
}

log = structlog.get_logger()


class SessionManager:
    def __init__(self, settings: Settings, mode: Mode, intake: Intake, ports: Ports) -> None:
        profiles = Profiles(settings.daemon.state_path)
        self.saver = ProfileSaver(profiles, mode, intake.channels, ports.writer)
        self.recorder: Recorder | None = None
        if settings.recording.enabled:
            self.recorder = Recorder(settings, intake.signals, intake.rate_hz, ports.writer)
        self.decoder: Decoder | None = None
        self.help_decoder: Decoder | None = None
        """What listens for a call during a calibration."""
        self.usage = UsageLog()
        self._mode, self._intake, self._fitter = mode, intake, ports.fitter
        self._channels = mode.pick(intake.channels) if mode.needs_amplifier else ()
        self._rail_uv = settings.amplifier.rail_uv
        self._is_asking = self._owes_answer = False
        self._calibration: Calibration | None = None
        self._fitting: Future[tuple[Arrays, Verdict]] | None = None
        self._verdict_shown = False
        self._refits: deque[Future[object]] = deque()
        self._holds: frozenset[Hold] = frozenset()
        self._revision = self._origin = 0
        self._looked_s = self._moved_s = 0.0
        waiting = Waiting("")
        self.session = Session(Core(self._stream(None), waiting, (), True), waiting)
        self._use()

    @property
    def calibrating(self) -> bool:
        return self._calibration is not None

    @property
    def due_at(self) -> float:
        """When the next sample that the listener waits for arrives, on the monotonic clock."""
        due = self.session.core.listener.due
        return math.inf if due is None else self._intake.timeline.clock.time_of(self._origin + due)

    def feed(self, chunk: Chunk) -> None:
        if chunk.after_gap:
            self.session.note(events.Gap)
        if self.recorder:
            self.recorder.add(chunk.samples)
        self.session.feed(chunk.samples)

    def report(self, report: Report) -> None:
        """`report` is timed on the monotonic clock."""
        position = self._intake.timeline.clock.sample_at(report.time) - self._origin
        self.session.report(replace(report, time=position / self._intake.rate_hz))

    def hold(self, holds: frozenset[Hold]) -> None:
        self._holds = holds
        if not self.decoder:
            holds |= {Hold.CALIBRATION if self.calibrating else Hold.UNCALIBRATED}
        self.session.hold(holds)

    def calibrate(self) -> None:
        stream, profile = self._stream(None), self.saver.profile
        self._calibration, listener, guide = self._mode.guided(stream)
        help_decoder = None
        if profile and profile.channels == stream.channels:
            help_decoder = self._mode.help_decoder(stream, profile)
            listener = HelpListener(stream, listener, help_decoder)
        self._begin(stream, listener, guide)
        self.help_decoder = help_decoder

    def cancel_calibration(self) -> None:
        self._use()

    def ask(self, question: str) -> None:
        self.session.ask(question)
        self._is_asking = True

    def tick(self, now: float) -> Iterator[Effect]:
        """The effects that are for the daemon to carry out."""
        while self._refits and self._refits[0].done():
            self._refits.popleft()
            self.session.note(events.RefitReady)
        if self._owes_answer:
            self._owes_answer = False
            yield Answer("could not tell")
        finished = False
        for effect in self.session.tick():
            if isinstance(effect, Refit):
                self._refits.append(self._fitter.submit(_run, effect))
            elif effect is Request.FINISH:
                finished = True
            else:
                self._note(effect)
                yield effect
        if self.session.now > self._looked_s + 1:
            self._looked_s = self.session.now
            self.usage.look(self.session.core)
        yield from self._move_on(finished)
        self._take_learned()
        self.saver.tick(now)

    def close(self) -> None:
        self._end()
        self.saver.save()
        if self.recorder:
            self.recorder.end()

    def _note(self, effect: Effect) -> None:
        self._is_asking &= not isinstance(effect, Answer)
        if isinstance(effect, Text):
            self.usage.day.counts["letters"] += len(effect.text) - 2 * effect.text.count("\b")
            effect = events.Typed(self.session.now, quote(effect.text))
        if isinstance(effect, events.Event):
            if isinstance(effect, events.Selected):
                self.usage.command(self.session.core, Command(effect.time, effect.value))
            if self.recorder:
                self.recorder.note(effect)

    def _move_on(self, finished: bool) -> Iterator[Notice]:
        if finished and self._calibration:
            self._fitting = self._fitter.submit(self._calibration.fit, False)
            self._say(_("Thank you. One moment."))
        elif self._fitting and self._fitting.done():
            verdict = self._adopt(self._fitting)
            self._fitting, self._verdict_shown = None, True
            self._say(verdict)
            yield Notice(verdict)
        elif self._verdict_shown and self.session.now > VERDICT_S:
            self._use()
        elif self._is_stuck():
            self._use()
            yield Notice(_("The calibration could not go on for two minutes, so it is stopped."))
        elif self.recorder and self.recorder.wants_new_file and self._can_hand_over():
            asleep = Hold.STANDBY in self.session.core.gate.holds
            self._use()
            if asleep:
                self.session.note(events.Standby)

    def _is_stuck(self) -> bool:
        """With the screen or one device gone, the person may well be able to use the rest."""
        if not self.calibrating or not self.session.core.gate.holds & _STALLS_A_CALIBRATION:
            self._moved_s = self.session.now
        return self.saver.profile is not None and self.session.now - self._moved_s > PATIENCE_S

    def _can_hand_over(self) -> bool:
        is_busy = self.calibrating or self._refits or self._is_asking
        return not is_busy and self.session.controller.at_rest

    def _adopt(self, fitting: Future[tuple[Arrays, Verdict]]) -> str:
        old = self.saver.profile
        kept = " " + _("The profile from before is kept.") if old else ""
        if error := fitting.exception():
            if not isinstance(error, ApplianceError):
                log.error("the calibration failed", exc_info=error)
            return _("The calibration failed: {why}", why=error) + kept
        arrays, verdict = fitting.result()
        self.usage.day.counts["calibrations"] += 1
        if verdict.weak and old and not old.verdict.weak:
            return verdict.text + kept
        self.saver.replace(Profile(self._mode.name, self._channels, arrays, "calibrated", verdict))
        return verdict.text

    def _use(self) -> None:
        self._take_learned()
        self._calibration, self._fitting, self._verdict_shown = None, None, False
        profile = self.saver.profile
        if profile is None and self._mode.needs_profile:
            self._say(_("A calibration comes first. It takes a few minutes."))
            return
        stream = self._stream(profile)
        decoder, controller = self._mode.live(stream, profile)
        self._begin(stream, decoder, controller, decoder)

    def _say(self, text: str) -> None:
        waiting = Waiting(text)
        self._begin(self._stream(None), waiting, waiting)

    def _stream(self, profile: Profile | None) -> Stream:
        channels = profile.channels if profile and self._mode.needs_amplifier else self._channels
        return Stream(channels, self._intake.rate_hz, self._rail_uv)

    def _begin(
        self,
        stream: Stream,
        listener: Listener,
        controller: Controller,
        decoder: Decoder | None = None,
    ) -> None:
        self._end()
        self._owes_answer, self._is_asking = self._owes_answer or self._is_asking, False
        self.help_decoder = None
        self.decoder, self._revision = decoder, decoder.revision if decoder else 0
        self._origin, self._looked_s, self._moved_s = self._intake.timeline.count, 0.0, 0.0
        columns = [signal.label for signal in self._intake.signals]
        self.session = Session(Core(stream, listener, columns, True), controller)
        if self.recorder:
            self.recorder.begin(self.saver.profile if decoder else None)
        self.session.post(events.Live(self.session.now, self._mode.name))
        self.hold(self._holds)

    def _end(self) -> None:
        self._take_learned()
        self._refits.clear()
        if self.recorder:
            for event in self.session.unrecorded():
                self.recorder.note(event)

    def _take_learned(self) -> None:
        if self.decoder and self.decoder.revision != self._revision:
            self._revision, channels = self.decoder.revision, self.session.core.stream.channels
            arrays = self.decoder.arrays()
            self.saver.replace(learned(self._mode.name, self.saver.profile, channels, arrays))


def _run(refit: Refit) -> None:
    refit.run()
    if refit.error:
        log.error("a refit failed, so the model in use stays", exc_info=refit.error)
