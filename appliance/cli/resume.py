"""Take the person's commands again."""

from appliance.cli._order import order

configure, run = order("resume")
