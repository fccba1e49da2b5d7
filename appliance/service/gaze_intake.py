"""Gaze intake: the gaze of each EEG sample, and the holds that the eyes cause."""

import math

from appliance.arrays import Matrix, Vector, part
from appliance.config import Settings
from appliance.dsp.fixation import BRIDGE_S
from appliance.dsp.screen_map import IDENTITY, ScreenMap, map_from
from appliance.dsp.sightings import LIMIT, Resampler
from appliance.i18n import N_, _
from appliance.safety.gate import Hold
from appliance.selection.pointing.regions import SCREEN
from appliance.service.ports import TrackerPort
from appliance.store.bdf import quantise
from appliance.store.profiles import Profiles

_AROUND_THE_SCREEN = 0.1
_STEADY_S = 5.0
_BLIND_S, _OFF_SCREEN_S = 120.0, 60.0  # a knocked tracker looks like either
_OFF_SCREEN = N_(
    "The eye tracker does not find the eyes on the screen, so the speller goes on without it."
)
_WITHOUT_TRACKER = N_("The eye tracker cannot see the eyes, so the speller goes on without it.")


class GazeIntake:
    """The intake of a mode in which the eyes point: without them, nothing goes out."""

    def __init__(self, tracker: TrackerPort) -> None:
        self._tracker, self._resampler = tracker, Resampler()
        self._now = self._seen_s = -math.inf

    @property
    def hold(self) -> Hold | None:
        if self._tracker.fault:
            return Hold.TRACKER
        return Hold.EYES if self._now - self._seen_s > BRIDGE_S else None

    @property
    def advice(self) -> str:
        return self._tracker.fault

    def signals(self, now: float, times: Vector) -> Matrix:
        """(len(times), 3), as a recording would hold them."""
        self._resampler.add(self._tracker.read(now))
        signals = self._resampler.at(times)
        if len(times):
            self._now, (x, y, seen) = float(times[-1]), signals[-1].tolist()
            if seen:
                self._see(x, y)
        return quantise(signals, LIMIT)

    def _see(self, x: float, y: float) -> None:
        self._seen_s = self._now


class AttentionIntake(GazeIntake):
    """The intake of the speller, which needs no tracker and so must outlive a faulty one.

    With no `screen_map`, any eye that is seen is taken to be on the screen. Once it has gone on
    without the tracker, it heeds it again only after a steady look at the screen.
    """

    def __init__(self, tracker: TrackerPort, screen_map: ScreenMap | None) -> None:
        super().__init__(tracker)
        self._map, self._attended_s, self._attending_since = screen_map, -math.inf, math.inf
        self._is_mistrusted = False

    @property
    def hold(self) -> Hold | None:
        is_away = self._now - self._attended_s > BRIDGE_S
        return Hold.AWAY if is_away and not self.advice else None

    @property
    def advice(self) -> str:
        is_blind = not self._now - self._seen_s < _BLIND_S
        off_screen = _(_OFF_SCREEN) if self._is_mistrusted else ""
        return self._tracker.fault or (_(_WITHOUT_TRACKER) if is_blind else off_screen)

    def _see(self, x: float, y: float) -> None:
        if self._seen_s == -math.inf:
            self._attended_s = self._attending_since = self._now - 2 * BRIDGE_S
        super()._see(x, y)
        if not self._map or SCREEN.contains(self._map(x, y), _AROUND_THE_SCREEN):
            if self._now - self._attended_s > BRIDGE_S:
                self._attending_since = self._now
            self._attended_s = self._now
            self._is_mistrusted &= self._now - self._attending_since < _STEADY_S
        elif self._now - self._attended_s > _OFF_SCREEN_S:
            self._is_mistrusted = True


def gaze_intake_for(settings: Settings, tracker: TrackerPort | None) -> GazeIntake | None:
    if tracker is None:
        return None
    return (
        GazeIntake(tracker) if settings.mode == "gaze" else AttentionIntake(tracker, _map(settings))
    )


def _map(settings: Settings) -> ScreenMap | None:
    """The tracker's own word, or else the map of a calibration in the gaze mode."""
    if settings.tracker.knows_screen:
        return IDENTITY
    profile = Profiles(settings.daemon.state_path).load("gaze").profile
    if not profile or str(profile.arrays.get("tracker")) != settings.tracker.kind:
        return None
    try:
        return map_from(part("map", profile.arrays))
    except (ValueError, TypeError):
        return None
