"""The hybrid system of Yong, Fatourechi, Ward and Birch."""

from appliance.modes.gaze.method import Method
from appliance.modes.gaze.yong.clicker import YongClicker
from appliance.modes.gaze.yong.features import BipolarPower
from appliance.modes.gaze.yong.fit import fit

YONG = Method(BipolarPower, fit, YongClicker)
