"""Start a guided calibration on the screen."""

from appliance.cli._order import order

configure, run = order("calibrate")
