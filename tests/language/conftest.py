import numpy as np
import pytest

from appliance.config import load_settings
from appliance.language.alphabet import BY_CODE
from appliance.language.lexicon import Lexicon
from appliance.language.predict import Predictor
from appliance.store.language import open_composer, open_predictor


@pytest.fixture
def composer(tmp_path):
    """Make a composer on the built-in boards, from `KEY=VALUE` settings."""
    return lambda *how: open_composer(load_settings(None, [f"daemon.state={tmp_path}", *how]))


@pytest.fixture(scope="session")
def english():
    return open_predictor("en", None)


@pytest.fixture
def tiny():
    """Make a predictor that knows only the given words, with the given frequencies."""

    def make(code="en", **words):
        return Predictor(Lexicon(BY_CODE[code], list(words), np.array([*words.values()], float)))

    return make
