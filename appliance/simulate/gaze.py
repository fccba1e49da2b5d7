"""The gaze mode's demo: a calibration, a sentence, a rest on a key, standby, and a call."""

from collections.abc import Callable

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.inputs.eyes.corners import CORNERS, ROUND
from appliance.language.composer import Composer
from appliance.simulate.gaze_user import LINE, GazeUser
from appliance.simulate.speller import as_typed
from appliance.simulate.story import Rig, Script, Story, cap_of, first_calibration, wait
from appliance.store.language import open_composer

OVERRIDES = (
    'amplifier.electrodes=["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"]',
    "tracker.kind=iscan",
    "tracker.port=emulated",
    "gaze.task=right-hand",
    "gaze.repeats=10",
)
SENTENCE = "HELLO I WOULD LIKE SOME TEA"
_SEEKING_S = 0.6
_TRY_S = 5.0
_PAUSE_S = 2.0
_STARE_S = 20


def gaze_person(settings: Settings, seed: int) -> GazeUser:
    return GazeUser(*cap_of(settings), settings.gaze.task, seed)


def click(rig: Rig, person: GazeUser, place: complex, done: Callable[[], object]) -> Script:
    """One try, kept up until it is `done`."""
    person.look(place, rig.now)
    yield from wait(rig, _SEEKING_S)
    person.motor.effort(person.task, rig.now)
    give_up = rig.now + _TRY_S
    while rig.now < give_up and not done():
        yield
    person.motor.effort(None, rig.now)


def typing(rig: Rig, person: GazeUser, memory: Composer, text: str, log: list[str]) -> Script:
    """`memory` follows what the person sees being chosen, and so does `log`."""
    give_up, lit = rig.now + 120 + 60 * len(text), person.scene.get("chosen")

    def watch() -> bool:
        nonlocal lit
        before, lit = lit, person.scene.get("chosen")
        if lit and lit != before:
            memory.select(lit)
            log.append(lit)
        return bool(lit)

    while cell := memory.route(text):
        if rig.now > give_up:
            raise ApplianceError(f"Gave up waiting for the text. {rig.status()['summary']}")
        if "keys" in person.scene:
            yield from click(rig, person, person.place_of(cell), watch)
        person.look(LINE, rig.now)
        for _ in wait(rig, _PAUSE_S):
            watch()
            yield


def go_round(rig: Rig, person: GazeUser, clockwise: bool) -> Script:
    for k in range(ROUND):
        corner = CORNERS[(k if clockwise else -k) % len(CORNERS)]
        person.look(0.05 + 0.05j + 0.9 * corner, rig.now)
        yield from wait(rig, 1)
    person.look(0.5 + 0.06j, rig.now)
    yield from wait(rig, 1.5)


def gaze_story(settings: Settings, text: str | None, seed: int) -> Story:
    if settings.gaze.use != "keyboard":
        raise ApplianceError('The demo types on the keyboard, so it needs gaze.use = "keyboard".')
    person = gaze_person(settings, seed)
    text = as_typed(SENTENCE if text is None else text, settings)
    memory = open_composer(settings, lambda _: None)

    def script(rig: Rig) -> Script:
        yield from first_calibration(
            rig, "Calibrating: the person follows the dots, and then the cues."
        )
        rig.say(f"Typing {text}")
        began, chosen = rig.now, list[str]()
        yield from typing(rig, person, memory, text, chosen)
        speed = 60 * len(text) / max(rig.now - began, 1)
        rig.say(f"Clicked {' '.join(chosen)}: {speed:.0f} letters a minute.")
        yield from _stare(rig, person)
        yield from go_round(rig, person, clockwise=True)
        rig.say(f"A look round the corners, clockwise. {rig.status()['summary']}")
        yield from go_round(rig, person, clockwise=False)
        rig.say(
            f"And the other way. Calling for help: {'yes' if rig.status()['calling'] else 'no'}."
        )
        rig.act("answer")

    return Story(person, script)


def _stare(rig: Rig, person: GazeUser) -> Script:
    """At a key that types nothing, so that a false click would show but leave the text alone."""
    if not any(key["name"] == "SPEAK" for key in person.scene["keys"]):
        return
    person.look(person.place_of("SPEAK"), rig.now)
    clicks, was_lit = 0, True
    for _ in wait(rig, _STARE_S):
        clicks += bool(person.scene.get("chosen")) and not was_lit
        was_lit = bool(person.scene.get("chosen"))
        yield
    rig.say(f"Clicks while only looking at a key for {_STARE_S} s: {clicks}.")
