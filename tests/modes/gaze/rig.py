"""The daemon on a simulated clock, with a simulated person at the gaze mode."""

import contextlib

from appliance.service.stage import fast_stage, stage_settings
from appliance.simulate import gaze
from appliance.simulate.looker import LINE
from appliance.store.language import open_composer

OVERRIDES = ["mode=gaze", *gaze.OVERRIDES, "gaze.repeats=8"]


@contextlib.contextmanager
def gazing(folder, *overrides):
    """The stage has the `person`, and the simulated `amplifier` and `tracker`."""
    settings = stage_settings(folder, [*OVERRIDES, "speller.language=none", *overrides])
    person = gaze.gaze_person(settings, seed=0)
    with fast_stage(folder, settings, person, lambda _: None, tick_s=0.1) as stage:
        stage.person, stage.memory = person, open_composer(settings)
        stage.amplifier, stage.tracker = stage.daemon.ports.amplifier, stage.daemon.ports.tracker
        stage.wait(4)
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
