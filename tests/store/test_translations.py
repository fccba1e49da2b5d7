import pytest

from appliance.i18n import _, language
from appliance.language.alphabet import BY_CODE
from appliance.store import translations
from appliance.store.translations import use_language
from tests.messages import LANGUAGES, marked

MESSAGE = "{name} is at {level:.0f} µV."


@pytest.fixture
def german(tmp_path, monkeypatch):
    """Takes up a German catalogue of these bytes."""

    def use(content):
        (tmp_path / "de.po").write_bytes(content)
        use_language("de")

    monkeypatch.setattr(translations, "FOLDER", tmp_path)
    yield use
    use_language("en")


def entry(translation, message=MESSAGE):
    return f'msgid "{message}"\nmsgstr "{translation}"\n\n'


@pytest.mark.parametrize(("start", "newline"), [("", "\n"), ("\ufeff", "\r\n")])
def test_a_message_is_translated_and_filled_in(german, start, newline):
    german((start + entry("{level:.0f} µV für {name}.")).replace("\n", newline).encode())
    assert (language(), _(MESSAGE, name="Pz", level=7.2)) == ("de", "7 µV für Pz.")
    use_language("none")
    assert (language(), _(MESSAGE, name="Pz", level=7.2)) == ("en", "Pz is at 7 µV.")


@pytest.mark.parametrize(
    "translation",
    ["", "{Name} {level:.0f}", "{name {level:.0f}", "{name:d} {level:.0f}", "{name}", "{} {}"],
)
def test_a_broken_translation_gives_english_and_spares_the_others(german, translation):
    german((entry(translation) + entry("Hilfe", "Help")).encode())
    assert (_(MESSAGE, name="Pz", level=7.2), _("Help")) == ("Pz is at 7 µV.", "Hilfe")


def test_a_translation_that_is_marked_as_a_guess_is_not_used(german):
    german(b'msgid ""\nmsgstr ""\n\n#, fuzzy\n' + entry("Hilfe", "Help").encode())
    assert _("Help") == "Help"


@pytest.mark.parametrize("content", [b"\xff\xfe\x00", b"msgstr msgid\n?", None])
def test_a_damaged_or_missing_catalogue_gives_english(german, content):
    german(content) if content else use_language("de")
    assert (language(), _("Help")) == ("en", "Help")


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_marked_message_has_a_usable_translation_and_no_other_has(code):
    """`python -m tests.messages` adds the new ones to the catalogues, to be filled in."""
    assert translations.read_catalogue(translations.FOLDER / f"{code}.po").keys() == set(marked())


def test_each_language_of_the_boards_has_a_catalogue():
    assert set(BY_CODE) == {"en", *LANGUAGES}
