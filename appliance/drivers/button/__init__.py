"""The caregiver's button and the status light."""

from appliance.drivers.button.gestures import Gesture
from appliance.drivers.button.light import Light
from appliance.drivers.button.panel import Panel

__all__ = ["Gesture", "Light", "Panel"]
