import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.language.alphabet import BY_CODE
from appliance.language.predict import line_after
from appliance.store.language import open_predictor

MATRIX = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_")


def likeliest(predictor, line, names=MATRIX):
    return names[predictor.prior(line, names).argmax()]


def test_letters_share_the_prior_as_their_words_do(tiny):
    prior = tiny(cat=3, car=1, dog=9).prior("CA", MATRIX)
    t, r, x = (prior[MATRIX.index(name)] for name in "TRX")
    assert (t - x) / (r - x) == pytest.approx(3, rel=0.1)  # Unknown words take a little.


@given(st.text(max_size=90) | st.text("AEHST '.", max_size=90))
def test_every_cell_stays_within_reach_after_any_line(english, line):
    prior = english.prior(line, MATRIX)
    assert prior.sum() == pytest.approx(1)
    assert prior.min() > 0.002
    assert prior.max() < 0.91


def test_a_keypad_gets_an_exactly_even_prior(english):
    assert english.prior("TH", ["On", "Off", "Left", "Right", "A", "B"]).tolist() == [1 / 6] * 6


@pytest.mark.parametrize(
    ("line", "wanted"),
    [("BECAUS", "E"), ("BECAUSE", "_"), ("BXCAUS", "E"), ("WATERBECAUS", "E"), ("ZORBQ", "U")],
    ids=["known", "finished", "one wrong letter", "run together", "unknown"],
)
def test_the_next_letter_is_foreseen(english, line, wanted):
    assert likeliest(english, line) == wanted


def test_a_letter_that_the_board_lacks_is_typed_without_its_accent(tiny):
    spanish = tiny("es", cariño=1)
    assert likeliest(spanish, "CARI") == "N"
    assert likeliest(spanish, "CARIN") == "O"
    assert likeliest(spanish, "CARI", (*MATRIX, "Ñ")) == "Ñ"


@pytest.mark.parametrize(
    ("code", "line", "wanted"),
    [("es", "GRACI", "A"), ("de", "VIELLEI", "C"), ("fr", "BEAUCO", "U"), ("tr", "TEŞEK", "K")],
)
def test_each_language_knows_its_own_words(code, line, wanted):
    assert likeliest(open_predictor(code, None), line) == wanted


def test_none_has_no_model():
    assert open_predictor("none", None) is None


def test_turkish_keeps_its_two_kinds_of_i_apart():
    assert BY_CODE["tr"].upper("ılık iyi") == "ILIK İYİ"
    assert BY_CODE["tr"].lower("ILIK İYİ") == "ılık iyi"
    assert BY_CODE["en"].lower("Iİ") == "ii"


def test_a_line_follows_cells_by_name():
    line = ""
    for name in ["H", "I", "X", "DEL", "_", "5", "WORD1"]:
        line = line_after(line, name)
    assert line == "HI 5 "
