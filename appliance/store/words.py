"""The person's own words on disk.

The daemon saves only what it has learned since its last save, and that is added to the file under
a lock, so it cannot undo an import. What it learned before an erasure is dropped.
"""

import json
import os
import unicodedata
from collections import Counter
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import structlog

from appliance.config.text import read_text
from appliance.errors import ApplianceError
from appliance.i18n import N_, _
from appliance.language.alphabet import BY_CODE, MAX_WORD, START, Language
from appliance.language.own import MAX_PAIRS, TRUSTED_COUNT, OwnWords
from appliance.store.atomic import locked, write_atomically
from appliance.store.board_format import plain
from appliance.store.message import MessageFile

VERSION = 1
MAX_IMPORT_BYTES = 2 << 20
_MAX_STORE_BYTES = 8 << 20
_LIST_ENTRY_WORDS = 3  # A line this short is an entry of a list, not running text.
_SHORT_LIST = 500  # different words
# Text files that would be read as a jumble of their own keywords, by how each begins.
_NOT_PLAIN = {
    "{\\rtf": N_("{path}: this is rich text. Save it as plain text."),
    "BEGIN:VCARD": N_("{path}: this is a file of contacts. Save the names alone as plain text."),
}


@dataclass
class StoredWords(OwnWords):
    """The words as their file has them."""

    listed: set[str] = field(default_factory=set, repr=False)
    """Those that a caregiver gave in a short list. Any other may tell what the person wrote."""


def load_words(state_dir: Path, language: str) -> StoredWords:
    path = words_path(state_dir, language)
    if not path.exists():
        return StoredWords(language)
    try:
        stored = json.loads(read_text(path, _MAX_STORE_BYTES))
        if stored["version"] != VERSION:
            raise ApplianceError(_("{path}: written by a newer version of bci.", path=path))
        pairs = {before: _counts(followers) for before, followers in stored["pairs"].items()}
        phrases = Counter({text: int(n) for text, n in stored.get("phrases", {}).items()})
        words, bulk = _counts(stored["words"]), set(stored.get("bulk", ()))
        listed = words.keys() & stored.get("listed", ())
        return StoredWords(language, int(stored["erasures"]), words, pairs, +phrases, bulk, listed)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        damaged = _("{path}: damaged. Erase all the words to start afresh.", path=path)
        raise ApplianceError(damaged) from None


def words_or_none(state_dir: Path, language: str) -> StoredWords | None:
    """The person's words, or None if the file will not load: they can type without them."""
    try:
        return load_words(state_dir, language)
    except (ApplianceError, OSError) as error:
        structlog.get_logger().warning("own words not loaded", reason=str(error))
        return None


def save_words(state_dir: Path, learned: OwnWords) -> None:
    """Add what `Composer.take_learned` gave. It waits for the disk, so call it off the loop."""
    with _locked(state_dir):
        own = words_or_none(state_dir, learned.language)
        if own is None:
            path = words_path(state_dir, learned.language)
            path.replace(path.with_suffix(".unreadable"))
            own = StoredWords(learned.language, learned.erasures)
        if own.erasures == learned.erasures:
            own.add(learned)
            _write(state_dir, own)


def import_words(state_dir: Path, language: Language, files: list[Path]) -> tuple[int, int]:
    """Add word lists or running text, all or none. Returns how many words were found and kept.

    A long file takes only the room that is left, and gives it up to whatever comes later.
    """
    found = StoredWords(language.code)
    for path in files:
        more = _read_words(path, language)
        found.add(more)
        found.listed |= more.listed
    return _add(state_dir, found)


def add_words(state_dir: Path, language: Language, text: str) -> list[str]:
    """Add the few names or words of a text, as a list. Returns them as they are stored."""
    found = _counted(unicodedata.normalize("NFC", plain(text)), language, is_list=True)
    if not found.words:
        raise ApplianceError(_("Write a word of 1 to {most} letters.", most=MAX_WORD))
    _add(state_dir, found)
    return list(found.words)


def remove_listed(state_dir: Path, language: Language, word: str) -> None:
    """Take back a word that a caregiver gave. Unlike an erasure, it leaves what was said."""
    with _locked(state_dir):
        own = load_words(state_dir, language.code)
        if word in own.listed:
            _write(state_dir, _without(own, [word], language))


def erase_words(state_dir: Path, language: Language, words: list[str]) -> None:
    """Forget some words of one language or, given none, every word of every language.

    The messages that were said go too, as they may hold the words.
    """
    with _locked(state_dir):
        if words:
            own = _without(load_words(state_dir, language.code), words, language)
            own.erasures += 1
            _write(state_dir, own)
        else:
            _erase_all(state_dir)
    MessageFile(state_dir).forget_past()


def _add(state_dir: Path, found: StoredWords) -> tuple[int, int]:
    for word, count in found.words.items():
        found.words[word] = max(count, TRUSTED_COUNT)
    words = set(found.words)
    with _locked(state_dir):
        own = load_words(state_dir, found.language)
        if found.bulk:
            found.trim(max_pairs=MAX_PAIRS - sum(map(len, own.pairs.values())))
        own.add(found)
        own.listed |= found.listed
        _write(state_dir, own)
    return len(words), len(words & own.words.keys())


def _erase_all(state_dir: Path) -> None:
    for code in BY_CODE:
        old = words_or_none(state_dir, code)
        _write(state_dir, StoredWords(code, old.erasures + 1 if old else 1))
    for leftover in [*state_dir.glob("words-*.unreadable"), *state_dir.glob(".words-*.draft")]:
        leftover.unlink()


def _without(own: StoredWords, words: list[str], language: Language) -> StoredWords:
    for word in {language.lower(plain(word)) for word in words}:
        if word not in own.words:
            raise ApplianceError(
                _('"{word}" is not one of the learned words. Nothing was erased.', word=word)
            )
        del own.words[word]
        own.pairs.pop(word, None)
        for phrase in [text for text in own.phrases if word in language.tokens(text)]:
            del own.phrases[phrase]
    return own


def _read_words(path: Path, language: Language) -> StoredWords:
    text = read_text(path, MAX_IMPORT_BYTES)
    for start, refusal in _NOT_PLAIN.items():
        if text.startswith(start):
            raise ApplianceError(_(refusal, path=path))
    found = _counted(text, language)
    if not found.words:
        raise ApplianceError(_("{path}: there are no words in it.", path=path))
    return found


def _counted(text: str, language: Language, is_list: bool = False) -> StoredWords:
    """The words of a text. Short lines make it a list, whatever `is_list` says."""
    lines = [language.tokens(f"{line} ") for line in text.split("\n")]
    found = StoredWords(language.code)
    for tokens in lines:
        found.count([START, *tokens])
    is_list = is_list or all(len(tokens) <= _LIST_ENTRY_WORDS for tokens in lines)
    if is_list:
        found.pairs.pop(START, None)  # Being on a list does not make a word begin sentences.
    if len(found.words) > _SHORT_LIST:
        found.bulk = set(found.words)
    elif is_list:
        found.listed = set(found.words)
    return found


def _counts(table: Any) -> Counter[str]:
    if not all(0 < len(word) <= MAX_WORD and word.split() == [word] for word in table):
        raise ValueError
    return Counter({word: min(int(n), 1 << 40) for word, n in table.items() if int(n) > 0})


def _write(state_dir: Path, own: StoredWords) -> None:
    own.trim()
    stored = {"version": VERSION, "erasures": own.erasures, "words": own.words, "pairs": own.pairs}
    stored |= {"phrases": own.phrases, "bulk": sorted(own.bulk)}
    stored["listed"] = sorted(own.listed & own.words.keys())
    data = json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode()
    write_atomically(words_path(state_dir, own.language), data)


def words_path(state_dir: Path, language: str) -> Path:
    return state_dir / f"words-{language}.json"


def _locked(state_dir: Path) -> AbstractContextManager[None]:
    state_dir.mkdir(parents=True, exist_ok=True)
    return locked(state_dir / "words.lock", os.O_CREAT)
