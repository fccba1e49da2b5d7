"""A motor calibration that also says how fast scanning is likely to be."""

from dataclasses import replace

from appliance.arrays import Arrays
from appliance.evidence import Pace
from appliance.i18n import _
from appliance.inputs.motor import MotorCalibration, pace_of
from appliance.profile import Verdict
from appliance.selection.scanning.prompter import BETWEEN_S

_BITS_A_LETTER = 2.9  # of predicted text, with confirming and correcting; benchmarks/scanning.py
_SELECTIONS_A_LETTER = 0.6


def letters_per_min(pace: Pace, pause_s: float) -> float:
    prompts = _BITS_A_LETTER / max(pace.bits, 1e-3)
    return 60 / (prompts * (pace.prompt_s + BETWEEN_S) + _SELECTIONS_A_LETTER * pause_s)


class ScanningCalibration(MotorCalibration):
    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        arrays, verdict = super().fit(borrowed)
        speed = letters_per_min(pace_of(arrays), self._settings.pause_s)
        forecast = _("Scanning would type 1 letter or fewer a minute.")
        if speed >= 1.5:
            forecast = _("Scanning would type about {n} letters a minute.", n=round(speed))
        return arrays, replace(verdict, text=f"{verdict.text} {forecast}")
