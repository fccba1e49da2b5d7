"""The default method beside its rivals, on the same real recordings.

    python -m benchmarks speller_methods [TEST...] [METHOD...]

Each is calibrated on a person's calibration files, and replayed on their use files through the live
core. `transfer` borrows the profile of the person before; `elsewhere` begins with 26 idle minutes
of somebody else's EEG.
"""

import sys
from dataclasses import dataclass, replace
from functools import cache

from appliance.adapt.p300.trials import unpack
from appliance.arrays import part
from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import open_stream, run_core
from appliance.evaluate.trials import TrialScore, score_trials
from appliance.events import Target
from appliance.selection.flashing.decoder import FlashingDecoder
from appliance.store.modes import open_mode
from appliance.store.recording import read_recording
from benchmarks.harness import RAIL_UV, heading, people, recordings, row, size
from benchmarks.riemann import Riemann

TESTS = {
    "keypad": "keypad",
    "matrix": "matrix",
    "akimpech": "akimpech",
    "transfer": "akimpech",
    "elsewhere": "keypad",
}


@dataclass(frozen=True)
class Told:
    """The default method, told each trial's true target afterwards."""

    method: object
    answer: int | None

    def __getattr__(self, name):
        return getattr(self.method, name)

    def learn(self, update):
        trials = tuple(map(self._told, update.trials))
        return replace(self, method=self.method.learn(replace(update, trials=trials)))

    def _told(self, trial):
        """As a prior that no evidence can outweigh, so that refits are checked as usual."""
        if self.answer is None:
            return replace(trial.answered(None), chosen=None)
        return replace(trial, chosen=self.answer, prior=trial.answered(self.answer).label + 1e-30)


class SeesAnswers(FlashingDecoder):
    def handle(self, event):
        if isinstance(event, Target):
            names, name = self.trials.names, event.cell
            answer = names.index(name) if name in names else None
            method = self.learner.method
            self.learner.method = Told(getattr(method, "method", method), answer)
        yield from super().handle(event)


METHODS = {
    "default": ("Default", [], FlashingDecoder),
    "static": ("No adaptation", ["speller.learn=false"], FlashingDecoder),
    "told": ("Adaptation on the true labels", [], SeesAnswers),
    "schettini": ("Schettini", ["speller.method=schettini"], FlashingDecoder),
    "yilmaz": ("Yılmaz", ["speller.method=yilmaz"], FlashingDecoder),
    "riemann": ("pyRiemann, static", [], FlashingDecoder),
    "80": ("Default at a confidence of 0.8", ["speller.confidence=0.8"], FlashingDecoder),
    "nothing": ("Default, with no profile at all", [], FlashingDecoder),
}


@cache
def profile_of(person, borrowed):
    mode = open_mode("speller", load_settings())
    return calibrate(mode, recordings(person, "calibration"), RAIL_UV, borrowed)


def score_person(name, profile, files):
    _, overrides, kind = METHODS[name]
    settings = load_settings(None, ["speller.language=none", *overrides])
    mode, method, total = open_mode("speller", settings), None, TrialScore()
    if name == "riemann":
        method = Riemann(unpack(part("calibration", profile.arrays), len(profile.channels)))
    for recording in files:
        stream = open_stream(recording, profile.channels, RAIL_UV)
        if method is None:
            opener = open_stream(recording, profile.channels, RAIL_UV)
            method = mode.decoder(opener, None if name == "nothing" else profile).learner.method
        decoder = kind(stream, settings.speller, method, {}, lambda: None)
        events = [e for e in recording.events if kind is SeesAnswers or not e.is_answer]
        commands = list(run_core(recording, stream, decoder, events, lambda _: None))
        method, total = decoder.learner.method, total + score_trials(recording, commands)
    return total


def score_test(name, test):
    """A score for each person."""
    everyone, scores = people(TESTS[test]), []
    for i, person in enumerate(everyone):
        files = recordings(person, "use")
        if test == "elsewhere":
            idle = people("elsewhere")
            files = [read_recording(idle[i % len(idle)]), *files]
        borrowed = test == "transfer"
        scores.append(score_person(name, profile_of(everyone[i - borrowed], borrowed), files))
    return scores


def speed_of(score, is_timed):
    per_trial = (score.seconds if is_timed else score.flashes) / score.trials
    return f"{per_trial:.1f}" + " s" * is_timed


def main():
    heading("Test", "Method", "Right", "Wrong", "Abstained", "Speed", "False", "Efficiency")
    for test in [word for word in sys.argv if word in TESTS] or size(TESTS, ["keypad"]):
        for name in [word for word in sys.argv if word in METHODS] or size(
            METHODS, ["default", "told"]
        ):
            if name in ("80", "nothing") and test in ("transfer", "elsewhere"):
                continue
            each = score_test(name, test)
            s = sum(each, TrialScore())
            false = f"{s.false} in {s.idle_s / 60:.0f} min" if s.idle_s else ""
            right = f"{s.right} of {s.trials}"
            row(
                test,
                METHODS[name][0],
                right,
                s.wrong,
                s.abstained,
                speed_of(s, bool(s.idle_s)),
                false,
                f"{s.efficiency:.2f}",
            )
            if name == "default":
                right = ", ".join(f"{e.right / e.trials:.0%}" for e in each)
                speeds = ", ".join(speed_of(e, bool(s.idle_s)) for e in each)
                row(test, "by person", right, "", "", speeds, "", "")


if __name__ == "__main__":
    main()
