"""Chooses and opens the playback device."""

from contextlib import suppress

from appliance.config.sound import AUTO
from appliance.drivers.sound import alsa, cards
from appliance.drivers.sound.alsa import Pcm
from appliance.drivers.sound.cards import Output, Rank
from appliance.drivers.unavailable import Unavailable, explained
from appliance.i18n import _


class Absent(Unavailable):
    """The box has no sound card, and none is named."""


class DeviceChooser:
    """Opens the named device, or the best that there is.

    It never steps down from one that has worked: an empty socket would take the bell in silence,
    and the box would look well.
    """

    def __init__(self, setting: str) -> None:
        self._setting = setting
        self._worst = Rank.SOCKET
        self._seen: list[Output] = []

    def open(self) -> Pcm:
        with explained():
            pcm = self._find() if self._setting == AUTO else Pcm(self._setting)
        if pcm.card is not None:
            with suppress(OSError):
                alsa.unmute(pcm.card)
        return pcm

    def has_news(self) -> bool:
        """Whether a card or a screen has come or gone, so that the choice should be made again."""
        return self._setting == AUTO and self._worst > Rank.CONFIGURED and self._seen != self._fit()

    def _find(self) -> Pcm:
        if pcm := configured_default():
            self._worst = Rank.CONFIGURED
            return pcm
        self._seen = self._fit()
        errors: list[OSError] = []
        for output in self._seen:
            if errors and output.rank > self._seen[0].rank:
                break
            try:
                pcm = Pcm(output.name)
            except OSError as error:
                errors.append(error)
            else:
                self._worst = output.rank
                self._seen = [other for other in self._seen if other.rank <= output.rank]
                return pcm
        raise errors[0] if errors else Absent(_("is unplugged. Check its cable."))

    def _fit(self) -> list[Output]:
        return [output for output in cards.outputs() if output.rank <= self._worst]


def configured_default() -> Pcm | None:
    """ALSA's default, if somebody has pointed it away from the cards, as at a sound server."""
    with suppress(OSError, Unavailable):
        pcm = Pcm("default")
        if pcm.card is None and not pcm.discards:
            return pcm
        pcm.close()
    return None
