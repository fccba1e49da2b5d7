"""Settings of the brain switch."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from appliance.config.section import Section
from appliance.effects import HELP, RECALIBRATE, SLEEP, WAKE

REST = "rest"
MAX_TASKS = 3
RESERVED = (REST, HELP, RECALIBRATE, SLEEP, WAKE)

Task = Annotated[str, Field(pattern=r"^[\w-]{1,24}$")]


class SwitchSettings(Section):
    """One to three mental tasks, each of which presses a key at any moment."""

    tasks: tuple[Task, ...] = Field(default=("move",), min_length=1, max_length=MAX_TASKS)
    """What a guided calibration asks for, one word each, such as ["left-hand", "feet"].
    [commands.NAME] says what each does."""
    repeats: int = Field(default=24, ge=6, le=100)
    """How often a guided calibration asks for each task. One time takes about 9 seconds."""
    false_per_min: float = Field(default=2.5, ge=0.01, le=10)
    """False presses to allow in a minute of long rest; busy use has about half as many. Fewer
    also means more misses."""
    refractory_s: float = Field(default=1.0, ge=0, le=30)
    """The least time between two presses."""
    long_hold_s: float = Field(default=7.0, ge=5, le=20)
    """A task kept up this long is a long hold. Two in a row enter or leave standby, and three
    call for help."""
    method: Literal["tangent", "tsui", "buttfield", "yilmaz"] = "tangent"
    """The default, or a paper's method. Calibrate again after choosing a paper's."""
    adapt: bool = True
    """Let the method tune itself after the calibration."""
    descent: Literal["meta", "gradient"] = "meta"
    """How the buttfield method learns: stochastic meta-descent, or plain gradient descent."""
    classifier: Literal["lda", "svm"] = "lda"
    """The classifier of the yilmaz method. It takes effect at the next calibration."""
    training_set: Literal["growing", "sliding"] = "growing"
    """Whether the yilmaz method keeps old examples, or drops one for each that it adds."""

    @field_validator("tasks")
    @classmethod
    def _distinct(cls, tasks: tuple[str, ...]) -> tuple[str, ...]:
        for task in tasks:
            if task in RESERVED:
                raise ValueError(f'"{task}" has a meaning of its own; call the task something else')
            if tasks.count(task) > 1:
                raise ValueError(f'"{task}" is named twice')
        return tasks
