"""The decoder of a switch: each activation is a press, and long ones sleep, wake or call."""

from collections.abc import Iterable

from appliance import events
from appliance.arrays import Arrays
from appliance.config.switch import SwitchSettings
from appliance.interfaces import Decoder
from appliance.outcomes import Command, Outcome, Refit
from appliance.selection.long_presses import LongPresses
from appliance.selection.press.false_rate import FalseRate
from appliance.selection.press.idleness import Idleness
from appliance.selection.switch_input import SwitchInput

_SAVE_EVERY_S = 60.0


class PressDecoder(Decoder):
    revision = 0

    def __init__(self, switch: SwitchInput, settings: SwitchSettings) -> None:
        self.switch, self.long_presses = switch, LongPresses(settings.long_hold_s)
        self.waives, self.idleness = switch.waives, Idleness(settings.standby_after_s)
        self.asleep = self.training = False
        self.presses = 0
        self._false_rate = FalseRate(settings.false_per_min)
        self._adapts = settings.adapt and not switch.is_certain

    @property
    def due(self) -> int:
        return self.switch.due

    @property
    def advice(self) -> str:
        return self.switch.advice or self._false_rate.advice

    @property
    def cannot_hear(self) -> str:
        return self.switch.cannot_hear

    def arrays(self) -> Arrays:
        return self.switch.arrays()

    def handle(self, event: events.Event) -> Iterable[Command]:
        self.switch.handle(event)
        if isinstance(event, events.Standby | events.Wake):
            self.asleep = isinstance(event, events.Standby)
        if isinstance(event, events.Wake | events.Resume | events.Train | events.Prompt):
            self.idleness.restart(event.time)
        self.training ^= isinstance(event, events.Train)
        return ()

    def step(self) -> list[Outcome]:
        now, activity = self.switch.stream.time, self.switch.read()
        if not activity:
            return []
        self.idleness.push(now, activity.effort)
        presses = sum(not isinstance(found, Refit) for found in activity.found)
        self.presses += presses
        if self.asleep and not self.switch.is_certain:
            self._false_rate.push(now, presses)
        outcomes: list[Outcome] = [
            found if isinstance(found, Refit) else Command(now, self.switch.tasks[found])
            for found in activity.found
            if isinstance(found, Refit) or not self.asleep
        ]
        if activity.after_break or not activity.is_settled:
            self.long_presses.interrupt()
        if activity.is_settled:
            names = self.long_presses.update(now, activity.pressed_since, self.asleep)
            outcomes += [Command(now, name) for name in names]
            self.revision = int(now // _SAVE_EVERY_S) * self._adapts
        return outcomes
