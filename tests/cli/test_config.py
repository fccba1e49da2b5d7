import pytest

from appliance.config import Settings, load_settings
from appliance.errors import ApplianceError

CLEAN = '[speller]\nconfidence = 0.9\n\n[commands.A]\ntext = "café"\n'


@pytest.fixture
def check(bci, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))

    def run(content):
        path = tmp_path / "config.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return bci("config", "check", path)

    return run


def test_the_effective_settings_load_back_as_themselves(check):
    status, out, _ = check(CLEAN)
    assert status == 0
    assert "confidence = 0.9\n" in out
    assert "flash_ms = 125\n" in out
    assert check(out)[1] == out


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("0.9", "0,9"),
        CLEAN.replace('"café"', "“café”"),
        CLEAN.replace(" = ", "\u00a0=\u00a0"),
        CLEAN.replace(
            "[speller]\nconfidence", "[Speller]\nLanguage = ‘EN’\nlearn = True\nCONFIDENCE"
        ),
    ],
)
def test_a_file_from_notepad_or_a_mac_means_the_same(check, saved):
    assert check(saved) == check(CLEAN)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[speller]\nlangauge='en'", 'line 2: unknown setting "speller.langauge". Did you mean'),
        ("[speller]\nlearn = true\nLearn = false", 'line 2: unknown setting "speller.Learn"'),
        ("confidence = 0.9", 'Did you mean "speller.confidence"?'),
        ("speller.confidence = 95", '"speller.confidence" should be less than or equal to 0.9999'),
        ("speller.method = 'Yilmas'", 'Did you mean "yilmaz"?'),
        ("screen.port = true", "port should be a number"),
        ("amplifier.board = 'citon'", 'Did you mean "cyton"?'),
        ("amplifier.electrodes = ['Cz', 'cz']", "named twice"),
        ("[[outputs]]\nkind = 'serial'\nprot = 'x'", 'Did you mean "outputs[1].port"?'),
        (CLEAN.encode("cp1252"), "line 5: not UTF-8"),
        ("[amplifier]\nrail_uv = 187,500", "thousands with no mark"),
        ("[amplifier]\n\nport = /dev/ttyUSB0", "line 3"),
        (b"#" * 2_000_000, "limit of 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_the_key_or_line_at_fault_is_named(check, content, words):
    status, out, err = check(content)
    assert (status, out) == (1, "")
    assert "config.toml" in err
    assert words in err


def test_the_last_override_wins_and_a_bare_word_is_a_string():
    overrides = ["speller.language=none", "speller.language=es", "speller.learn=false"]
    speller = load_settings(None, overrides).speller
    assert (speller.language, speller.learn) == ("es", False)
    assert load_settings() == Settings()


@pytest.mark.parametrize("override", ["speller", "=1", "mode.x=1", "speller.flash_ms=fast"])
def test_a_bad_override_is_blamed_on_the_command_line(override):
    with pytest.raises(ApplianceError, match=r"^--set: "):
        load_settings(None, [override])


def test_curly_quotes_inside_a_text_are_typed_as_they_are(check):
    assert 'text = "“I’m 1,5”"' in check('[commands.A]\ntext = "“I’m 1,5”"')[1]
