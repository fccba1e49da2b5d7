"""The default method: tangent-space features, and a threshold that holds a false-press rate."""

from appliance.modes.switch.method import Method
from appliance.modes.switch.tangent.detector import TangentDetector
from appliance.modes.switch.tangent.features import BandCovariances
from appliance.modes.switch.tangent.fit import fit

TANGENT = Method(BandCovariances, fit, TangentDetector)
