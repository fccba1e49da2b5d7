"""Removes from a message all that the program did not itself write.

A message may quote a board, a line of the config or an exception, and so the person's words.
Those words cannot be listed, since some are only in an old log. The program's own can: they are
the strings in its source. So what is kept is named here, and all else goes.
"""

import ast
import errno
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from pathlib import Path

import appliance
from appliance.store.translations import FOLDER, read_catalogue

GAP = "[...]"

_PACKAGE = Path(appliance.__file__).parent
_SENTENCE_END = re.compile(r"(?<=\.) +|\n")
_WORD = re.compile(r"[^\s!-/:-@\[-`{-~]+")  # between spaces and ASCII punctuation
_QUOTED = re.compile(r"([\"`])([^\"`]*)\1")
_QUOTE = r"""(?:["`]|(?<!\w)'|'(?!\w))"""
_FIRST_TO_LAST_QUOTE = re.compile(rf"{_QUOTE}(?:.*{_QUOTE}|.*)", re.DOTALL)
_FRAME = re.compile(r'File "[^"]*?/((?:\w+/)?\w+\.py)", (line \d+, in [\w<>]+)')
_EXCEPTION = re.compile(r"^(?:\w+\.)*[A-Z]\w*(?:Error|Exception)\b", re.MULTILINE)
_PLACEHOLDER = re.compile(r"\{\w+(?::[^{}]*)?\}")
_PLAIN_QUOTES = str.maketrans(dict.fromkeys("„“”«»", '"'))
_SURE_WORDS = 3  # A shorter run of the program's words could be a piece of the person's sentence.
_CUT, _OPEN, _CLOSE = "\x01", "\x02", "\x03"

Words = tuple[str, ...]


class Redactor:
    def __init__(self, public: Iterable[str]) -> None:
        """`public` may be shown too, even in quotes: the names of settings and devices."""
        self._public = set(public)
        self._phrases: set[Words] = set()
        self._lone_words: set[Words] = set()
        for text, is_joined in _own_strings():
            self._public |= set(re.findall(r"`((?:sudo )?bci [^`]+)`", text))
            for words in map(_words, _SENTENCE_END.split(text)):
                (self._phrases if is_joined or len(words) > 1 else self._lone_words).add(words)
        self._phrases |= {_words(os.strerror(number)) for number in errno.errorcode}
        self._phrases |= set(map(_words, self._public))
        self._longest = max(map(len, self._phrases))

    def __call__(self, text: str) -> str:
        text = text.translate(_PLAIN_QUOTES)
        if frames := [" ".join(frame) for frame in _FRAME.findall(text)]:
            return "; ".join([*frames, *_EXCEPTION.findall(text)[:1]])
        if text in self._public or (_words(text) in self._lone_words and text[:1].isalpha()):
            return text
        text = _QUOTED.sub(lambda m: _OPEN + m[2] + _CLOSE if m[2] in self._public else m[0], text)
        text = _FIRST_TO_LAST_QUOTE.sub(f" {_CUT} ", text)
        text = " ".join(" ".join(map(self._sentence, _SENTENCE_END.split(text))).split())
        return text.translate(str.maketrans({_CUT: GAP, _OPEN: '"', _CLOSE: '"'}))

    def _sentence(self, sentence: str) -> str:
        """All of it if every word is accounted for, and otherwise only the long phrases."""
        found = list(_WORD.finditer(_unmarked(sentence)))
        words = tuple(match[0].lower() for match in found)
        spans = [
            range(start, end)
            for start in range(len(words))
            for end in range(start + 1, min(len(words), start + self._longest) + 1)
            if words[start:end] in self._phrases
        ]
        known = {i for span in spans for i in span}
        if spans and all(i in known or word.isdecimal() for i, word in enumerate(words)):
            return sentence
        sure = {i for span in spans if len(span) >= _SURE_WORDS for i in span}
        pieces = []
        for is_sure, group in groupby(range(len(words)), sure.__contains__):
            run = [found[i] for i in group]
            pieces.append(sentence[run[0].start() : run[-1].end()] if is_sure else GAP)
        pieces += re.findall(r"(?<=, )line \d+(?=:)", sentence)[:1]
        pieces += _EXCEPTION.findall(sentence)[:1]
        return " ".join(pieces) or GAP * bool(sentence)


def _unmarked(text: str) -> str:
    return re.sub(f"[{_CUT}{_OPEN}{_CLOSE}]", " ", text)


def _words(text: str) -> Words:
    return tuple(_WORD.findall(text.lower()))


def _own_strings() -> Iterator[tuple[str, bool]]:
    """Each fixed piece of text that the program has, and whether it joins onto a value."""
    translated = (text for path in FOLDER.glob("*.po") for text in read_catalogue(path).values())
    for text, is_joined in chain(_source_strings(), ((text, False) for text in translated)):
        pieces = _PLACEHOLDER.split(text.translate(_PLAIN_QUOTES))
        yield from ((piece, is_joined or len(pieces) > 1) for piece in pieces)


def _source_strings() -> Iterator[tuple[str, bool]]:
    """Each string in the source, and whether it is part of an f-string."""
    for path in _PACKAGE.rglob("*.py"):
        if path.is_relative_to(_PACKAGE / "simulate"):  # Its people say what people say.
            continue
        for parent in ast.walk(ast.parse(path.read_bytes())):
            for node in ast.iter_child_nodes(parent):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    yield node.value, isinstance(parent, ast.JoinedStr)
