"""The language of all that the person and the caregiver read or hear, in gettext's manner.

A box has one language, so it is the process's. `store/translations.py` loads its catalogue.
"""

from collections.abc import Mapping

_language = "en"
_catalogue: Mapping[str, str] = {}


def install(language: str, catalogue: Mapping[str, str]) -> None:
    """From now on, translate by `catalogue`, whose keys are the English messages."""
    global _language, _catalogue
    _language, _catalogue = language, catalogue


def language() -> str:
    """The code of the language that `_` gives, such as `de`."""
    return _language


def catalogue() -> Mapping[str, str]:
    return _catalogue


def _(message: str, /, **values: object) -> str:
    """The translation of an English message, with each `{name}` in it filled from `values`."""
    text = _catalogue.get(message, message)
    return text.format(**values) if values else text


def N_(message: str) -> str:
    """A constant, marked for the catalogues. Whoever shows it passes it through `_`."""
    return message
