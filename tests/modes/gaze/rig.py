"""The daemon on a simulated clock, with a simulated person at the gaze mode."""

import contextlib

from appliance.simulate import gaze
from appliance.simulate.looker import LINE
from appliance.store.language import open_composer
from tests.users import Gazer, in_use

OVERRIDES = Gazer.overrides


@contextlib.contextmanager
def gazing(folder, *overrides):
    """The stage has the `person`, and the simulated `amplifier` and `tracker`."""
    with in_use("gaze", folder, "speller.language=none", *overrides) as stage:
        stage.person, stage.memory = stage.user.person, open_composer(stage.settings)
        stage.amplifier, stage.tracker = stage.ports.amplifier, stage.ports.tracker
        yield stage


def look(stage, where, seconds):
    """At a key, by name; at a place; or with None at nothing, with the eyes shut."""
    person = stage.person
    person.look(person.place_of(where) if isinstance(where, str) else where, stage.now)
    stage.wait(seconds)


def attempt(stage, where, seconds=3):
    look(stage, where, 1)
    stage.person.mover.effort(stage.person.task, stage.now)
    stage.wait(seconds)
    stage.person.mover.effort(None, stage.now)
    stage.wait(0.5)
    look(stage, where and LINE, 2.5)


def type_text(stage, text):
    stage.play(gaze.typing(stage, stage.person, stage.memory, text, []))


def go_round(stage, clockwise):
    stage.play(gaze.go_round(stage, stage.person, clockwise))
