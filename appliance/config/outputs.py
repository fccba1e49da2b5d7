"""Settings of the outputs, and which actions each accepts."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal, get_args

from pydantic import Field, field_validator

from appliance.actions import Action, Click, Key, Point, Pulse, Text
from appliance.config.commands import CommandSettings
from appliance.config.section import Section
from appliance.i18n import _
from appliance.keyboard.gidei import gidei_names
from appliance.keyboard.keys import CONTROL_KEYS
from appliance.keyboard.layouts import LayoutName, characters, chord_stroke

Port = Annotated[str, Field(min_length=1)]
Baud = Annotated[int, Field(ge=300, le=1_000_000)]
Pixels = Annotated[int, Field(ge=1, le=32_768)]
RelayJob = Literal["call", "alarm", "healthy"]


class _Output(Section):
    kind: str

    @property
    def title(self) -> str:
        """What the output is, in a caregiver's words."""
        raise NotImplementedError

    @property
    def label(self) -> str:
        """The output's name in messages to a caregiver: its title, and its port if it has one."""
        port = getattr(self, "port", "")
        return _("{device} on {port}", device=self.title, port=port) if port else self.title

    def accepts(self, action: Action) -> bool:
        """Whether this output is for actions of that sort. Text is also subject to `types`."""
        raise NotImplementedError

    def types(self, character: str) -> bool:
        return False

    @property
    def jobs(self) -> frozenset[RelayJob]:
        """The jobs of its relays, other than being pulsed by commands."""
        return frozenset()

    @property
    def carries_commands(self) -> bool:
        return True


class SerialSettings(_Output):
    """Plain UTF-8 text on a serial line."""

    kind: Literal["serial"]
    port: Port
    """The serial port. A name under /dev/serial survives being unplugged."""
    baud: Baud = 9600
    """The speed of the line, which is 8N1 without flow control."""

    @property
    def title(self) -> str:
        return _("serial output")

    def accepts(self, action: Action) -> bool:
        return isinstance(action, Text)

    def types(self, character: str) -> bool:
        return True


class GideiSettings(_Output):
    """Keyboard and mouse through a GIDEI (SerialKeys) receiver."""

    kind: Literal["gidei"]
    port: Port
    """The serial port. A name under /dev/serial survives being unplugged."""
    baud: Literal[300, 600, 1200, 2400, 4800, 9600, 19200] = 300
    """The speed that the receiver is set to."""
    screen_px: tuple[Pixels, Pixels] = (1920, 1080)
    """Width and height of the computer's screen, since GIDEI points in pixels."""

    @property
    def title(self) -> str:
        return _("SerialKeys output")

    def accepts(self, action: Action) -> bool:
        if isinstance(action, Key):
            return gidei_names(action.chord) is not None
        if isinstance(action, Click):
            return action.button != "middle"
        return isinstance(action, Text | Point)

    def types(self, character: str) -> bool:
        return character in CONTROL_KEYS or " " <= character <= "~"


class KeyboardSettings(_Output):
    """What the outputs that appear as a keyboard and a mouse have in common."""

    layout: LayoutName = "us"
    """The keyboard layout that the computer is set to: us, gb, de, fr, es or tr."""
    key_ms: int = Field(default=15, ge=1, le=400)
    """How long each key of a text is down, and then up. Raise it if letters go missing."""

    def accepts(self, action: Action) -> bool:
        if isinstance(action, Key):
            return chord_stroke(self.layout, action.chord) is not None
        return not isinstance(action, Pulse)

    def types(self, character: str) -> bool:
        return character in characters(self.layout)


class GadgetSettings(KeyboardSettings):
    """The box's own USB port as a keyboard and a mouse. Needs `bci install --gadget`."""

    kind: Literal["gadget"]

    @property
    def title(self) -> str:
        return _("USB keyboard")


class Ch9329Settings(KeyboardSettings):
    """A keyboard and a mouse through a CH9329 cable."""

    kind: Literal["ch9329"]
    port: Port
    """The serial port. A name under /dev/serial survives being unplugged."""
    baud: Baud = 9600
    """The speed that the chip is set to."""
    clicks: Literal["relative", "absolute"] = "relative"
    """Which of the chip's two mice clicks. macOS is reported to need absolute."""

    @property
    def title(self) -> str:
        return _("keyboard cable")


class UinputSettings(KeyboardSettings):
    """A keyboard and a mouse for software on the box itself."""

    kind: Literal["uinput"]

    @property
    def title(self) -> str:
        return _("virtual keyboard")


class RelaySettings(_Output):
    """What relay boards have in common."""

    relays: tuple[int | RelayJob, ...] = Field(default=(1,), min_length=1, max_length=8)
    """The job of each relay, in the board's order: a number that commands pulse it by; "call",
    closed during a call for help; "alarm", closed during an alarm or a call; or "healthy", closed
    while the daemon runs with no alarm."""

    @field_validator("relays", mode="before")
    @classmethod
    def _jobs(cls, jobs: Any) -> Any:
        for job in jobs if isinstance(jobs, list | tuple) else ():
            if job not in get_args(RelayJob) and not (type(job) is int and 1 <= job <= 99):
                raise ValueError(
                    'each relay needs a number from 1 to 99, "alarm", "healthy" or "call", '
                    f"not {job!r}"
                )
        return jobs

    def accepts(self, action: Action) -> bool:
        return isinstance(action, Pulse) and action.channel in self.relays

    @property
    def jobs(self) -> frozenset[RelayJob]:
        return frozenset(job for job in self.relays if isinstance(job, str))

    @property
    def carries_commands(self) -> bool:
        return any(isinstance(job, int) for job in self.relays)

    @property
    def _role(self) -> str:
        if "call" in self.jobs:
            return _("call relay")
        return _("alarm relay") if self.jobs else _("switch relay")


class LcusSettings(RelaySettings):
    """An LCUS relay board, which appears as a serial port."""

    kind: Literal["lcus"]
    port: Port
    """The serial port. These boards all look alike, so use a name under /dev/serial/by-path."""

    @property
    def title(self) -> str:
        return self._role


class UsbRelaySettings(RelaySettings):
    """A USBRelay board (USB id 16c0:05df)."""

    kind: Literal["usbrelay"]
    serial: str = Field(default="", pattern=r"^[ -~]{0,5}$")
    """The board's five-character name, if more than one is plugged in. `bci doctor` shows it."""

    @property
    def title(self) -> str:
        return _("USB {relay} {serial}", relay=self._role, serial=self.serial).strip()


OutputSettings = Annotated[
    SerialSettings
    | GideiSettings
    | GadgetSettings
    | Ch9329Settings
    | UinputSettings
    | LcusSettings
    | UsbRelaySettings,
    Field(discriminator="kind"),
]


def untypeable(outputs: Iterable[OutputSettings], texts: Iterable[str]) -> list[str]:
    """A sentence for each output that takes text but lacks characters of these texts."""
    wanted = dict.fromkeys("".join(texts))
    sentences = []
    for output in outputs:
        missing = [_shown(character) for character in wanted if not output.types(character)]
        if missing and output.accepts(Text("")):
            sentences.append(_cannot_type(output, ", ".join(missing)))
    return sentences


def _cannot_type(output: OutputSettings, missing: str) -> str:
    if isinstance(output, KeyboardSettings):
        return _(
            'The {device} cannot type {characters} with the layout "{layout}".',
            device=output.label,
            characters=missing,
            layout=output.layout,
        )
    return _("The {device} cannot type {characters}.", device=output.label, characters=missing)


def undeliverable(
    outputs: Sequence[OutputSettings], commands: Mapping[str, CommandSettings]
) -> list[str]:
    """A sentence for each command that none of the outputs could carry out, if there are any."""
    return [
        _(
            'No output can carry out "commands.{name}": {why}.',
            name=name,
            why=_needed(command.action),
        )
        for name, command in commands.items()
        if outputs and not any(output.accepts(command.action) for output in outputs)
    ]


def _needed(action: Action) -> str:
    if isinstance(action, Pulse):
        return _("it needs a relay board with {relay} in its relays", relay=action.channel)
    if isinstance(action, Key):
        return _('it needs a keyboard whose layout has the keys "{keys}"', keys=action.chord)
    return _("it needs a mouse") if isinstance(action, Click) else _("it needs an output for text")


def _shown(character: str) -> str:
    return f'"{character}"' if character.isprintable() else f"U+{ord(character):04X}"
