"""Finds the config's electrodes, and their units, among the channels of an LSL stream. No I/O."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from appliance.arrays import Vector
from appliance.config.amplifier import AmplifierSettings
from appliance.config.amplifier_table import MICROVOLTS
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import N_, _

# MNE-LSL writes a power of ten of volts.
_SPELLINGS = {
    "uV": ("", "microvolt", "uv", "μv", "-6"),
    "mV": ("millivolt", "mv", "-3"),
    "V": ("volt", "v", "0"),
}
_ONLY_A_NUMBER = re.compile(r"(eeg|exg|ch|chan|channel)?[ _#-]*\d*")
_BY_ORDER = N_("The stream does not name its electrodes, so they are taken in the config's order.")


@dataclass(frozen=True)
class Channel:
    label: str
    unit: str


@dataclass(frozen=True)
class Picked:
    columns: list[int]
    """For each of the config's electrodes, its place in the stream."""
    to_microvolts: Vector
    warning: str


def pick(channels: Sequence[Channel], settings: AmplifierSettings) -> Picked:
    """Raise Unavailable if the stream does not fit the settings."""
    labels, warning = [_site(channel.label) for channel in channels], ""
    missing = [name for name in settings.channels if _site(name) not in labels]
    places = {name: i for i, name in enumerate(settings.electrodes) if name != "-"}
    if not missing:
        places = {name: labels.index(_site(name)) for name in places}
    elif not all(_ONLY_A_NUMBER.fullmatch(label) for label in labels[: len(settings.electrodes)]):
        has = " ".join(channel.label for channel in channels[:64])
        raise Unavailable(
            _(
                'streams no {missing}. Its channels are {channels}. Set "amplifier.electrodes".',
                missing=", ".join(missing),
                channels=has,
            )
        )
    elif max(places.values()) >= len(channels):
        raise Unavailable(
            _('streams {count} channels, fewer than "amplifier.electrodes".', count=len(channels))
        )
    else:
        warning = _(_BY_ORDER)
    columns = [places.get(name, min(places.values())) for name in settings.electrodes]
    units = [_unit(channels[i]) if settings.unit == "auto" else settings.unit for i in columns]
    return Picked(columns, np.array([MICROVOLTS[unit] for unit in units]), warning)


def _site(label: str) -> str:
    return re.sub(r"^eeg[ _-]+|-ref$", "", label.strip().lower())


def _unit(channel: Channel) -> str:
    spelling = channel.unit.strip().casefold().removesuffix("s")
    for unit, spellings in _SPELLINGS.items():
        if spelling in spellings:
            return unit
    raise Unavailable(
        _(
            'streams in the unit "{unit}". Have it send microvolts, or set "amplifier.unit".',
            unit=channel.unit,
        )
    )
