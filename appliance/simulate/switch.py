"""The switch's demo: a calibration, the game, some key presses, standby, and a call for help."""

from collections.abc import Callable
from functools import partial

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.simulate.motor_user import MotorUser
from appliance.simulate.scanning import scanning_story
from appliance.simulate.story import Rig, Script, Story, cap_of, first_calibration, until, wait

OVERRIDES = (
    'amplifier.electrodes=["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"]',
    'switch.tasks=["left-hand", "right-hand"]',
    "switch.repeats=10",
    'commands={right-hand={text="R"}, left-hand={text="L"}}',
)
_TRY_S = 5.0
_PAUSE_S = 5.0


def switch_person(settings: Settings, seed: int) -> MotorUser:
    return MotorUser(*cap_of(settings), settings.switch.tasks, seed)


def switch_story(settings: Settings, text: str | None, seed: int) -> Story:
    if settings.switch.use == "boards":
        return scanning_story(settings, text, seed)
    keys = {
        command.text: task
        for task in settings.switch.tasks
        if (command := settings.commands.get(task)) and command.text
    }
    if unknown := set(text or "") - set(keys):
        raise ApplianceError(
            f"The switch cannot type {', '.join(map(repr, sorted(unknown)))}. "
            f"Its keys are: {', '.join(keys) or 'none that type text'}."
        )
    tasks = [keys[key] for key in text] if text else [*settings.switch.tasks] * 3
    person = switch_person(settings, seed)
    return Story(person, partial(_script, person, tasks, settings.switch.long_hold_s))


def play_game(rig: Rig, person: MotorUser) -> Script:
    def is_on() -> bool:
        return bool(person.view["scene"]["kind"] == "steering")

    rig.act("train")
    yield from until(rig, is_on, 10, "the game")
    yield from until(rig, lambda: not is_on(), 400, "the end of the game")


def press(rig: Rig, person: MotorUser, task: str) -> Script:
    """One try, kept up until the screen shows a press."""
    person.effort(task, rig.now)
    give_up = rig.now + _TRY_S
    while rig.now < give_up and not person.view["scene"].get("pressed"):
        yield
    person.effort(None, rig.now)
    yield from wait(rig, _PAUSE_S)


def press_long(rig: Rig, person: MotorUser, task: str, least_s: float) -> Script:
    """With no help from the screen."""
    person.effort(task, rig.now)
    yield from wait(rig, least_s + 3)
    person.effort(None, rig.now)
    yield from wait(rig, least_s + 3)


def _script(person: MotorUser, tasks: list[str], long_hold_s: float, rig: Rig) -> Script:
    def press_until(done: Callable[[], object], what: str) -> Script:
        for tries in range(1, 9):
            yield from press_long(rig, person, tasks[0], long_hold_s)
            if done():
                rig.say(f"{what} after {tries} long hold{'s' * (tries > 1)}.")
                return
        rig.say(f"Eight long holds, and not yet: {what.lower()}.")

    yield from first_calibration(rig, "Calibrating: the person follows the cues.")
    rig.say("The training game: each task steers one way.")
    yield from play_game(rig, person)
    rig.say(" ".join(rig.status()["notices"]))
    yield from wait(rig, _PAUSE_S)
    rig.say(f"Pressing keys, at the person's own pace: {', '.join(tasks)}.")
    for task in tasks:
        before = rig.typed
        for _ in range(3):
            if rig.typed == before:
                yield from press(rig, person, task)
    rig.say("Long holds, each of which begins as a press.")
    yield from press_until(lambda: "standby" in rig.holds, "In standby")
    yield from press_until(lambda: rig.status()["calling"], "Calling for help")
    rig.act("answer")
