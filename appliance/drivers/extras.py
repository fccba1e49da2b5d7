"""Imports the optional libraries that only some devices need."""

import importlib
from typing import Any

from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _

_EXTRAS = {"gpiod": "gpio", "evdev": "evdev", "pylsl": "lsl"}


def extra(library: str) -> Any:
    try:
        return importlib.import_module(library)
    except ImportError:
        command = f"pip install 'bci-appliance[{_EXTRAS[library]}]'"
        raise Unavailable(
            _(
                "needs the library {library}. Install it with: {command}",
                library=library,
                command=command,
            )
        ) from None
