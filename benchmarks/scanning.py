"""Scanning in a closed loop of real held-out prompts, beside rows and columns; questions; rest.

python -m benchmarks scanning [MINUTES_A_PERSON] [--swapped] [--neural] [--typing]

Each prompt is answered by the scores of a real cue, drawn at random from the person's use files:
a task if their cell is lit, and otherwise a rest.
"""

import argparse
import contextlib
import itertools
import random
import tempfile
from collections import Counter, namedtuple
from functools import partial
from types import SimpleNamespace

import numpy as np

from appliance import events
from appliance.config import load_settings
from appliance.drivers.language_model import ModelProcess
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import open_stream, run_core
from appliance.inputs.motor import pace_of
from appliance.inputs.motor.prompt_model import DELAY_S, FEWEST_STEPS
from appliance.selection.press.idleness import Idleness
from appliance.selection.scanning import boards, question
from appliance.selection.scanning.forecast import letters_per_min
from appliance.selection.scanning.groups import Planner
from appliance.selection.scanning.prompter import BETWEEN_S
from appliance.selection.scanning.trials import QUESTION
from appliance.service.ports import Inline
from appliance.service.prediction import Prediction
from appliance.store.language import open_composer
from appliance.store.modes import open_mode
from benchmarks.harness import (
    RAIL_UV,
    heading,
    lend_model,
    people,
    recordings,
    row,
    sentences,
    size,
)
from benchmarks.language import PLAIN, type_sentences
from benchmarks.switch_rest import sham

OVERRIDES = ["mode=switch", "boards.learn=false"]
SETTINGS = load_settings(None, [*OVERRIDES, "daemon.state=/nonexistent"])
MODE, PAUSE_S = open_mode("switch", SETTINGS), SETTINGS.switch.pause_s
STANDBY_AFTER_S = 180
MINUTES, QUESTIONS = size((120, 60), (1, 2))
SENTENCES = [line.upper() for line in sentences()[:30]]
Cue = namedtuple("Cue", "steps press_s")


def listen(profile, recording):
    """The scores, the presses and the efforts of a recording."""
    stream, scores, efforts = open_stream(recording, profile.channels, RAIL_UV), [], []
    decoder = MODE.decoder(stream, profile)
    decoder.switch.responses.push = lambda now, score, _: scores.append((now, score))
    decoder.idleness.push = lambda *step: efforts.append(step)
    gaps = recording.of_kind(events.Gap)
    presses = [c.time for c in run_core(recording, stream, decoder, gaps, lambda _: None)]
    return scores, presses, efforts


def cue(scores, presses, start):
    steps = [(time - start, score) for time, score in scores if 0 < time - start <= 4]
    return Cue(steps, next((t - start for t in presses if 0.5 < t - start <= 4.5), None))


class Loop:
    """The real trials and planner, answered by `answer(is_moving)`, which gives a cue."""

    def __init__(self, profile, answer):
        stream = open_stream(SimpleNamespace(**vars(profile), rate_hz=160), profile.channels, 1e6)
        self.decoder, self.answer, self.now = MODE.decoder(stream, profile), answer, 0.0
        self.trials, self.responses = self.decoder.trials, self.decoder.switch.responses
        self.tasks = self.decoder.switch.tasks

    def trial(self, names, prior, plan, wanted, *options):
        trials, chosen = self.trials, None
        trials.handle(events.Board(self.now, names))
        trials.handle(events.Prior(self.now, tuple(prior)))
        trials.handle(events.Trial(self.now, options))
        decision, prompt_s = trials.loop.decision, self.responses.pace.prompt_s
        for count in itertools.count():
            if chosen or (groups := plan(decision, count)) is None:
                break
            lit = tuple(itertools.compress(names, groups))
            trials.handle(events.Prompt(self.now, lit, duration=events.OPEN))
            for time, score in self.answer(wanted in lit).steps:
                if time <= prompt_s:
                    self.responses.push(self.now + time, score, False)
            chosen = trials.handle(events.End(self.now + prompt_s, events.Prompt))
            self.now += prompt_s + BETWEEN_S
        trials.handle(events.End(self.now, events.Trial))
        return chosen, decision

    def select(self, composer, wanted):
        offered, prior = boards.offers(composer.board, composer.prior(), False)
        plan = partial(boards.next_groups, Planner(composer.board, offered, False), self)
        chosen, decision = self.trial(composer.board.names, prior, plan, wanted)
        return chosen, decision.evidence, 1 - decision.posterior.max()

    def by_rows(self, composer, wanted):
        """Each row in turn until a press, then each of its cells, once."""
        rows = [[cell.name for cell in cells] for cells in composer.board.rows]
        names = next((names for names in rows if self._pressed(wanted in names)), [])
        return next((name for name in names if self._pressed(name == wanted)), None), None, 0

    def _pressed(self, is_moving):
        press_s = self.answer(is_moving).press_s
        self.now += (press_s or 4) + BETWEEN_S
        return press_s is not None


def bits_a_prompt(cues, prompt_s):
    """The information in a prompt's mean score: 1 less the log loss of two fitted Gaussians."""

    def means(some):
        lates = ([score for t, score in each.steps if DELAY_S < t <= prompt_s] for each in some)
        return np.array([np.mean(late) for late in lates if len(late) >= FEWEST_STEPS])

    rest, task = means(cues[False]), means(cues[True])
    slope = 2 * (task.mean() - rest.mean()) / (task.var() + rest.var())
    middle = (task.mean() + rest.mean()) / 2
    losses = [np.logaddexp(0, slope * errors).mean() for errors in (rest - middle, middle - task)]
    return 1 - np.mean(losses) / np.log(2)


@contextlib.contextmanager
def language(overrides):
    """A composer, and a function that has the neural model answer it, if one is named."""
    with tempfile.TemporaryDirectory() as state:
        settings = load_settings(None, [*overrides, f"daemon.state={state}"])
        lend_model(settings)
        composer = open_composer(settings)
        prediction = Prediction(settings, composer, Inline(), ModelProcess)
        with contextlib.closing(prediction):
            prediction.take_up(prediction.folder is not None)
            yield composer, partial(prediction.tick, 0)
            if faults := prediction.advice():
                raise SystemExit(faults[0])


def typing(loop, select, minutes, composer, predict):
    """Right letters a minute, with every mistake deleted; and the counts of the selections."""
    letters, count, texts = 0, Counter(), itertools.cycle(SENTENCES)
    while loop.now < 60 * minutes:
        text = next(texts)
        composer.clear()
        predict()
        while (wanted := composer.route(text)) and loop.now < 60 * minutes:
            chosen, evidence, doubt = select(composer, wanted)
            if chosen:
                count.update(n=1, wrong=chosen != wanted, doubt=doubt)
                composer.select(chosen, evidence)
                predict()
                loop.now += PAUSE_S
        letters += sum(
            1 for _ in itertools.takewhile(bool, map(str.__eq__, composer.line.upper(), text))
        )
    return 60 * letters / loop.now, count


def questions(profile, cues, rng, n=QUESTIONS):
    """What comes of a question: to a person who answers, one at rest, and a stuck signal."""
    found = Counter()
    for case, moves in (("answers", None), ("rest", False), ("stuck", True)):
        for wanted in ["yes", "no"] * (n // 2):
            loop = Loop(profile, lambda lit, m=moves: rng.choice(cues[lit if m is None else m]))
            got, _ = loop.trial(question.NAMES, question.PRIOR, question.plan, wanted, QUESTION)
            found[
                case,
                "unclear" if not got else "right" if got == wanted and moves is None else "wrong",
            ] += 1
    return found


def standby_at(efforts):
    idleness = Idleness(STANDBY_AFTER_S)
    return next((now for now, e in efforts if idleness.push(now, e) or idleness.is_due), None)


def person_row(person, args, writer, bits_a_letter):
    learn, test = ("use", "calibration") if args.swapped else ("calibration", "use")
    profile, rng = calibrate(MODE, recordings(person, learn), RAIL_UV), random.Random(0)
    cues, busy, start = {True: [], False: []}, [], 0
    for recording in recordings(person, test):
        scores, presses, efforts = listen(profile, recording)
        if len(tasks := recording.of_kind(events.Task)) > 1:
            for task in tasks:
                cues[task.name != "rest"].append(cue(scores, presses, task.time))
            busy += [(start + now, effort) for now, effort in efforts]
            start += recording.duration_s
    graded, plain = (Loop(profile, lambda lit: rng.choice(cues[lit])) for _ in range(2))
    speed, count = typing(graded, graded.select, args.minutes, *writer)
    by_rows = typing(plain, plain.by_rows, args.minutes, *writer)[0]
    pace = pace_of(profile.arrays)
    bits, forecast = bits_a_prompt(cues, pace.prompt_s), letters_per_min(pace, PAUSE_S)
    bound = 60 / (pace.prompt_s + BETWEEN_S) * bits / bits_a_letter
    errors = (f"{count[key] / max(1, count['n']):.0%}" for key in ("wrong", "doubt"))
    speeds = (f"{value:.1f}" for value in (bound, speed, forecast, by_rows))
    standby = "yes" if standby_at(busy) else "no"
    row(person.name, f"{bits:.2f}", *speeds, count["n"], *errors, standby)
    return (bits, bound, speed, by_rows), questions(profile, cues, rng) if args.all else Counter()


def at_rest(path):
    """Unbroken EEG of somebody who is doing something else, under the planner's own prompts."""
    profile, recording = sham(path)
    scores, presses, efforts = listen(profile, recording)
    loop = Loop(profile, lambda _: cue(scores, presses, loop.now))
    composer, false = open_composer(SETTINGS), 0
    while loop.now < recording.duration_s:
        false += bool(loop.select(composer, None)[0])
    came = standby_at(efforts)
    row(
        path.stem,
        f"{recording.duration_s / 60:.0f}",
        false,
        f"{came / 60:.0f}" if came else "never",
    )


def main(args):
    overrides = OVERRIDES if args.neural else [*OVERRIDES, PLAIN]
    bits_a_letter = type_sentences(SENTENCES, overrides)[1]
    print(f"The language model needs {bits_a_letter:.2f} bits a character.")
    heading(
        *("Person", "Bits a prompt", "Shannon's bound", "Letters a minute", "Forecast", "By rows"),
        *("Selections", "Wrong", "Claimed", "Keys: standby in use"),
    )
    with language(overrides) as writer:
        found = {
            p.name: person_row(p, args, writer, bits_a_letter) for p in people("switch", "days")
        }
    for kind in ("moved", "imagined", "day"):
        if some := [figures for name, (figures, _) in found.items() if kind in name]:
            print(
                kind, "medians of bits, bound, letters, by rows:", np.median(some, axis=0).round(2)
            )
    if args.all:
        print("Questions:", dict(sum((answers for _, answers in found.values()), Counter())))
        heading("At rest", "Minutes", "False selections", "Keys: minutes to standby")
        for path in people("elsewhere"):
            at_rest(path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("minutes", nargs="?", type=float, default=MINUTES, help="for each person")
    parser.add_argument("--swapped", action="store_true", help="calibrate on the use files")
    parser.add_argument("--neural", action="store_true", help="predict with the neural model")
    parser.add_argument("--typing", dest="all", action="store_false", help="no questions or rest")
    main(parser.parse_args())
