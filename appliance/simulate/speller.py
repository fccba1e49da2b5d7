"""A simulated person at the speller, and the story of its demo."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from appliance.adapt.p300.evidence import neighbours
from appliance.arrays import Matrix, Vector
from appliance.config import Settings
from appliance.effects import WAKE
from appliance.errors import ApplianceError
from appliance.language.composer import SHOWN
from appliance.simulate.brain import Brain
from appliance.simulate.story import (
    Person,
    Rig,
    Script,
    Story,
    cap_of,
    first_calibration,
    until,
    wait,
)
from appliance.store.language import open_composer

SENTENCE = "HELLO I WOULD LIKE SOME TEA"
_NEIGHBOUR_SHARE = 0.15
_IDLE_S = 30


class Typist(Person):
    """Reads the page, and attends to the cell that gets them nearest to their `text`.

    They know the boards by heart: a composer of their own follows what they see being chosen.
    The words on offer they read off the page.
    """

    def __init__(self, settings: Settings, seed: int = 0) -> None:
        self.brain = Brain(*cap_of(settings), np.random.default_rng(seed))
        self.text: str | None = None
        """What they want the line to be; None while they are idle."""
        self.cell: str | None = None
        """A cell to attend to instead."""
        self.line = ""
        self.selections: list[tuple[str | None, str]] = []
        """What they meant, and what they got."""
        self.memory = open_composer(settings, lambda _: None)
        self._scene: Mapping[str, Any] = {}
        self._cells: list[Mapping[str, str]] = []
        self._near = np.zeros((0, 0), "f4")
        self.meant: str | None = None

    @property
    def done(self) -> bool:
        return self.text is not None and self.line == self.text[-SHOWN:]

    def see(self, view: Mapping[str, Any], time: float) -> None:
        scene, before = view["scene"], self._scene
        if scene["kind"] != "speller":
            return
        self._scene = scene
        if scene["rows"] != before.get("rows"):
            self._cells = [cell for row in scene["rows"] for cell in row]
            self._near = neighbours([len(row) for row in scene["rows"]])
        if scene["chosen"] and scene["chosen"] != before.get("chosen"):
            self.selections.append((self.meant, scene["chosen"]))
            self.memory.select(scene["chosen"])
            self.line = self.memory.line
        if scene["trial"] and scene["trial"] != before.get("trial"):
            if offers := [cell["label"] for cell in self._cells if cell["kind"] == "word"]:
                self.memory.assume_offers(offers)
            self.meant = self._intention()

    def notice(self, cue: Mapping[str, Any], time: float) -> None:
        names = [cell["name"] for cell in self._cells]
        target = names.index(self.meant) if self.meant in names else None
        if "cells" in cue:
            lit = [i for i in cue["cells"] if i < len(names)]
            beside = target is not None and self._near[target, lit].any()
            self.brain.flash(time, 1 if target in lit else _NEIGHBOUR_SHARE * beside)
        elif "show" in cue and target is not None and cue["show"] != self._cells[target]["label"]:
            self.brain.wrong_letter(time)

    def eeg(self, times: Vector) -> Matrix:
        return self.brain.eeg(times)

    def _intention(self) -> str | None:
        if self._scene["progress"] is not None:
            return self._scene["marked"]
        if self.cell or self.text is None:
            return self.cell
        return WAKE if self._scene["quiet"] else self.memory.route(self.text) or None


def typing(rig: Rig, typist: Typist, text: str, limit_s: float | None = None) -> Script:
    typist.text = text
    limit_s = limit_s or 120 + 60 * len(text)
    yield from until(rig, lambda: typist.done, limit_s, "the text")
    typist.text = None
    yield from wait(rig, 0.5)


def speller_story(settings: Settings, text: str | None, seed: int) -> Story:
    typist = Typist(settings, seed)
    text = as_typed(SENTENCE if text is None else text, settings)

    def script(rig: Rig) -> Script:
        yield from first_calibration(
            rig, "A simulated person is calibrating. This takes under three minutes."
        )
        rig.say(f"Typing {text}")
        began = rig.now
        yield from typing(rig, typist, text)
        right, minutes = sum(a == b for a, b in typist.selections), (rig.now - began) / 60
        rig.say(
            f"Chose {' '.join(got for _, got in typist.selections)}: {right} of "
            f"{len(typist.selections)} as meant, {len(text) / minutes:.0f} letters a minute."
        )
        rig.say(f"Now looking elsewhere for {_IDLE_S} s, while the board flashes on.")
        before = len(typist.selections)
        yield from wait(rig, _IDLE_S)
        rig.say(f"Selections made meanwhile: {len(typist.selections) - before}.")

    return Story(typist, script)


def as_typed(text: str, settings: Settings) -> str:
    """The line that the boards make of `text`. Raises ApplianceError if they cannot type it."""
    composer = open_composer(settings, lambda _: None)
    for _ in range(10 * len(text) + 10):
        if not (cell := composer.route(text)):
            return composer.line
        composer.select(cell)
    raise ApplianceError(f'The boards cannot type "{text}".')
