"""The methods, by their names in the config."""

from appliance.modes.switch.papers.buttfield import BUTTFIELD
from appliance.modes.switch.papers.tsui import TSUI
from appliance.modes.switch.papers.yilmaz import YILMAZ
from appliance.modes.switch.tangent import TANGENT

DEFAULT = "tangent"
METHODS = {DEFAULT: TANGENT, "tsui": TSUI, "buttfield": BUTTFIELD, "yilmaz": YILMAZ}
