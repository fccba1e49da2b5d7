"""What error potentials are worth to simulated people. No real recording of them is to hand.

python -m benchmarks error_potentials
"""

import numpy as np

from appliance.simulate.story import calibration, until
from benchmarks.harness import heading, row, speller_stage

SELECTIONS = 150
SETTINGS = ["speller.confidence=0.8", "speller.language=none", "speller.standby_after_s=0"]


def spell(error_strength, enabled):
    """On letters drawn at random; a wrong one is charged the time of a deletion as well."""
    with speller_stage([*SETTINGS, f"speller.error_potentials={str(enabled).lower()}"]) as (
        stage,
        typist,
    ):
        typist.brain.error_strength = error_strength
        stage.play(calibration(stage))
        began = stage.now
        for n, letter in enumerate(
            np.random.default_rng(0).choice(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), SELECTIONS)
        ):
            typist.cell = letter
            stage.play(until(stage, lambda n=n: len(typist.selections) > n, 600, "a selection"))
        wrong = sum(meant != got for meant, got in typist.selections)
        is_on = stage.daemon.conductor.decoder.detector is not None
        rate = 60 * (SELECTIONS - 2 * wrong) / (stage.now - began)
    return "on" if is_on else "off", f"{wrong} of {SELECTIONS}", f"{rate:.1f}"


if __name__ == "__main__":
    heading("Error potential at Cz", "Detector", "Wrong letters", "Right letters a minute")
    row("Not asked for", *spell(1, enabled=False))
    for strength in (1, 2):
        row(f"{10 * strength} µV", *spell(strength, enabled=True))
