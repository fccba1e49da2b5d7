from appliance.effects import Request, Speak
from tests.language.typist import Typist

MINE = 'rows = [["GO_SLOWER", "GO_FASTER", "SAY_LOUDER", "SAY_SOFTER", "SLEEP", "LOUDER"]]'


def at_the_controls(composer, tmp_path):
    (tmp_path / "boards").mkdir()
    (tmp_path / "boards/mine.toml").write_text(MINE)
    return Typist(composer()).do("T E MENU MINE")


def test_the_persons_controls_ask_the_daemon_and_leave_the_message(composer, tmp_path):
    person = at_the_controls(composer, tmp_path)
    names = ["GO_SLOWER", "GO_FASTER", "SAY_LOUDER", "SAY_SOFTER", "SLEEP"]
    asked = [effect for name in names for effect in person.choose(name).effects]
    assert asked == [Request.SLOWER, Request.FASTER, Request.LOUDER, Request.SOFTER, Request.SLEEP]
    assert person.do("A").host == "TEA"


def test_a_phrase_that_says_louder_is_still_a_phrase(composer, tmp_path):
    assert at_the_controls(composer, tmp_path).choose("LOUDER").effects == [Speak("LOUDER", "en")]
