"""What each cell does to the message, and what is typed and spoken as a result."""

from dataclasses import dataclass, replace

from appliance.actions import Key, Text
from appliance.config.boards import BoardSettings
from appliance.effects import Notice, Speak
from appliance.i18n import _
from appliance.language.alphabet import CLOSING, Language
from appliance.language.board import CLEAR, DEL_WORD, SEND_AGAIN, SPEAK, Cell
from appliance.language.correct import corrected
from appliance.language.draft import Draft, Step
from appliance.language.endings import PLUS, inflected
from appliance.language.line import Line, LineFormatter
from appliance.language.predict import Predictor
from appliance.language.spelling import Spelling

Effect = Text | Key | Speak | Notice


def _unsent() -> Notice:
    return Notice(_("That did not reach the computer."))


@dataclass(frozen=True)
class MessageWriter:
    draft: Draft
    formatter: LineFormatter
    settings: BoardSettings
    predictor: Predictor | None

    @property
    def language(self) -> Language:
        return self.formatter.language

    def act(self, cell: Cell, within_word: Step, correct_by: Spelling | None) -> list[Effect]:
        """`within_word` has what to remember of this selection if its word goes on."""
        draft = self.draft
        if cell.kind == "key":
            draft.finish()
            return [Key(cell.value) if draft.is_connected else _unsent()]
        if cell.kind == "said" or self.is_aside(cell, draft.step.line):
            return self.say(cell.value)
        if cell.kind == "control":
            return self._control(cell.name)
        return self._type(cell, within_word, correct_by)

    def is_aside(self, cell: Cell, line: Line) -> bool:
        """Whether a cell is only spoken, since typing it would break into a sentence or a word."""
        if not (cell.is_remark and self.settings.speak and self.draft.sentence):
            return False
        last = line.spaced[-1]
        return cell.answer or last.isalnum() or last in "'-@/"

    def written(self, line: Line, cell: Cell) -> Line:
        """The line after a cell is selected; unchanged if the cell types nothing."""
        if self.is_aside(cell, line):
            return line
        if ending := self._ending(line, cell):
            stem = self.language.split(line.text)[1]
            lexicon = self.predictor.lexicon if self.predictor else None
            word = inflected(self.language, lexicon, stem, ending)
            plain = self.formatter.with_last_word(line, stem, word)
        else:
            plain = self.formatter.write(line, cell)
        tidy = self.formatter.tidy(plain)
        return tidy if self.draft.can_become(tidy) or not self.draft.is_connected else plain

    def undo(self) -> tuple[list[Effect], str]:
        """Take back the last selection. Also names its cell."""
        keys, undone = self.draft.undo()
        return self._sent(keys), undone

    def say(self, text: str) -> list[Effect]:
        if not text:
            return []
        self.draft.spoken = self.draft.spoken.after(text)
        return [Speak(text, self.language.voice_for(text))]

    def _control(self, name: str) -> list[Effect]:
        if name == SPEAK:
            return self.say(self.draft.take_speech())
        if name == DEL_WORD:
            return self._sent(self.draft.delete_word(name))
        if name == SEND_AGAIN:
            return self._sent(self.draft.send_again(name))
        if name == CLEAR:
            self.draft.clear()
        return []

    def _type(self, cell: Cell, within_word: Step, correct_by: Spelling | None) -> list[Effect]:
        draft, before = self.draft, self.draft.step
        line = self.written(before.line, cell)
        if line == before.line:
            return []
        goes_on = cell.kind == "letter" and self.language.split(line.spaced)[1]
        step = replace(within_word, line=line) if goes_on else Step(line)
        keys = draft.advance(step, cell.name, self._word_start(before.line, cell))
        if correct_by and cell.kind == "letter" and (cell.value.isspace() or cell.value in CLOSING):
            keys += self._correct(before, cell, correct_by)
        effects = self._sent(keys)
        if cell.kind == "phrase" and self.settings.speak:
            if cell.is_remark:
                draft.note_remark(before.line, cell.value)
            effects += self.say(cell.value)
        draft.count_phrases()
        draft.trim()
        return effects

    def _ending(self, line: Line, cell: Cell) -> str:
        """The ending that a cell adds to the whole word before it, if it does."""
        if cell.kind == "word" and cell.value.startswith(PLUS):
            return cell.value.removeprefix(PLUS)
        follows_word = line.gap and line.text[-1:].isalpha()
        is_ending = cell.spells and follows_word and cell.value in self.language.endings
        return cell.value if is_ending else ""

    def _word_start(self, line: Line, cell: Cell) -> int | None:
        """Where the word begins that a cell completes or adds an ending to."""
        if self._ending(line, cell):
            return len(line.text) - len(self.language.split(line.text)[1])
        start = self.formatter.start_of(line, cell)
        return start if start < len(line.text) else None

    def _correct(self, word: Step, ending: Cell, spelling: Spelling) -> str:
        """Rewrite the word that has just ended, as a step of its own for DEL to take back."""
        assert self.predictor
        better = corrected(self.predictor, spelling, word.line.spaced, word.evidence)
        if better is None:
            return ""
        rewritten = self.formatter.write(word.line, Cell("", "", "word", better))
        line = self.formatter.write(Line(rewritten.text), ending)
        return self.draft.advance(Step(line), "") if self.draft.can_become(line) else ""

    def _sent(self, keys: str) -> list[Effect]:
        if not self.draft.is_connected:
            return [_unsent()]
        return [Text(keys)] if keys else []
