"""The message while it is edited: its undo history, and the words learned from it."""

import re
from collections import deque
from copy import copy
from dataclasses import dataclass, field, replace

from appliance.language.alphabet import Language
from appliance.language.correct import Evidence
from appliance.language.host import LACKS, HostCopy
from appliance.language.lexicon import Lexicon
from appliance.language.line import Line, shared_length
from appliance.language.message import Message, Spoken
from appliance.language.own import MAX_PHRASE, OwnWords
from appliance.language.sentences import Bookmarks, has_words

_UNDO_DEPTH = 100
_LONGEST = 2000  # characters


@dataclass(frozen=True)
class Step:
    """The state of typing between two selections."""

    line: Line = field(default_factory=Line)
    passed_over: tuple[int, ...] = ()
    """The words that were offered during this word, by their place in the lexicon."""
    evidence: tuple[Evidence, ...] = ()
    """The EEG evidence for each letter of this word."""


class Draft:
    """The editable message. Every edit returns the keystrokes that make the same edit on the host.

    It learns words into `lexicon`, if there is one.
    """

    def __init__(self, language: Language, lexicon: Lexicon | None) -> None:
        self.is_connected = True
        """Whether keystrokes can reach the host. If not, edits return none."""
        self.learned = OwnWords(language.code)
        """What has been learned since `take_learned`."""
        self._language, self._lexicon = language, lexicon
        self._history: deque[tuple[Step, str]] = deque(maxlen=_UNDO_DEPTH)
        self.restore(Message())

    @property
    def message(self) -> Message:
        return Message(self.step.line, self.host, self._bookmarks, self.spoken, self._previous)

    @property
    def text(self) -> str:
        return self.step.line.text

    @property
    def sentence(self) -> str:
        """The sentence that is under way, with any space that is owed, or ""."""
        return self._bookmarks.current(self.step.line.spaced)

    def restore(self, message: Message) -> None:
        self.step, self.host, self._bookmarks = Step(message.line), message.host, message.bookmarks
        self.spoken: Spoken = message.spoken
        self._previous = message.previous
        self._cleared: Message | None = None
        self._history.clear()

    def copy(self, lexicon: Lexicon | None) -> "Draft":
        twin = copy(self)
        twin._history, twin.learned = self._history.copy(), OwnWords(self._language.code)
        twin._lexicon = self._lexicon and lexicon
        return twin

    def can_become(self, line: Line) -> bool:
        """Whether the host can follow the edit."""
        return self.host.has_from(shared_length(self.text, line.text))

    def advance(self, step: Step, cell_name: str, word_start: int | None = None) -> str:
        """Make an edit. A completion gives `word_start`, so that the host gets all of the word."""
        self._history.append((self.step, cell_name))
        self._cleared = None
        return self._move(step, word_start)

    def join_edits(self) -> None:
        """Make the last two edits one, for `undo` to take back together."""
        if len(self._history) > 1:
            self._history.pop()

    def undo(self) -> tuple[str, str]:
        """Take back one selection, or failing that a character. Also names the cell undone."""
        if cleared := self._cleared:
            self.restore(replace(cleared, spoken=self.spoken))
            self._learn(f"{self.text} ", self.step.line.spaced)
            return "", ""
        step, cell_name = self._history.pop() if self._history else (Step(Line(self.text[:-1])), "")
        return self._move(step), cell_name

    def delete_word(self, cell_name: str) -> str:
        shorter = Line(re.sub(r"\S*\s*\Z", "", self.text, count=1))
        return self.advance(Step(shorter), cell_name) if self.text else ""

    def forget_host(self) -> None:
        self.host = self.host.forgotten()
        if self._cleared:
            self._cleared = replace(self._cleared, host=self._cleared.host.forgotten())

    def clear(self) -> None:
        """Start an empty message, in a way that `undo` takes back. The host keeps its text."""
        if self.text:
            cleared, host = self.message, HostCopy("", self.host.ends_in_word(self.text))
            self._learn(self.step.line.spaced, f"{self.text} ")
            self.restore(Message(host=host, spoken=self.spoken, previous=self._previous))
            self._cleared = cleared

    def finish(self) -> None:
        """Start an empty message after a key, which may have moved the host's cursor anywhere."""
        spoken = self.spoken
        self._learn(self.step.line.spaced, f"{self.text} ")
        self.count_phrases(is_finished=True)
        if has_words(self.text):
            spoken = replace(spoken, to_repeat=self._to_say()[1])
        self.restore(Message(spoken=spoken, previous=self.text or self._previous))

    def send_again(self, cell_name: str) -> str:
        """Type the whole message afresh or, if it is empty, the one before."""
        if not self.text:
            return self.advance(Step(Line(self._previous)), cell_name) if self._previous else ""
        if not self.is_connected:
            return ""
        lacking = HostCopy(LACKS * len(self.text), self.host.ends_in_word(self.text))
        self.host, keys = lacking.retyped(self.text, 0)
        return keys

    def take_speech(self) -> str:
        """What SPEAK says now, which then counts as said."""
        text = self.spoken.to_repeat
        if self.text.strip():
            self.count_phrases(is_finished=True)
            self._bookmarks, text = self._to_say()
        if text:
            self.spoken = self.spoken.keeping(self._language.lower(text))
        return text

    def note_remark(self, before: Line, remark: str) -> None:
        """Note that what was added to `before` was a whole remark, and was spoken."""
        self.spoken = replace(self.spoken, to_repeat=remark)
        self._bookmarks = self._bookmarks.after_remark(before.text, self.text)

    def count_phrases(self, is_finished: bool = False) -> None:
        """Learn each sentence that has ended, and the last if it `is_finished`."""
        self._bookmarks, sentences = self._bookmarks.to_count(self.text, is_finished)
        bare = (" ".join(self._language.lower(s).split()).strip(" .?!,") for s in sentences)
        change = OwnWords(self._language.code)
        change.phrases.update(text for text in bare if " " in text and len(text) <= MAX_PHRASE)
        self._add(change)

    def trim(self) -> None:
        """Drop the older half of a message that has passed its limit."""
        if len(self.text) > _LONGEST:
            cut = len(self.text) - _LONGEST // 2
            self.step = Step(Line(self.text[cut:], self.step.line.gap))
            self.host = replace(self.host, marks=self.host.marks[cut:])
            self._bookmarks = self._bookmarks.shifted(cut)
            self._history.clear()

    def take_learned(self) -> OwnWords | None:
        if not self._lexicon or self.learned.is_empty:
            return None
        learned, self.learned = self.learned, OwnWords(self._language.code)
        learned.erasures = self._lexicon.own.erasures
        return learned

    def _to_say(self) -> tuple[Bookmarks, str]:
        bookmarks, text = self._bookmarks.to_say(self.text)
        return bookmarks, self._language.lower(text)

    def _move(self, step: Step, word_start: int | None = None) -> str:
        old, new, self.step = self.step.line, step.line, step
        self._bookmarks = self._bookmarks.within(shared_length(old.text, new.text))
        self._learn(old.spaced, new.spaced)
        if not self.is_connected:
            self.host, keys = self.host.missed(old.text, new.text), ""
        elif word_start is None or self.host.has_from(word_start):
            self.host, keys = self.host.edited(old.text, new.text)
        else:
            self.host, keys = self.host.retyped(new.text, word_start)
        return keys

    def _learn(self, old: str, new: str) -> None:
        """Count the words that an edit finishes, and withdraw those that it takes back."""
        start = max(shared_length(old, new) - 100, 0)
        change = OwnWords(self._language.code)
        change.count(self._language.split(new[start:])[0])
        change.count(self._language.split(old[start:])[0], times=-1)
        self._add(change)

    def _add(self, change: OwnWords) -> None:
        if self._lexicon:
            self._lexicon.learn(change)
            self.learned.add(change)
