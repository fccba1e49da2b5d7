"""The error for a device that cannot be used, in a caregiver's words."""

import errno
import termios
from collections.abc import Iterator
from contextlib import contextmanager

from appliance.errors import reason
from appliance.i18n import N_, _

_UNPLUGGED = N_("is unplugged. Check its cable.")
_FORBIDDEN = N_("may not be used by this program. Ask the installer to run bci doctor.")
_TAKEN = N_("is in use by another program.")
_BY_ERRNO = {
    **dict.fromkeys((errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EIO), _UNPLUGGED),
    **dict.fromkeys((errno.EACCES, errno.EPERM), _FORBIDDEN),
    **dict.fromkeys((errno.EBUSY, errno.EAGAIN), _TAKEN),
}


class Unavailable(Exception):
    """A device cannot be used. The message continues a sentence that begins with its name."""


def fault_of(device: str, trouble: Unavailable | str) -> str:
    """What is wrong with a device, as a sentence.

    The other languages put a colon after the name, so that no trouble has to agree with it.
    """
    return _("The {device} {trouble}", device=device, trouble=trouble)


def failure_of(device: str, error: str) -> str:
    """The sentence for an error that a driver did not expect."""
    return fault_of(device, _("failed ({error}). Trying again.", error=error))


@contextmanager
def explained() -> Iterator[None]:
    """Turn the system's errors into `Unavailable`."""
    try:
        yield
    except (OSError, termios.error) as error:  # pyserial lets both kinds through.
        raise Unavailable(_words(error)) from error


def _words(error: BaseException) -> str:
    # pyserial often replaces the error that has the number with one that has only text.
    for cause in (error, error.__context__):
        number = cause.args[0] if cause and cause.args else None
        if isinstance(number, int) and number in _BY_ERRNO:
            return _(_BY_ERRNO[number])
    return _("does not work ({error}). Unplug it and plug it in again.", error=reason(error))
