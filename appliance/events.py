"""Events: all that goes into the core besides samples. Each is one annotation of a recording.

An annotation is the event's `kind` and then its `words`. One with a duration gets an `End`.
"""

import itertools
import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, ClassVar, dataclass_transform

OPEN = math.inf
"""The duration of an event whose `End` is still to come."""
TIME_DIGITS = 6
Words = tuple[str, ...]

_KINDS: dict[str, type["Event"]] = {}


@dataclass_transform(frozen_default=True)
class _Declared:
    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str = "") -> None:
        dataclass(frozen=True)(cls).kind = kind
        if kind:
            _KINDS[kind] = cls  # type: ignore[assignment]


class Event(_Declared):
    """A subclass has at most one field more: a word or `Words`, unless it converts its own."""

    time: float
    _: KW_ONLY
    duration: float | None = None

    @property
    def words(self) -> Words:
        value = [*vars(self).values(), ()][2]  # after the time and the duration
        return (value,) if isinstance(value, str) else tuple(map(str, value))

    @classmethod
    def value_of(cls, words: Words) -> Any:
        return words if fields(cls)[-1].type is Words else "".join(words[:1])

    @property
    def text(self) -> str:
        return " ".join([self.kind, *self.words]).strip()

    @property
    def is_answer(self) -> bool:
        return (self.of if isinstance(self, End) else type(self)) in ANSWERS


def parse(time: float, text: str, duration: float | None = None) -> Event:
    """The event of an annotation, whose kind may be in any letter case."""
    first, *words = text.split() or [""]
    if not (kind := _KINDS.get(first.lower())):
        return Unknown(time, (first, *words), duration=duration)
    value = [kind.value_of(tuple(words))] * (len(fields(kind)) > 2)
    return kind(time, *value, duration=duration)


class Unknown(Event):
    """An annotation of another program's, which every listener ignores."""

    content: Words


class End(Event):
    """The end of the last event of a kind. A recording gives it as that event's duration."""

    of: type[Event]

    @property
    def words(self) -> Words:
        return ()


class Live(Event, kind="live"):
    """The first event of the daemon's own recordings."""

    mode: str


class Gap(Event, kind="gap"):
    """A break in the signal."""


class Holds(Event, kind="hold"):
    """The reasons, outside the signal, for which the gate is closed from here on."""

    reasons: Words


class Standby(Event, kind="standby"):
    """Standby begins."""


class Wake(Event, kind="wake"):
    """Standby ends."""


class Suspend(Event, kind="suspend"):
    """From the core: the signal is no longer taken as the person's will."""


class Resume(Event, kind="resume"):
    """From the core: it is again."""


class RefitReady(Event, kind="refit"):
    """The oldest refit that is under way is adopted here."""


class Dropped(Event, kind="dropped"):
    """The host's text may no longer be what the box typed."""


class Selected(Event, kind="command"):
    value: str


class Typed(Event, kind="typed"):
    encoded: str
    """The characters that were sent, percent-encoded."""


class Board(Event, kind="board"):
    names: Words


class Rows(Event, kind="rows"):
    lengths: tuple[int, ...]

    @classmethod
    def value_of(cls, words: Words) -> tuple[int, ...]:
        return tuple(int(word) for word in words if word.isdecimal() and int(word))


class Prior(Event, kind="prior"):
    """The probability of each cell in the next trial, to the two digits that a recording keeps."""

    probabilities: tuple[float, ...]

    @classmethod
    def rounded(cls, time: float, probabilities: Iterable[float]) -> "Prior":
        """The event as a replay would read it back, so that the two decide alike."""
        return cls(time, cls.value_of(cls(time, tuple(probabilities)).words))

    @property
    def words(self) -> Words:
        return tuple(f"{p:.1e}" for p in self.probabilities)

    @classmethod
    def value_of(cls, words: Words) -> tuple[float, ...]:
        return _numbers(words)


class Trial(Event, kind="trial"):
    """One chance to select. With the option `checked`, the choice is shown before it is sent."""

    options: Words = ()


class Flash(Event, kind="flash"):
    lit: Words


class Scanning(Event, kind="scanning"):
    """From here on the switch selects on boards, and its presses are no commands."""


class Prompt(Event, kind="prompt"):
    """These cells were lit or named, and the person was to move if theirs was one."""

    lit: Words


class Groups(Event, kind="groups"):
    """For each cell of the next prompt, the task that it asks for, counted from 1."""

    tasks: tuple[int, ...]

    @classmethod
    def value_of(cls, words: Words) -> tuple[int, ...]:
        return tuple(int(word) if word in ("1", "2", "3") else -1 for word in words)


class Contact(Event, kind="contact"):
    """The person's physical switch is now `closed`, or `open`."""

    state: str


class Feedback(Event, kind="feedback"):
    """The chosen cell was shown, so an error potential may follow."""

    cell: str


class Target(Event, kind="target"):
    """The answer for a trial: a cell, or `none`."""

    cell: str


class Task(Event, kind="task"):
    """The answer for motor data: a task, or `rest`."""

    name: str


class Train(Event, kind="train"):
    """The training game starts or stops."""


class Intent(Event, kind="intent"):
    """The task that the game calls for from now on."""

    name: str


class Keys(Event, kind="keys"):
    """The rows of a board to point at. Its words are their lengths, and then every name."""

    rows: tuple[Words, ...]

    @property
    def words(self) -> Words:
        return (",".join(str(len(row)) for row in self.rows), *itertools.chain(*self.rows))

    @classmethod
    def value_of(cls, words: Words) -> tuple[Words, ...]:
        names, lengths = iter(words[1:]), words[0].split(",") if words else []
        if not all(length.isdecimal() and len(length) < 4 for length in lengths):
            return ()
        return tuple(tuple(itertools.islice(names, int(length))) for length in lengths)


class Stretch(Event, kind="stretch"):
    """From here on, a dwell is so many times as long as the settings say."""

    factor: float

    @property
    def words(self) -> Words:
        return (repr(self.factor),)

    @classmethod
    def value_of(cls, words: Words) -> float:
        return next((factor for factor in _numbers(words[:1]) if 0.1 <= factor <= 10), 1.0)


class Aim(Event, kind="aim"):
    """A calibration of the eye tracker alone starts or stops."""


class Aimed(Event, kind="aimed"):
    """That calibration is over."""


class Dot(Event, kind="dot"):
    """The person is asked to look at a place. With none, a round of dots ends."""

    place: complex | None = None

    @property
    def words(self) -> Words:
        return () if self.place is None else (f"{self.place.real}", f"{self.place.imag}")

    @classmethod
    def value_of(cls, words: Words) -> complex | None:
        return complex(*place) if len(place := _numbers(words)) == 2 else None


ANSWERS = (Target, Task)
"""The kinds that say what the person meant. Only calibration and scoring see them."""


def _numbers(words: Words) -> tuple[float, ...]:
    try:
        return tuple(map(float, words))
    except ValueError:
        return ()
