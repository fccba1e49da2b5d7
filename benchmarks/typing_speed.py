"""Letters a minute in a closed loop, where each flash gets a real response of one person.

    python -m benchmarks typing_speed [SENTENCES_EACH [LAST_WAYS]]

The real daemon runs on a simulated clock, with the profile of the person's calibration files. Its
epochs are replaced by ones drawn from their use files, targets or not as the flash requires.
Flashes come at the pace of the recording. Learning is off, since
the same epochs come round again.
"""

import contextlib
import statistics
import sys
from collections import deque
from unittest.mock import patch

import numpy as np

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.evaluate.calibrate import calibrate
from appliance.events import Flash
from appliance.inputs.p300.epochs import Epochs
from appliance.simulate.speller import typing
from appliance.store.modes import open_mode
from benchmarks.harness import (
    RAIL_UV,
    heading,
    labelled_trials,
    people,
    recordings,
    row,
    sentences,
    size,
    speller_rig,
)

PLAIN = "speller.language_model=none"
WAYS = {
    "Rows and columns, no language": ["speller.flashes=rows", "speller.language=none"],
    "and the letter prior": ["speller.flashes=rows", "boards.completions=0", PLAIN],
    "and completions": ["speller.flashes=rows", PLAIN],
    "and chosen flashes (default)": [PLAIN],
    "and the neural model": [],
}
LIMIT_S_A_LETTER = 15


class Resampler:
    """Stands in for the simulated brain. Its own EEG is only there to keep the gate open."""

    def __init__(self, trials, seed):
        attended = [trial for trial in trials if trial.label.any()]
        self._pools = [
            np.concatenate([t.epochs[(t.is_target > 0.5) == is_target] for t in attended])
            for is_target in (False, True)
        ]
        self._rng = np.random.default_rng(seed)
        self._filler = self._rng.normal(size=(200, self._pools[0].shape[2]))

    def flash(self, time, share):
        pass

    def eeg(self, times):
        return self._filler[: len(times)]

    def epoch(self, is_target):
        pool = self._pools[is_target]
        return pool[self._rng.integers(len(pool))]


def type_all(profile, trials, overrides, texts):
    """Correct letters, seconds, selections that were right, and selections."""
    brain, take = Resampler(trials, seed=0), Epochs.take
    electrodes = f"amplifier.electrodes={list(profile.channels)}"
    settings = [electrodes, "speller.learn=false", "speller.standby_after_s=0", *overrides]
    with speller_rig(settings, profile=profile, brain=brain, neural=True) as (rig, typist):

        def resampled(epochs):
            lit, _ = take(epochs)
            names = rig.daemon.sessions.decoder.trials.names
            return lit, brain.epoch(typist.meant in names and bool(lit[names.index(typist.meant)]))

        # One sentence follows another, with a full stop between.
        whole = ". ".join(texts)
        with patch.object(Epochs, "take", resampled), contextlib.suppress(ApplianceError):
            rig.play(typing(rig, typist, whole, LIMIT_S_A_LETTER * len(whole)))
        letters = next(n for n in range(len(whole), -1, -1) if rig.typed.startswith(whole[:n]))
        return letters, rig.now, sum(a == b for a, b in typist.selections), len(typist.selections)


def flash_ms(person):
    """The pace at which the person was recorded. At a faster one their responses would shrink."""
    onsets = [flash.time for flash in recordings(person, "use")[0].of_kind(Flash)]
    return round(1000 * np.median(np.diff(onsets)))


def main():
    each = int(sys.argv[1]) if len(sys.argv) > 1 else size(10, 1)
    ways = dict(list(WAYS.items())[-int(sys.argv[2]) if len(sys.argv) > 2 else 0 :])
    everyone, results = people(*size(("keypad", "matrix"), ("keypad",))), {way: [] for way in ways}
    heading("Person", "A flash, ms", *ways)
    for i, person in enumerate(everyone):
        mode = open_mode("speller", Settings())
        profile = calibrate(mode, recordings(person, "calibration"), RAIL_UV)
        trials = labelled_trials(recordings(person, "use"))
        texts = deque(sentences())
        texts.rotate(-i * each)
        pace = f"speller.flash_ms={flash_ms(person)}"
        for way, overrides in ways.items():
            results[way].append(type_all(profile, trials, [pace, *overrides], list(texts)[:each]))
        row(
            person.name,
            flash_ms(person),
            *(f"{60 * r[-1][0] / r[-1][1]:.1f}" for r in results.values()),
        )
    heading("", "Median correct letters a minute", "Of those on a 6x6 board", "Selections right")
    for way, outcomes in results.items():
        speeds = [60 * letters / seconds for letters, seconds, *_ in outcomes]
        medians = (statistics.median(some) for some in (speeds, speeds[-len(people("matrix")) :]))
        right, made = np.sum(outcomes, axis=0)[2:].astype(int)
        row(
            way, *(f"{median:.1f}" for median in medians), f"{right} of {made} ({right / made:.1%})"
        )


if __name__ == "__main__":
    main()
