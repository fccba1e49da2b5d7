"""A simulated person who scans, and the demo: a calibration, a message and a call for help."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from appliance.config import Settings
from appliance.effects import HELP
from appliance.errors import ApplianceError
from appliance.simulate.motor_user import MotorUser
from appliance.simulate.story import Rig, Script, Story, cap_of, first_calibration, until
from appliance.store.language import open_composer

_TEXT = "I NEED WATER"
_S_A_LETTER = 120


class ScanningUser(MotorUser):
    """Does a group's task whenever it holds the cell that `want` picks from the scene."""

    def __init__(self, settings: Settings, seed: int) -> None:
        super().__init__(*cap_of(settings), settings.switch.tasks, seed)
        self.want: Callable[[Mapping[str, Any]], str | None] = lambda _: None

    def cued(self, scene: Mapping[str, Any]) -> str | None:
        if scene["kind"] != "scanning":
            return super().cued(scene)
        names = [cell["name"] for row in scene["rows"] for cell in row]
        groups = dict(zip(names, scene["groups"], strict=True)) if scene["lit"] else {}
        group = groups.get(self.want(scene)) if groups else 0
        return scene["tasks"][group - 1] if group else None


def next_cell(scene: Mapping[str, Any], text: str) -> str | None:
    """What someone who wants the line to be `text` would pick, going by the screen alone."""
    line, cells = scene["line"] or "", [cell for row in scene["rows"] for cell in row]
    names = {cell["name"] for cell in cells}
    if line.upper().rstrip() == text:
        return None
    if "A" not in names:
        return "BACK"
    if not text.startswith(line := line.upper()):
        return "DEL"
    word = text[line.rfind(" ") + 1 :].split(" ")[0]
    offers = (cell["name"] for cell in cells if (cell["kind"], cell["label"]) == ("word", word))
    return next(offers, text[len(line)].replace(" ", "_"))


def scanning_story(settings: Settings, text: str | None, seed: int) -> Story:
    if settings.switch.contact.kind != "none":
        raise ApplianceError("The demo has a simulated brain, but no physical switch.")
    text, person = " ".join((text or _TEXT).upper().split()), ScanningUser(settings, seed)
    if unknown := set(text) - {" ", *open_composer(settings).home.names}:
        raise ApplianceError(f"The first board has no {', '.join(map(repr, sorted(unknown)))}.")
    return Story(person, partial(_script, person, text))


def spell(rig: Rig, person: ScanningUser, text: str) -> Script:
    def is_done() -> bool:
        return bool((person.view["scene"].get("line") or "").upper().rstrip() == text)

    person.want = partial(next_cell, text=text)
    yield from until(rig, is_done, _S_A_LETTER * len(text), "the message")


def _script(person: ScanningUser, text: str, rig: Rig) -> Script:
    yield from first_calibration(rig, "Calibrating: the person follows the cues.")
    rig.say("Scanning: the person moves whenever their cell is lit.")
    began = rig.now
    yield from spell(rig, person, text)
    rig.say(f"Typed {len(text)} characters in {rig.now - began:.0f} s.")
    person.want = lambda _: HELP
    yield from until(rig, lambda: rig.status()["calling"], 300, "the call for help")
    person.want = lambda _: None
    rig.say("Calling for help.")
    rig.act("answer")
