"""Calibrate the eye tracker alone, by dots on the screen; or stop doing so."""

from appliance.cli._order import order

configure, run = order("aim")
