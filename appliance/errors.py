"""The one kind of error that a user is meant to read."""


class ApplianceError(Exception):
    """Something the user can put right. The message names the cause and, if known, the remedy."""


def reason(error: BaseException) -> str:
    """An error in words, without the number that the operating system puts in front."""
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
