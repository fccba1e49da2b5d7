"""The controller of the switch mode: gives the turn to a question, the game, keys or boards."""

from collections.abc import Iterable, Iterator

from appliance import events
from appliance.effects import Effect, Scene
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.interfaces import Controller, Report
from appliance.outcomes import Command
from appliance.safety.gate import Gate
from appliance.selection.press.controller import PressController
from appliance.selection.scanning.boards import BoardScanning
from appliance.selection.scanning.prompter import Scanner
from appliance.selection.scanning.question import Question


class SwitchController(Controller):
    """`keys` also runs the game. With no `boards`, it has the turn whenever no question does."""

    def __init__(
        self, scanner: Scanner, keys: PressController, boards: BoardScanning | None
    ) -> None:
        self.keys, self._boards, self._scanner = keys, boards, scanner
        self._question: Question | None = None
        self._asked: Question | None = None
        self._has_begun = False

    @property
    def _usual(self) -> Controller:
        is_playing = self._scanner.decoder.training or self.keys.game
        return self._boards if self._boards and not is_playing else self.keys

    @property
    def scene(self) -> Scene:
        return (self._question or self._usual).scene

    @property
    def needs_page(self) -> bool:
        return not (self._question or self._asked) and self._usual.needs_page

    @property
    def needs_voice(self) -> bool:
        return self._usual.needs_voice

    @property
    def at_rest(self) -> bool:
        return not (self._question or self._asked) and self._usual.at_rest

    def ask(self, question: str) -> tuple[()]:
        if self._question or self._asked:
            raise ApplianceError(_("The last question is still being answered."))
        if self.keys.game:
            raise ApplianceError(_("The training game is on. Stop it first."))
        self._asked = Question(self._scanner, question)
        return ()

    def set_stretch(self, now: float, stretch: float) -> Iterable[Effect]:
        return self._boards.set_stretch(now, stretch) if self._boards else ()

    def tick(self, now: float, gate: Gate) -> Iterator[Effect]:
        if self._boards and not self._has_begun:
            self._has_begun = True
            yield events.Scanning(now)
        if self._boards and (self._question or self._asked or self._usual is self.keys):
            yield from self._boards.interrupt(now)
        if self._asked:  # a tick later, the gate no longer waits for a page
            self._question, self._asked = self._asked, None
        elif self._question:
            yield from self._question.tick(now, gate)
            self._question = None if self._question.is_over else self._question
        else:
            yield from self._usual.tick(now, gate)

    def command(self, command: Command) -> Iterable[Effect]:
        if self._question and self._scanner.decoder.is_asked:
            self._question.choose(command.value)
            return ()
        return self._usual.command(command)

    def report(self, report: Report) -> Iterable[Effect]:
        if self._question:
            self._question.report(report)
        return self._usual.report(report)
