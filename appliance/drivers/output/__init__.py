"""Outputs: the keyboard, mouse and relays that the person's own equipment sees."""

from appliance.drivers.output.outputs import Outputs

__all__ = ["Outputs"]
