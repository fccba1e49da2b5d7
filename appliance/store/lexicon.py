"""Loads a language's word list from the data of wordfreq (Robyn Speer; CC BY-SA 4.0)."""

import gzip
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from appliance.config.text import read_toml
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.language.alphabet import MAX_WORD, Language
from appliance.language.lexicon import Lexicon

BUILTIN = Path(__file__).with_name("builtin")
_HEADER = {"format": "cB", "version": 1}


@cache
def builtin(code: str) -> dict[str, Any]:
    """A language's boards, labels and rules for its word list."""
    return read_toml(BUILTIN / f"{code}.toml")


def example_sentences(code: str) -> list[str]:
    """Everyday sentences of a language, from which word order is first learned."""
    lines = (BUILTIN / f"{code}.txt").read_text("utf-8").splitlines()
    return [s for line in lines if line[:1] != "#" for s in re.split(r"(?<=[.?!]) ", line) if s]


def read_lexicon(language: Language) -> Lexicon:
    rules = builtin(language.code)["words"]
    letter = f"[{language.letters}]"
    is_word = re.compile(f"{letter}{{2,{MAX_WORD}}}|{letter}+'{letter}+").fullmatch
    spellings = {word: word for word in rules["one_letter"]}
    spellings |= {elision[:-1]: elision for elision in language.elisions}
    words, centibels = [], []
    for rarity, bucket in enumerate(_buckets(language.code)):
        kept = [spellings.get(w, w) for w in bucket if is_word(w) or w in spellings]
        words += kept
        centibels += [rarity] * len(kept)
    frequencies = 10 ** (-np.array(centibels) / 100)
    return Lexicon(language, words, frequencies, re.compile(rules["coarse"], re.VERBOSE).fullmatch)


def _buckets(code: str) -> list[list[str]]:
    """The words that occur once in a million or oftener, in steps of a centibel."""
    import msgpack  # type: ignore[import-untyped]

    # Importing wordfreq would load tokenisers and locale tables, which are not needed.
    package = find_spec("wordfreq")
    try:
        path = Path(package.origin or "" if package else "").parent / "data"
        header, *buckets = msgpack.unpackb(
            gzip.decompress((path / f"small_{code}.msgpack.gz").read_bytes())
        )
    except (OSError, EOFError, ValueError):
        header, buckets = None, []
    if header != _HEADER:
        raise ApplianceError(
            _(
                "The word lists cannot be read. Reinstall wordfreq, "
                'or set speller.language = "none".'
            )
        )
    return list(buckets)
