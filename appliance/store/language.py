"""The language model and the boards, ready for a mode to use."""

from pathlib import Path

from appliance.config.settings import Settings
from appliance.language.alphabet import BY_CODE
from appliance.language.composer import Composer
from appliance.language.predict import Predictor
from appliance.store.boards import Report, language_of, load_boards
from appliance.store.lexicon import read_lexicon
from appliance.store.words import words_or_none


def open_predictor(language: str, state_dir: Path | None) -> Predictor | None:
    """The model of a language, with the person's own words if a state folder is given."""
    if language == "none":
        return None
    lexicon = read_lexicon(BY_CODE[language])
    if state_dir and (own := words_or_none(state_dir, language)):
        lexicon.own.erasures = own.erasures
        lexicon.learn(own)
    return Predictor(lexicon)


def open_composer(settings: Settings, report: Report | None = None) -> Composer:
    """A faulty board is raised or, given `report`, told to it and left out."""
    return Composer(
        load_boards(settings, report),
        language_of(settings),
        open_predictor(settings.speller.language, settings.daemon.state_path),
        settings.boards,
        settings.commands.keys(),
        settings.speller.correct_words,
    )
