"""The file of what the person has set with their own controls: the speed, and the voice's level."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from appliance.store.atomic import write_atomically

FORMAT = 1
SPEEDS = range(-4, 4)
LEVELS = range(-10, 11)
_FILE = "adjustments.json"


@dataclass(frozen=True)
class Adjustments:
    """Steps away from the config, whose values they leave alone. Up is faster, and louder."""

    speed: int = 0
    level: int = 0


def load_adjustments(state: Path) -> Adjustments:
    """A missing or damaged file leaves the config as it is."""
    try:
        saved = json.loads((state / _FILE).read_bytes())
        speed, level = int(saved["speed"]), int(saved["level"])
    except (OSError, ValueError, KeyError, TypeError, OverflowError, RecursionError):
        return Adjustments()
    return Adjustments(speed, level) if speed in SPEEDS and level in LEVELS else Adjustments()


def save_adjustments(state: Path, adjustments: Adjustments) -> None:
    write_atomically(state / _FILE, json.dumps({"format": FORMAT, **asdict(adjustments)}).encode())
