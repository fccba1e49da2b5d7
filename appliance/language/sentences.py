"""The sentences of a message, and which of them have been said."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from appliance.language.line import is_address

_END = re.compile(r"""[.?!؟]+["')]*(?=\s|\Z)|\n""")


@dataclass(frozen=True)
class Bookmarks:
    """Places in the text of a message."""

    breaks: tuple[int, ...] = ()
    """The end of each remark that was a sentence of its own."""
    said_from: int = 0
    said_to: int = 0
    """The stretch that was last spoken."""
    counted_to: int = 0
    """How far its sentences have been counted among the person's phrases."""

    def within(self, length: int) -> "Bookmarks":
        """The places once all after the first `length` characters has been changed."""
        places = (min(place, length) for place in (self.said_from, self.said_to, self.counted_to))
        return Bookmarks(tuple(place for place in self.breaks if place <= length), *places)

    def shifted(self, cut: int) -> "Bookmarks":
        """The places once the first `cut` characters have been dropped."""
        places = (max(place - cut, 0) for place in (self.said_from, self.said_to, self.counted_to))
        return Bookmarks(tuple(place - cut for place in self.breaks if place > cut), *places)

    def starts(self, text: str) -> list[int]:
        """Where each sentence begins, the one that is under way or to come included."""
        ends = {match.end() for match in _END.finditer(text)}
        if text.endswith(".") and (is_address(text) or text[-2:-1].isdigit()):
            ends.discard(len(text))  # More of the address or the number may follow.
        return sorted({0, *ends, *self.breaks})

    def current(self, text: str) -> str:
        """The sentence that is under way, or ""."""
        sentence = text[self.starts(text)[-1] :].lstrip()
        return sentence if has_words(sentence) else ""

    def to_say(self, text: str) -> tuple["Bookmarks", str]:
        """From the start of the first sentence with anything new; with none, as last time."""
        places = [i for i, character in enumerate(text) if character.isalnum()] or [0]
        first = next((i for i in places if i >= self.said_to), min(self.said_from, places[-1]))
        start = max(place for place in self.starts(text) if place <= first)
        return replace(self, said_from=start, said_to=len(text)), text[start:].strip()

    def after_remark(self, before: str, text: str) -> "Bookmarks":
        """The places once a remark that was spoken has made `before` into `text`."""
        if self.current(before):
            return self
        marks = replace(self, breaks=(*self.breaks, len(text)), counted_to=len(text))
        if has_words(before[self.said_to :]):
            return marks
        return replace(marks, said_from=len(before), said_to=len(text))

    def to_count(self, text: str, is_finished: bool) -> tuple["Bookmarks", list[str]]:
        """The sentences not yet counted. The last is among them only if it `is_finished`."""
        places = [*self.starts(text), *([len(text)] if is_finished else [])]
        fresh = [
            text[start:end]
            for start, end in pairwise(places)
            if has_words(text[max(start, self.counted_to) : end])
        ]
        return replace(self, counted_to=max(self.counted_to, places[-1])), fresh


def has_words(text: str) -> bool:
    return any(map(str.isalnum, text))
