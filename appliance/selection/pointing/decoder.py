"""The decoder of point-and-click, whatever the method of clicking."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from appliance import events
from appliance.arrays import Arrays, Mask, part, under
from appliance.config import Settings
from appliance.dsp.screen_map import map_from
from appliance.dsp.stream import Stream
from appliance.effects import HELP, SLEEP, WAKE
from appliance.i18n import N_, _
from appliance.inputs.eyes import CLOCKWISE, Corners, Eyes, GazeState, TrackerCalibration
from appliance.interfaces import Decoder
from appliance.outcomes import Command, Outcome, Refit
from appliance.profile import Profile
from appliance.safety.gate import Hold
from appliance.selection.dwell import Dwell
from appliance.selection.long_presses import LongPresses
from appliance.selection.pointing.methods import DEFAULT, METHODS
from appliance.selection.pointing.regions import SCREEN, Anywhere, Keys

DWELLING = N_("The EEG has failed, so a steady look clicks.")
DWELL_ON_OFFER = N_(
    "The EEG has failed. To click by a steady look, look round the corners clockwise."
)
_NO_WAY = N_("The tracker cannot follow the eyes, and the EEG cannot stand in. Check both.")
_EEG_HOLDS = frozenset({Hold.AMPLIFIER, Hold.SIGNAL})
_UNKNOWN = np.zeros(0, bool)
_STALE_S = 3.0
_DEAD_S, _DROWNED_S = 3.0, 15.0  # with no EEG for so long, dwell takes over
_SHUT_S = 10.0
_SAVE_EVERY_S = 60.0


class PointingDecoder(Decoder):
    revision = 0
    dwell_armed = False
    """Eyes that merely rest on a key must not click it, so dwell waits for a deliberate act."""

    def __init__(self, stream: Stream, profile: Profile, settings: Settings) -> None:
        arrays, self._is_weak = profile.arrays, profile.verdict.weak
        self._stream, self._arrays, self._settings = stream, arrays, settings.gaze
        self.waives = _EEG_HOLDS if self._settings.dwell_fallback else frozenset()
        self.asleep = self.dwell_offered = self.host_changed = False
        self.corners = Corners()
        self.aiming: TrackerCalibration | None = None
        in_keyboard = self._settings.use == "keyboard"
        targets = Keys(()) if in_keyboard else Anywhere(self._settings.rest_regions)
        self.eyes = Eyes(stream, map_from(part("map", arrays)), targets)
        self._tracker, self._aimed_for = settings.tracker.kind, str(arrays["tracker"])
        self._name = self._settings.method if part(self._settings.method, arrays) else DEFAULT
        self._reader = METHODS[self._name].reader(stream)
        self._clicker = METHODS[self._name].clicker(part(self._name, arrays), self._settings)
        self._dwell = Dwell(self._settings.fallback_dwell_s)
        self._long_presses = LongPresses(settings.switch.long_hold_s)
        self._holds: frozenset[str] = frozenset()
        self._usable: Mask = _UNKNOWN
        self._suspended = self._deaf = False
        self._read_at, self._heard_at, self._saved_at = -math.inf, 0.0, 0.0
        self._seen_at = -math.inf

    @property
    def due(self) -> int:
        return min(self.eyes.due, self._reader.due)

    @property
    def dwelling(self) -> bool:
        return self.dwell_offered and self.dwell_armed

    @property
    def cannot_hear(self) -> str:
        """A call takes either the eyes, for the corners, or the EEG, for long presses."""
        has_eyes = self._is_aimed and not self.aiming and Hold.TRACKER not in self._holds
        if has_eyes and self._stream.time - self._seen_at < _SHUT_S:
            return ""
        has_eeg = not self._deaf and self._stream.time - self._heard_at < _DROWNED_S
        return "" if has_eeg and self._name == DEFAULT and not self._is_weak else _(_NO_WAY)

    @property
    def meter(self) -> float:
        """How near the next click is, from 0 to 1."""
        return min(max(self._dwell.progress if self.dwelling else self._clicker.meter, 0), 1)

    @property
    def advice(self) -> str:
        if not self._is_aimed:
            return _("The tracker is not the one that was calibrated. Run `bci aim`, or calibrate.")
        if self.dwell_offered:
            return _(DWELLING if self.dwell_armed else DWELL_ON_OFFER)
        if self._stream.time - self._heard_at > _DROWNED_S and not self._deaf:
            return _("Movement or a loose electrode is drowning the signal, so nothing is clicked.")
        fitted = str(self._arrays.get(f"{self._name}.classifier", self._settings.classifier))
        if (self._name, fitted) != (self._settings.method, self._settings.classifier):
            return _(
                "The profile was made for another method, which stays in use. Calibrate again."
            )
        return ""

    def step(self) -> list[Outcome]:
        outcomes: list[Outcome] = []
        if self.eyes.due == self._stream.now:
            outcomes += self._follow_eyes(self._stream.time)
        if self._reader.due == self._stream.now:
            outcomes += self._decide(self.eyes.gaze())
        return outcomes

    def handle(self, event: events.Event) -> Iterable[Outcome]:
        match event:
            case events.Keys(rows=rows):
                self.eyes.use_targets(Keys(rows))
            case events.Holds(reasons=reasons):
                self._holds = frozenset(reasons)
                return ()
            case events.Stretch(factor=factor):
                self._dwell.stretch = factor
                return ()
            case events.Dropped():
                self.host_changed = True
                return ()
            case events.Standby() | events.Wake():
                self.asleep = isinstance(event, events.Standby)
                self.dwell_armed &= not self.asleep
            case events.Suspend() | events.Resume():
                self._suspended = isinstance(event, events.Suspend)
            case events.Aim() | events.Aimed():
                begins = isinstance(event, events.Aim) and not self.aiming
                self.aiming = TrackerCalibration(self.eyes, self._keep_map) if begins else None
            case events.Gap():
                self._usable = _UNKNOWN
            case _:
                return self.aiming.handle(event) if self.aiming else ()
        self._clicker.forget_looks()
        self._dwell.spend(self._stream.time)
        return ()

    def arrays(self) -> Arrays:
        return {
            **self._arrays,
            **under(self._name, self._clicker.arrays()),
            **under("map", self.eyes.map.arrays()),
            "tracker": np.array(self._aimed_for),
        }

    @property
    def _is_aimed(self) -> bool:
        return self._tracker in ("none", self._aimed_for)

    @property
    def points(self) -> bool:
        """Whether gaze is taken as the person's will just now."""
        is_blocked = self._suspended or self._holds & {Hold.TRACKER, Hold.EYES}
        return self._is_aimed and not (is_blocked or self.aiming) and self.eyes.place is not None

    @property
    def is_calling(self) -> bool:
        """Whether a call by long presses is under way."""
        return bool(self._long_presses.count or self._long_presses.progress)

    def _keep_map(self) -> None:
        self._aimed_for, self.revision = self._tracker, self.revision + 1

    def _follow_eyes(self, now: float) -> Iterator[Command]:
        self.eyes.step()
        if self.eyes.place is not None:
            self._seen_at = now
        if self.aiming:
            self.aiming.step(now)
        if self.dwelling and self._dwell.update(now, self.eyes.look, self.eyes.raw is not None):
            yield from self._click(self.eyes.gaze())

    def _decide(self, gaze: GazeState) -> Iterator[Outcome]:
        now = gaze.time
        yield from self._listen(gaze)
        patience_s = _DEAD_S if self._deaf else _DROWNED_S
        offered = self._settings.dwell_fallback and now - self._heard_at > patience_s
        if offered != self.dwell_offered:
            self.dwell_offered, self.dwell_armed = offered, self.dwell_armed and offered
            self._dwell.spend(now)
        if way := self.corners.update(now, self.eyes.place if self.points else None):
            yield Command(now, self._clockwise(now) if way == CLOCKWISE else HELP)
        if now - self._saved_at >= _SAVE_EVERY_S:
            self._saved_at, self.revision = now, self.revision + 1

    def _clockwise(self, now: float) -> str:
        """Wakes the box or arms dwell, if either is to be done; and otherwise enters standby."""
        if not self.asleep and self.dwell_armed == self.dwell_offered:
            return SLEEP
        self.dwell_armed = self.dwell_offered
        self._dwell.spend(now)
        return WAKE

    def _listen(self, gaze: GazeState) -> Iterator[Outcome]:
        now, usable = gaze.time, self._stream.usable
        self._deaf = Hold.AMPLIFIER in self._holds or 2 * int(usable.sum()) < len(usable)
        self._reader.handle(
            (events.Suspend if self._deaf or self._suspended else events.Resume)(now)
        )
        measurement = self._reader.read()
        if measurement is not None or (self._suspended and not self._deaf):
            self._heard_at = now
        if measurement is None:
            return
        if now - self._read_at > _STALE_S or not np.array_equal(usable, self._usable):
            self._clicker.restart(usable)
            self._long_presses.interrupt()
        self._usable, self._read_at = usable, now
        for outcome in self._clicker.step(measurement, gaze):
            yield from [outcome] if isinstance(outcome, Refit) else self._click(outcome)
        # With the tracker gone, or knocked so that it misses the screen, the person still has
        # the switch, and can call as its users do.
        has_eyes = self.points and SCREEN.contains(gaze.place)
        pressed_since = None if has_eyes else self._clicker.pressed_since
        if HELP in self._long_presses.update(now, pressed_since, asleep=False) and not has_eyes:
            yield Command(now, HELP)

    def _click(self, aim: GazeState) -> Iterator[Command]:
        if aim.look and self.points and not self.asleep:
            yield Command(self._stream.time, self.eyes.targets.value(aim.look, aim.place))
