"""Reload the config and the profile, and reconnect every device."""

from appliance.cli._order import order

configure, run = order("restart")
