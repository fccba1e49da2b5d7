"""The amplifier driver for a stream of the Lab Streaming Layer."""

import importlib.util
import os
from pathlib import Path
from typing import Any

import numpy as np

from appliance.arrays import Matrix, Vector
from appliance.config.amplifier import AmplifierSettings
from appliance.drivers.amplifier import lsl_channels
from appliance.drivers.amplifier.link import Spec
from appliance.drivers.extras import extra
from appliance.drivers.unavailable import Unavailable
from appliance.dsp.quality import FLAT_UV
from appliance.i18n import N_, _

_SEARCH_S, _ANSWER_S = 1.0, 2.0
_BUFFER_S = 2
_RATE_TOLERANCE = 0.005
_LOST = N_("has stopped streaming. Start its LSL program again.")
_TOO_SMALL = N_('The stream is too faint to be in microvolts. Set "amplifier.unit" to "V" or "mV".')


def load_pylsl() -> Any:
    """pylsl, with liblsl loaded. Its wheel for ARM has no liblsl, but that of mne-lsl has."""
    try:
        return extra("pylsl")
    except RuntimeError:
        spec = importlib.util.find_spec("mne_lsl")
        found = spec and spec.origin and sorted(Path(spec.origin).parent.glob("lsl/lib/liblsl.so*"))
        if not found or "PYLSL_LIB" in os.environ:
            raise Unavailable(
                _("needs liblsl, which does not load. Install it with: pip install mne-lsl")
            ) from None
    os.environ["PYLSL_LIB"] = str(found[0])
    return load_pylsl()


class LslLink:
    """Its inputs are the config's electrodes, wherever the stream has them."""

    def __init__(self, settings: AmplifierSettings) -> None:
        self.spec = Spec(settings.rate_hz, len(settings.electrodes), None)
        self.warning = ""
        self._settings = settings
        self._inlet: Any = None
        self._picked = lsl_channels.Picked([], np.zeros(0), "")

    def open(self) -> None:
        pylsl = load_pylsl()
        found = _choose(pylsl.resolve_streams(_SEARCH_S), self._settings.stream)
        if found.channel_format() == pylsl.cf_string or not found.nominal_srate():
            raise Unavailable(
                _('cannot be the stream "{name}", which holds only events.', name=found.name())
            )
        if abs(found.nominal_srate() / self.spec.rate_hz - 1) > _RATE_TOLERANCE:
            raise Unavailable(
                _(
                    'streams at {found:g} Hz, but "amplifier.rate_hz" is {wanted}. '
                    "Change one of them.",
                    found=found.nominal_srate(),
                    wanted=self.spec.rate_hz,
                )
            )
        # A stream that comes back may have changed, so it is checked afresh and not recovered.
        self._inlet = pylsl.StreamInlet(found, max_buflen=_BUFFER_S, recover=False)
        try:
            self._picked = lsl_channels.pick(_channels(self._inlet.info(_ANSWER_S)), self._settings)
            self._inlet.open_stream(_ANSWER_S)
        except RuntimeError:  # pylsl's LostError and TimeoutError
            raise Unavailable(_(_LOST)) from None
        self.warning = self._picked.warning

    def read(self) -> tuple[Matrix, Vector]:
        try:
            rows, _times = self._inlet.pull_chunk(max_samples=_BUFFER_S * self.spec.rate_hz)
        except RuntimeError:
            raise Unavailable(_(_LOST)) from None
        table = np.array(rows, float).reshape(-1, self._inlet.channel_count)
        samples = table[:, self._picked.columns] * self._picked.to_microvolts
        if (largest_uv := np.abs(samples).max(initial=0)) > 0:
            self.warning = _(_TOO_SMALL) if largest_uv < FLAT_UV else self._picked.warning
        return samples, np.zeros(len(samples))

    def close(self) -> None:
        self._inlet = None  # pylsl disconnects an inlet when it is collected


def _choose(streams: list[Any], wanted: str) -> Any:
    streams = list({stream.uid(): stream for stream in streams}.values())
    fitting = [
        stream
        for stream in streams
        if (wanted in (stream.name(), stream.source_id()) if wanted else _is_eeg(stream))
    ]
    # A program often gives its EEG and its markers one name or id.
    fitting = [stream for stream in fitting if _is_eeg(stream)] or fitting
    if len(fitting) == 1:
        return fitting[0]
    if fitting:  # the wrong one could be somebody else's head
        raise Unavailable(
            _(
                'could be any of the LSL streams {streams}. Name one in "amplifier.stream".',
                streams=_listed(fitting),
            )
        )
    if wanted:
        fault = _('has no LSL stream "{name}". Start its LSL program.', name=wanted)
    else:
        fault = _("has no LSL stream of type EEG. Start its LSL program.")
    others = _("There is only {streams}.", streams=_listed(streams))
    raise Unavailable(f"{fault} {others}" if streams else fault)


def _is_eeg(stream: Any) -> bool:
    return bool(stream.type().upper() == "EEG")


def _listed(streams: list[Any]) -> str:
    names = (f'"{s.name()}"' + (f" (id {s.source_id()})" if s.source_id() else "") for s in streams)
    return ", ".join(sorted(names)[:8])


def _channels(info: Any) -> list[lsl_channels.Channel]:
    channels, node = [], info.desc().child("channels").child("channel")
    for _each in range(info.channel_count()):  # a node that is missing reads as empty
        channels.append(lsl_channels.Channel(node.child_value("label"), node.child_value("unit")))
        node = node.next_sibling()
    return channels
