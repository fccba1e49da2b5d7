"""All that can fetch somebody: the loudspeaker, the pages, the relays and the phone."""

from appliance.i18n import N_, _
from appliance.safety.can_call import NO_BELL
from appliance.safety.state import Signals
from appliance.service.ports import Ports

_ONLY_PHONE = N_(
    "A call for help would only send a notification, which needs the network and a phone that is "
    "heard. Connect a loudspeaker or a call relay too."
)


class Bells:
    def __init__(self, ports: Ports) -> None:
        self._ports = ports

    def places(self, now: float) -> list[str]:
        """Where a call would sound now, in a caregiver's words."""
        ports = self._ports
        places = {
            _("the loudspeaker"): ports.loudspeaker.works,
            _("an open page"): ports.screen.can_sound(now),
            _("the relays"): ports.outputs.can_ring(),
            _("the phone"): ports.notifier.configured,
        }
        return [place for place, works in places.items() if works]

    def faults(self) -> list[str]:
        """Of those that were set up, and have stopped working."""
        ports = self._ports
        faults = [*ports.outputs.bell_faults(), ports.loudspeaker.fault, *ports.notifier.faults()]
        return [fault for fault in faults if fault]

    def warning(self, now: float) -> str:
        if not (places := self.places(now)):
            return _(NO_BELL)
        return _(_ONLY_PHONE) if len(places) == 1 and self._ports.notifier.configured else ""

    def show(self, signals: Signals) -> None:
        """The pages ring by their view, which the status reporter sends."""
        ports, alarm = self._ports, signals.alarm
        ports.loudspeaker.ring(signals.ring)
        ports.outputs.signal(
            signals.calling or signals.test == "call",
            bool(alarm) or signals.test == "alarm",
            signals.silenced and not signals.test,
        )
        cause = alarm.text if alarm else None
        ports.notifier.update(signals.calling, cause, signals.silenced)
