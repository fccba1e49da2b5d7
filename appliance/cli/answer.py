"""Answer the call for help."""

from appliance.cli._order import order

configure, run = order("answer")
