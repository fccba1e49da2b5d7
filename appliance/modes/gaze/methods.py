"""The methods, by their names in the config."""

from appliance.modes.gaze.tangent import TANGENT
from appliance.modes.gaze.yong import YONG

DEFAULT = "tangent"
METHODS = {DEFAULT: TANGENT, "yong": YONG}
