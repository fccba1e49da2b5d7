"""Stop taking the person's commands, until `bci resume`."""

from appliance.cli._order import order

configure, run = order("pause")
