"""How well each electrode touches the head, judged from its raw signal."""

from enum import StrEnum

import numpy as np

from appliance.arrays import Mask, Matrix

WINDOW_S = 1.0
HOP_S = 0.5
FLAT_UV = 0.2
MAINS_UV = 50.0
NOISY_UV = 60.0
_NOISE_BAND_HZ = (4, 40)  # blinks and drift lie below it
_HOPS_TO_CHANGE = 4


class Contact(StrEnum):
    GOOD = "good"
    MAINS = "mains"
    NOISY = "noisy"
    FLAT = "flat"
    RAILED = "railed"

    @property
    def usable(self) -> bool:
        # Hum is a sign of drying gel, but the filters take it out.
        return self in (Contact.GOOD, Contact.MAINS)


class Quality:
    """Follows each channel. A dead one is dropped at once; any other change has to last."""

    def __init__(self, n_channels: int, rate_hz: float, rail_uv: float) -> None:
        self.window = round(WINDOW_S * rate_hz)
        self.hop = round(HOP_S * rate_hz)
        self.contacts = (Contact.GOOD,) * n_channels
        self.usable: Mask = np.ones(n_channels, dtype=bool)
        self._rail_uv = rail_uv
        self._hops_differing = [0] * n_channels
        taper = np.hanning(self.window)
        self._taper = taper[:, None] * np.sqrt(2 / (self.window * (taper @ taper)))
        hz = np.fft.rfftfreq(self.window, 1 / rate_hz)
        mains = (np.abs(hz - 50) <= 2) | (np.abs(hz - 60) <= 2)
        self._bands = np.array(
            [mains, (hz >= _NOISE_BAND_HZ[0]) & (hz <= _NOISE_BAND_HZ[1])], float
        )

    def judge(self, window: Matrix) -> list[Contact]:
        """The look of each channel in one (window, n_channels) of microvolts."""
        by_channel = np.ascontiguousarray(window.T)
        at_rail = np.abs(np.abs(by_channel) - self._rail_uv) < 0.01 * self._rail_uv
        railed = at_rail.sum(axis=1) > 0.1 * self.window
        flat = np.ptp(by_channel[:, -self.hop :], axis=1) < FLAT_UV
        spectrum = np.fft.rfft((window - by_channel.mean(axis=1)) * self._taper, axis=0)
        mains_uv, noise_uv = np.sqrt(self._bands @ np.abs(spectrum) ** 2)
        faults = zip(railed, flat, noise_uv > NOISY_UV, mains_uv > MAINS_UV, strict=True)
        worst_first = (Contact.RAILED, Contact.FLAT, Contact.NOISY, Contact.MAINS, Contact.GOOD)
        return [worst_first[(*fault, True).index(True)] for fault in faults]

    def update(self, window: Matrix) -> None:
        """Take in the latest window; call it once a hop."""
        contacts = list(self.contacts)
        for i, seen in enumerate(self.judge(window)):
            self._hops_differing[i] = 0 if seen == contacts[i] else self._hops_differing[i] + 1
            if seen in (Contact.FLAT, Contact.RAILED) or self._hops_differing[i] >= _HOPS_TO_CHANGE:
                contacts[i], self._hops_differing[i] = seen, 0
        if tuple(contacts) != self.contacts:
            self.contacts = tuple(contacts)
            self.usable = np.array([contact.usable for contact in contacts])
