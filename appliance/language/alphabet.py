"""Each language's writing rules: capitals, accents and where a word ends."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from string import ascii_lowercase

MAX_WORD = 31  # letters
SENTENCE_ENDS = ".?!؟\n"
CLOSING = ".,?!;:)؟،؛"  # These follow a word without a space.
START = ""  # Stands for the word before the first word of a sentence.

# B12 and ANNE-MARIE are words, and 12 is not. A last mark may be on the way to one, or to DON'T.
_WORD = r"\d*[^\W\d_][^\W_]*(?:['-][^\W_]+)*(?:['-]\Z)?"
_SCRIPT_VOICES = {"ARABIC": "ar", "HEBREW": "he", "GREEK": "el", "CYRILLIC": "ru"}
_UNACCENTED = {"ı": "i", "ß": "ss", "œ": "oe", "æ": "ae"}


@dataclass(frozen=True)
class Language:
    code: str
    accented: str = ""
    """Its letters beyond a to z."""
    endings: tuple[str, ...] = ()
    """What is commonly added to a whole word."""
    elisions: tuple[str, ...] = ()
    """Words that join the next without a space, as j' does in j'ai."""

    @property
    def letters(self) -> str:
        return ascii_lowercase + self.accented

    def lower(self, text: str) -> str:
        """`text` in lower case, and of the same length."""
        if self.code == "tr":
            text = text.replace("I", "ı")
        return text.replace("İ", "i").lower()

    def upper(self, text: str) -> str:
        """`text` in capitals, and of the same length: ß stays, as no keyboard has its capital."""
        if self.code == "tr":
            text = text.replace("i", "İ")
        return "".join(c.upper() if len(c.upper()) == 1 else c for c in text)

    def voice_for(self, text: str) -> str:
        """The code of the language to say a text in: this one, unless it is in another script."""
        scripts = Counter(unicodedata.name(c, "").partition(" ")[0] for c in text if c.isalpha())
        return _SCRIPT_VOICES.get(max(scripts, key=scripts.__getitem__, default=""), self.code)

    def tokens(self, text: str) -> list[str]:
        """The words of a text in small letters, with START for each end of a sentence."""
        pattern = "|".join([*self.elisions, _WORD, f"[{SENTENCE_ENDS}]"])
        found = re.findall(pattern, self.lower(text).replace("’", "'"))
        return [START if token in SENTENCE_ENDS else token for token in found]

    def split(self, line: str) -> tuple[list[str], str]:
        """The finished words of a line, from START, and the word that is being typed."""
        words = [START, *self.tokens(line)]
        last = words[-1]
        if last and last not in self.elisions and self.lower(line).endswith(last):
            return words[:-1], last
        return words, ""


def last_part(word: str) -> str:
    """What follows the last hyphen or digit of a word: all of most words."""
    return re.split(r"[-\d]", word)[-1]


def unaccented(letter: str) -> str:
    """A letter without its accent, as someone would type it on a board that lacks it."""
    return _UNACCENTED.get(letter) or unicodedata.normalize("NFD", letter)[0]


_ENDINGS = {
    "en": "ing ed s es 's n't 'll 're 've 'd 'm er ers est ly ness ful less ment able ish",
    "es": "s es n mos ndo mente me te se lo la le nos",
    "de": "e en er es em n s st t te ung chen lich",
    "fr": "s e es x r z nt ment",
    "tr": "ler lar de da te ta den dan ten tan e a ye ya i ı u ü yi yı m im ım um üm in ın un ün",
}
_ACCENTED = {
    "es": "ñáéíóúü",
    "de": "äöü",  # The word list writes ß as ss.
    "fr": "éèàçêâîôûùëïü",
    "tr": "çğıöşüâîû",
}
_FRENCH_ELISIONS = ("c'", "d'", "j'", "l'", "m'", "n'", "qu'", "s'", "t'")
BY_CODE = {
    code: Language(
        code,
        _ACCENTED.get(code, ""),
        tuple(endings.split()),
        _FRENCH_ELISIONS if code == "fr" else (),
    )
    for code, endings in _ENDINGS.items()
}
