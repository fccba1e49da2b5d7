"""Start or stop the switch's training game on the screen."""

from appliance.cli._order import order

configure, run = order("train")
