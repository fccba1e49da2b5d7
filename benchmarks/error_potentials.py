"""What error potentials are worth to simulated people. No real recording of them is to hand.

python -m benchmarks error_potentials
"""

import numpy as np

from appliance.simulate.story import calibration, until
from benchmarks.harness import heading, row, size, speller_rig

PEOPLE, SELECTIONS = size((4, 100), (1, 2))
SETTINGS = ["speller.confidence=0.8", "speller.language=none", "speller.standby_after_s=0"]
LETTERS = list("ABCDEFGHIJKLMNOPQRSTUVWXYZ")


def calibrated(seed, error_strength):
    with speller_rig([*SETTINGS, "speller.error_potentials=true"], seed) as (rig, typist):
        typist.brain.error_strength = error_strength
        rig.play(calibration(rig))
        sessions = rig.daemon.sessions
        return sessions.saver.profile if sessions.decoder.p300.detector else None


def spell(seed, error_strength, profile, enabled):
    """Wrong letters and seconds, on letters drawn at random."""
    settings = [*SETTINGS, f"speller.error_potentials={str(enabled).lower()}"]
    with speller_rig(settings, seed, profile) as (rig, typist):
        typist.brain.error_strength = error_strength
        for n, letter in enumerate(np.random.default_rng(seed).choice(LETTERS, SELECTIONS)):
            typist.cell = letter if letter in typist.memory.board.names else "BACK"
            rig.play(until(rig, lambda n=n: len(typist.selections) > n, 600, "a selection"))
        return sum(meant != got for meant, got in typist.selections), rig.now


def main():
    """A wrong letter is charged the time of a deletion as well."""
    columns = ["Wrong letters: without", "with", "Right letters a minute: without", "with"]
    heading("Error potential", "People for whom it comes on", *columns)
    for strength in size((0, 1, 2), (4,)):
        profiles = {seed: p for seed in range(PEOPLE) if (p := calibrated(seed, strength))}
        n, wrongs, rates = SELECTIONS * len(profiles), [], []
        for enabled in (False, True) if profiles else ():
            runs = [spell(seed, strength, p, enabled) for seed, p in profiles.items()]
            wrong, seconds = np.sum(runs, axis=0)
            wrongs.append(f"{wrong:.0f} of {n}")
            rates.append(f"{60 * (n - 2 * wrong) / seconds:.1f}")
        row(f"{10 * strength} µV", f"{len(profiles)} of {PEOPLE}", *wrongs, *rates)


if __name__ == "__main__":
    main()
