"""Keeps an amplifier connected, on a thread of its own."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Self

from appliance.drivers.amplifier.link import DongleUnavailable, Link
from appliance.drivers.unavailable import Unavailable, failure_of, fault_of
from appliance.dsp.timeline import SILENCE_S, Packets, next_tick
from appliance.errors import reason
from appliance.i18n import _

_LEAD_S = 0.0015  # reading just before each tick saves the samples a wait of up to one period
_RETRY_S = 0.3
_FIRST_SAMPLE_S = 4.0
_MOST_WAITING = 500

# After a restart, the old thread may still be inside a driver call that takes seconds.
_one_at_a_time = threading.Lock()


class Amplifier:
    def __init__(
        self, link: Link, electrodes: Sequence[str], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.spec = link.spec
        self.fault = ""
        """Why no samples are arriving, if the driver can tell."""
        self.warning = ""
        """What needs a caregiver soon, such as a low battery. It outlasts the signal."""
        self.wanted_at = 0.0
        """The loop makes no tick before this time, so nothing need be read until then."""
        self._link = link
        self._inputs = [i for i, name in enumerate(electrodes) if name != "-"]
        self._clock = clock
        self._waiting: deque[Packets] = deque(maxlen=_MOST_WAITING)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name="amplifier", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join(timeout=4)

    def read(self, now: float) -> list[Packets]:
        """The packets that have arrived since the last call. Never waits."""
        return [self._waiting.popleft() for _ in range(len(self._waiting))]

    def _supervise(self) -> None:
        with _one_at_a_time:
            while not self._stop.is_set():
                try:
                    self._link.open()
                    self._stream()
                except DongleUnavailable as why:
                    self.fault = fault_of(_("amplifier's USB dongle"), why)
                except Unavailable as why:
                    self.fault = fault_of(_("amplifier"), why)
                except Exception as error:  # a driver's bug must not end the supervision
                    self.fault = failure_of(_("amplifier's driver"), reason(error))
                finally:
                    self._link.close()
                self._stop.wait(_RETRY_S)

    def _sleep_until_wanted(self) -> None:
        """Until just before a tick. The loop says which only after this has begun to sleep."""
        while True:
            now = self._clock() + _LEAD_S
            time.sleep((tick := next_tick(max(now, self.wanted_at))) - now)
            if self.wanted_at <= tick:
                return

    def _stream(self) -> None:
        # BrainFlow reports no error after an unplug, so silence is the only sign of one.
        give_up, heard = self._clock() + _FIRST_SAMPLE_S, False
        while self._clock() < give_up and not self._stop.is_set():
            self._sleep_until_wanted()
            samples, counters = self._link.read()
            self.warning = self._link.warning
            if len(counters):
                now, self.fault = self._clock(), ""
                give_up, heard = now + SILENCE_S, True
                self._waiting.append(Packets(samples[:, self._inputs], counters, now))
        if not heard:
            raise Unavailable(_("is connected, but sends no signal. Switch it off and on again."))
