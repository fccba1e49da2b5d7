"""The daemon on a simulated clock, with a simulated person at the speller."""

import contextlib

from appliance.service.stage import fast_stage, stage_settings
from appliance.simulate.speller import typing
from appliance.simulate.story import until
from tests.users import Speller


@contextlib.contextmanager
def speller(folder, *overrides):
    """The stage has the `typist`, and the simulated `amplifier` and `screen`."""
    settings = stage_settings(folder, [*Speller.overrides, *overrides])
    typist = Speller(settings).person
    with fast_stage(folder, settings, typist, lambda _: None, tick_s=0.06) as stage:
        stage.typist, stage.settings = typist, settings
        stage.amplifier, stage.screen = stage.daemon.ports.amplifier, stage.daemon.ports.screen
        stage.wait(0.5)
        yield stage


def type_text(stage, text, limit_s=None):
    stage.play(typing(stage, stage.typist, text, limit_s))


def wait_for(stage, condition, limit_s):
    stage.play(until(stage, condition, limit_s, "the test's condition"))


def choose(stage, *cells):
    for cell in cells:
        before, stage.typist.cell = len(stage.typist.selections), cell
        wait_for(stage, lambda n=before: len(stage.typist.selections) > n, 90)
        assert stage.typist.selections[-1] == (cell, cell)
    stage.typist.cell = None
    stage.wait(0.2)
