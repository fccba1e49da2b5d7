"""Settings of the speller."""

from appliance.config.section import Section


class SpellerSettings(Section):
    """The flashing board."""

    language: str = "en"
    """The language of the letter prior, the completions and the built-in boards; or "none"."""
    correct_words: bool = False
    """Correct earlier letters of the current word on the computer, by backspaces."""
