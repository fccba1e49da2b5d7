"""The controller of point-and-click: what is shown, and what a click does."""

from collections.abc import Iterator

from appliance import events
from appliance.effects import HELP, SLEEP, WAKE, Cue, Effect, Notice, Request, Scene
from appliance.i18n import _
from appliance.inputs.eyes import Dots
from appliance.interfaces import Controller
from appliance.outcomes import Command
from appliance.safety.gate import Gate
from appliance.selection.pointing.decoder import PointingDecoder
from appliance.selection.pointing.idleness import Idleness
from appliance.selection.pointing.targets import Keyboard, Pointer

_REQUESTS: dict[str, tuple[Effect, ...]] = {
    HELP: (Request.CALL, Request.WAKE),
    SLEEP: (Request.SLEEP, Cue({"sound": "rest"})),
    WAKE: (Request.WAKE, Cue({"sound": "reached"})),
}
_DOTS_UNSEEN_S = 10.0


class PointingController(Controller):
    def __init__(
        self, decoder: PointingDecoder, target: Keyboard | Pointer, idleness: Idleness
    ) -> None:
        self._decoder, self._target, self._idleness = decoder, target, idleness
        self._dots: Dots | None = None
        self._seen_at = 0.0

    @property
    def needs_page(self) -> bool:
        return bool(self._dots) or (self._target.needs_page and not self._decoder.asleep)

    @property
    def at_rest(self) -> bool:
        decoder = self._decoder
        is_dwelling = decoder.dwelling and decoder.points  # a new session would disarm it
        return not (decoder.aiming or is_dwelling or self._is_signalling)

    @property
    def scene(self) -> Scene:
        if self._dots:
            return self._dots.scene
        if self._decoder.asleep:
            trail = [*self._decoder.corners.trail]
            return {
                "kind": "corners",
                "asleep": True,
                "trail": trail,
                "dwelling": False,
                "quiet": True,
            }
        return self._target.scene

    def set_stretch(self, now: float, stretch: float) -> Iterator[Effect]:
        yield events.Stretch(now, stretch)

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        aiming = self._decoder.aiming
        if aiming or self._decoder.asleep or not gate.listening:
            self._idleness.restart(now)
        elif self._idleness.is_due(now) and not self._is_signalling:
            self._idleness.restart(now)
            yield Request.SLEEP
        if not aiming:
            self._dots = None
            yield from self._target.tick(now, gate)
            return
        if gate.listening or not self._dots:
            self._seen_at = now
        self._dots = self._dots or Dots(aiming)
        yield from self._dots.tick(now, gate)
        # Dots on a screen that has gone must not keep the person from their pointer.
        if self._dots.done or now - self._seen_at > _DOTS_UNSEEN_S:
            yield Notice(aiming.verdict + ("" if aiming.best else " " + _("Nothing is changed.")))
            yield events.Aimed(now)

    def command(self, command: Command) -> Iterator[Effect]:
        if command.value in _REQUESTS and not self._is_key(command.value):
            yield from _REQUESTS[command.value]
        else:
            self._idleness.clicked(command.time)
            yield Cue({"sound": "press"})
            yield from self._target.click(command)

    @property
    def _is_signalling(self) -> bool:
        decoder = self._decoder
        return len(decoder.corners.trail) > 1 or decoder.is_calling or decoder.meter >= 0.3

    def _is_key(self, name: str) -> bool:
        return not self._decoder.asleep and self._target.has_key(name)
