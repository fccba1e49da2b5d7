"""The switch's demo: a calibration, the game, some key presses, standby, and a call for help."""

from collections.abc import Callable
from functools import partial

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.simulate.mover import Mover
from appliance.simulate.story import Script, Stage, Story, calibration, cap_of, until, wait

OVERRIDES = (
    'amplifier.electrodes=["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"]',
    'switch.tasks=["left-hand", "right-hand"]',
    "switch.repeats=10",
    'commands={right-hand={text="R"}, left-hand={text="L"}}',
)
_TRY_S = 5.0
_PAUSE_S = 5.0


def switch_person(settings: Settings, seed: int) -> Mover:
    return Mover(*cap_of(settings), settings.switch.tasks, seed)


def switch_story(settings: Settings, text: str | None, seed: int) -> Story:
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


def play_game(stage: Stage, person: Mover) -> Script:
    def is_on() -> bool:
        return bool(person.view["scene"]["kind"] == "steering")

    stage.act("train")
    yield from until(stage, is_on, 10, "the game")
    yield from until(stage, lambda: not is_on(), 400, "the end of the game")


def press(stage: Stage, person: Mover, task: str) -> Script:
    """One try, kept up until the screen shows a press."""
    person.effort(task, stage.now)
    give_up = stage.now + _TRY_S
    while stage.now < give_up and not person.view["scene"].get("pressed"):
        yield
    person.effort(None, stage.now)
    yield from wait(stage, _PAUSE_S)


def hold_long(stage: Stage, person: Mover, task: str, least_s: float) -> Script:
    """With no help from the screen."""
    person.effort(task, stage.now)
    yield from wait(stage, least_s + 3)
    person.effort(None, stage.now)
    yield from wait(stage, least_s + 3)


def _script(person: Mover, tasks: list[str], long_hold_s: float, stage: Stage) -> Script:
    def hold_until(done: Callable[[], object], what: str) -> Script:
        for tries in range(1, 9):
            yield from hold_long(stage, person, tasks[0], long_hold_s)
            if done():
                stage.say(f"{what} after {tries} long hold{'s' * (tries > 1)}.")
                return
        stage.say(f"Eight long holds, and not yet: {what.lower()}.")

    stage.say("Calibrating: the person follows the cues.")
    yield from calibration(stage)
    stage.say("The training game: each task steers one way.")
    yield from play_game(stage, person)
    stage.say(" ".join(stage.status()["notices"]))
    yield from wait(stage, _PAUSE_S)
    stage.say(f"Pressing keys, at the person's own pace: {', '.join(tasks)}.")
    for task in tasks:
        before = stage.typed
        for _ in range(3):
            if stage.typed == before:
                yield from press(stage, person, task)
    stage.say("Long holds, each of which begins as a press.")
    yield from hold_until(lambda: "standby" in stage.holds, "In standby")
    yield from hold_until(lambda: stage.status()["calling"], "Calling for help")
    stage.act("answer")
