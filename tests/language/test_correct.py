import pytest

from tests.language.typist import Typist


@pytest.fixture
def person(composer):
    return Typist(composer("speller.correct_words=true"))


def test_a_doubtful_letter_is_put_right_when_the_word_ends(person):
    assert person.spell("MY_WXTER", X="A").host == "MY WXTER"
    assert person.choose(".").host == "MY WATER."


def test_correction_is_off_by_default(composer):
    assert Typist(composer()).spell("WXTER_", X="A").host == "WXTER "


def test_a_name_typed_on_clear_evidence_is_left_alone(person):
    assert person.spell("WOTER_").host == "WOTER "


def test_a_word_that_the_lexicon_lacks_is_put_right_by_its_letters(person):
    assert person.spell("FLURBINX_", X="G").host == "FLURBING "


def test_delete_takes_back_the_correction(person):
    assert person.spell("WXTER_", X="A").choose("DEL").host == "WXTER "


def test_correction_never_reaches_past_the_point_where_the_host_was_lost(person):
    person.spell("WX", X="A").composer.forget_host()
    assert person.spell("TER_").host == "WXTER "


def test_a_deleted_letters_evidence_is_withdrawn(person):
    assert person.spell("WQ").choose("DEL").spell("XTER_", X="A").host == "WATER "


def test_correction_does_not_make_a_swear_word(person):
    assert person.spell("SHXT_", X="I").host == "SHXT "
