"""The driver for each kind of output."""

from appliance.config.outputs import OutputSettings
from appliance.drivers.output.ch9329 import Ch9329Link
from appliance.drivers.output.device import Device
from appliance.drivers.output.gadget import GadgetLink
from appliance.drivers.output.gidei import Gidei
from appliance.drivers.output.hid import KeyboardAndMouse
from appliance.drivers.output.lcus import LcusBoard
from appliance.drivers.output.relay import Relays
from appliance.drivers.output.text import SerialText
from appliance.drivers.output.uinput import UinputLink
from appliance.drivers.output.usbrelay import UsbRelayBoard


def device_for(settings: OutputSettings) -> Device:
    match settings.kind:
        case "serial":
            return SerialText(settings)
        case "gidei":
            return Gidei(settings)
        case "gadget":
            return KeyboardAndMouse(settings, GadgetLink())
        case "ch9329":
            return KeyboardAndMouse(settings, Ch9329Link(settings))
        case "uinput":
            return KeyboardAndMouse(settings, UinputLink())
        case "lcus":
            return Relays(settings, LcusBoard(settings))
        case "usbrelay":
            return Relays(settings, UsbRelayBoard(settings))
