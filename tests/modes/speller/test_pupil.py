from dataclasses import dataclass, field, replace

import numpy as np

from appliance.modes.speller.pupil import Pupil
from appliance.store.language import open_predictor
from tests.epochs import Subject

NAMES = (*"ABCDEFGHIJKLMNOPQRSTUVWXYZ_", "DEL")


@dataclass
class Notebook:
    lessons: list = field(default_factory=list)
    settled: bool = True
    separation: float = 2.0

    def learn(self, lesson):
        self.lessons.append(lesson)
        return self


def select(pupil, *names):
    trial = Subject().trial(0, 1)
    for serial, name in enumerate(names, 1):
        pupil.selected(name, NAMES, serial, 8.0 * (np.array(NAMES) == name))
        for refit in pupil.finished(replace(trial, chosen=0, serial=serial), nearly=False):
            refit.adopt(refit.run())
            assert not refit.error


def test_a_deletion_withdraws_the_label_of_what_it_deleted():
    pupil = Pupil(notebook := Notebook(), lambda: None)
    select(pupil, "A", "B", "C", "DEL", "DEL")
    assert [lesson.withdrawn for lesson in notebook.lessons] == [(), (), (), (3,), (2,)]
    assert pupil.line == "A"


def test_later_letters_revise_the_prior_of_an_earlier_one():
    english = open_predictor("en", None)
    pupil = Pupil(notebook := Notebook(), lambda: english)
    select(pupil, "Q", "X", "I", "C", "K")
    assert NAMES[dict(notebook.lessons[-1].priors)[2].argmax()] == "U"


def test_it_asks_for_a_calibration_when_much_is_deleted_or_the_signal_fades():
    pupil = Pupil(Notebook(), lambda: None)
    select(pupil, *["A", "B", "C", "DEL"] * 5)
    assert not pupil.advice
    select(pupil, *["A", "DEL"] * 8)
    assert "recalibrate" in pupil.advice
    assert "recalibrate" in Pupil(Notebook(separation=0.6), lambda: None).advice
