"""Settings of the switch mode."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from appliance.config.button import ButtonSettings, _require_device
from appliance.config.section import Section
from appliance.effects import HELP, RECALIBRATE, SLEEP, WAKE

REST = "rest"
MAX_TASKS = 3
RESERVED = (REST, HELP, RECALIBRATE, SLEEP, WAKE)

Task = Annotated[str, Field(pattern=r"^[\w-]{1,24}$")]


class ContactSettings(Section):
    """The person's own physical switch. With one, no amplifier and no calibration are needed."""

    kind: Literal["none", "gpio", "evdev", "serial"] = "none"
    """How it is wired, as for the caregiver's button. It has to be a contact of its own."""
    device: str = ""
    """The input device (evdev), the serial port, or the GPIO chip if `line` is a number."""
    line: str | int = "GPIO22"
    """For gpio: the line's name or number. The switch joins it to ground."""
    key: str = Field(default="", pattern=r"^((KEY|BTN)_[A-Z0-9_]+)?$")
    """For evdev: the one key that counts, such as KEY_SPACE or BTN_LEFT. Empty means any."""

    @property
    def wiring(self) -> ButtonSettings:
        return ButtonSettings(kind=self.kind, device=self.device, line=self.line, key=self.key)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _require_device(self.kind, self.device, self.line)
        return self


class SwitchSettings(Section):
    """One to three mental tasks, or a physical switch: to press keys, or to scan the boards."""

    use: Literal["keys", "boards"] = "keys"
    """`keys` presses a key for another program; `boards` scans the box's own boards."""
    prompts: Literal["shown", "spoken"] = "shown"
    """How scanning names its groups. `spoken` needs no screen, and still lights one if it is on."""
    prompt_s: float = Field(default=0, ge=0, le=20)
    """How long a prompt lasts. With 0 it suits the person: by their calibration, or by how soon
    they press a physical switch."""
    confidence: float = Field(default=0.86, ge=0.6, le=0.9999)
    """How sure scanning must be of a cell to select it. Higher is slower, with fewer errors."""
    pause_s: float = Field(default=2.0, ge=0.5, le=15)
    """The rest after scanning selects, in which to read the new words and find the next cell."""
    standby_after_s: float = Field(default=0, ge=0, le=86_400)
    """Enter standby after so long with no sign of use. With 0, only the person does."""
    tasks: tuple[Task, ...] = Field(default=("move",), min_length=1, max_length=MAX_TASKS)
    """What a guided calibration asks for, one word each, such as ["left-hand", "feet"].
    [commands.NAME] says what each does."""
    repeats: int = Field(default=24, ge=6, le=100)
    """How often a guided calibration asks for each task. One time takes about 9 seconds."""
    false_per_min: float = Field(default=2.5, ge=0.01, le=10)
    """False presses to allow in a minute of long rest; busy use has about half as many. Fewer
    also means more misses. The box says so if it counts more, in a calibration or in standby."""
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
    contact: ContactSettings = ContactSettings()

    def stretched_pause_s(self, stretch: float) -> float:
        """The pause at the person's own speed, and never shorter than it could be set."""
        return max(stretch * self.pause_s, 0.5)

    @field_validator("prompt_s")
    @classmethod
    def _long_enough(cls, prompt_s: float) -> float:
        if 0 < prompt_s < 0.5:
            raise ValueError("nobody can answer in under 0.5 s; 0 lets the box choose")
        return prompt_s

    @field_validator("tasks")
    @classmethod
    def _distinct(cls, tasks: tuple[str, ...]) -> tuple[str, ...]:
        for task in tasks:
            if task in RESERVED:
                raise ValueError(f'"{task}" has a meaning of its own; call the task something else')
            if tasks.count(task) > 1:
                raise ValueError(f'"{task}" is named twice')
        return tasks
