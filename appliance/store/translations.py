"""The catalogues of translated messages: one gettext file a language, in `appliance/locale`."""

from pathlib import Path
from string import Formatter

import structlog

from appliance import i18n
from appliance.errors import reason

log = structlog.get_logger()

FOLDER = Path(__file__).parent.parent / "locale"


def use_language(code: str) -> None:
    """Make `_` translate into this language. `none`, or one with no catalogue, is English."""
    if code in ("en", "none"):
        i18n.install("en", {})
        return
    try:
        i18n.install(code, read_catalogue(FOLDER / f"{code}.po"))
    except (OSError, ValueError) as error:
        log.warning("no translations, so messages are in English", language=code, why=reason(error))
        i18n.install("en", {})


def read_catalogue(path: Path) -> dict[str, str]:
    """The usable translations in a file, by English message.

    One whose placeholders are not its message's is left out: filling it in could raise.
    """
    import polib

    return {
        entry.msgid: entry.msgstr
        for entry in polib.pofile(path.read_text(encoding="utf-8-sig"), encoding="utf-8")
        if entry.translated() and _fits(entry.msgstr, entry.msgid)
    }


def _fits(translation: str, message: str) -> bool:
    try:
        return _placeholders(translation) == _placeholders(message)
    except ValueError:  # a brace without its partner
        return False


def _placeholders(text: str) -> set[tuple[str | None, ...]]:
    """The name, format and conversion of each `{name:format}` in a text."""
    return {part[1:] for part in Formatter().parse(text) if part[1] is not None}
