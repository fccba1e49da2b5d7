from collections import Counter

from appliance.language.own import MAX_PAIRS, MAX_WORDS, OwnWords
from tests.language.typist import Typist


def test_a_new_name_is_offered_once_it_has_been_typed_twice(composer):
    person = Typist(composer())
    assert "ZUBEK" not in person.choose(*"ZUBEK_ZU").offers
    assert "ZUBEK" in person.choose(*"BEK_Z").offers


def test_a_word_is_offered_after_the_one_that_it_has_followed(composer):
    person = Typist(composer())
    assert "MASK" not in person.choose(*"MY_").offers
    assert person.choose(*"MASK_MY_MASK_MY_").offers[0] == "MASK"


def test_a_deleted_word_is_unlearned(composer):
    person = Typist(composer()).choose(*"TEA_OX_", *["DEL"] * 3)
    learned = person.composer.take_learned()
    assert (learned.words, learned.pairs) == ({"tea": 1}, {"": {"tea": 1}})
    assert person.composer.take_learned() is None
    assert person.choose("DEL").composer.take_learned().words == {"tea": -1}


def test_learning_can_be_turned_off(composer):
    person = Typist(composer("boards.learn=false")).choose(*"ZUBEK_ZUBEK_ZU")
    assert "ZUBEK" not in person.offers
    assert person.composer.take_learned() is None


def test_a_full_store_forgets_rare_old_words_and_still_takes_new_ones():
    own = OwnWords("en", words=Counter(rare=1))
    for turn in range(4):
        own.count([f"w{i * (2 * turn + 1) % 5003}" for i in range(5004)])
    own.count(["", "new"])
    own.trim()
    assert len(own.words) == MAX_WORDS
    assert sum(map(len, own.pairs.values())) == MAX_PAIRS
    assert "new" in own.words
    assert "rare" not in own.words
