"""The driver for each kind of output."""

from appliance.config.outputs import OutputSettings
from appliance.drivers.output.device import Device
from appliance.drivers.output.text import SerialText


def device_for(settings: OutputSettings) -> Device:
    assert settings.kind == "serial"
    return SerialText(settings)
