"""From the amplifier's packets to clean, evenly spaced samples, and each electrode's state."""

from appliance.config.amplifier import AmplifierSettings
from appliance.dsp.stream import Stream
from appliance.dsp.timeline import Chunk, Timeline
from appliance.service.ports import AmplifierPort
from appliance.store.bdf import quantise


class Intake:
    def __init__(self, amplifier: AmplifierPort, settings: AmplifierSettings, now: float) -> None:
        self.channels = tuple(name for name in settings.electrodes if name != "-")
        self.rate_hz = amplifier.spec.rate_hz
        self.timeline = Timeline(self.rate_hz, len(self.channels), amplifier.spec.counter, now)
        self._amplifier = amplifier
        self._rail_uv = settings.rail_uv
        self._monitor = Stream(self.channels, self.rate_hz, settings.rail_uv)

    def read(self, now: float) -> list[Chunk]:
        chunks = [
            c for packets in self._amplifier.read(now) for c in self.timeline.receive(packets)
        ]
        chunks += self.timeline.idle(now)
        # The core gets the values that a recording would hold, so that a replay is exact.
        chunks = [Chunk(quantise(c.samples, self._rail_uv), c.after_gap) for c in chunks]
        for chunk in chunks:
            if chunk.after_gap:
                self._monitor.mark_gap()
            for start in range(0, len(chunk.samples), self._monitor.room):
                self._monitor.raw.write(chunk.samples[start : start + self._monitor.room])
                self._monitor.advance(self._monitor.raw.count)
        return chunks

    def contacts(self) -> dict[str, str]:
        if self.timeline.silent:
            return dict.fromkeys(self.channels, "unknown")
        return dict(zip(self.channels, map(str, self._monitor.quality.contacts), strict=True))
