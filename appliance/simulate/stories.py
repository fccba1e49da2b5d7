"""The demo of each mode."""

from collections.abc import Sequence

from appliance.config import Settings
from appliance.simulate.story import Story


def overrides_for(mode: str) -> Sequence[str]:
    """Settings that the mode's demo needs, as for `--set`."""
    return [f"mode={mode}"]


def story_for(settings: Settings, text: str | None, seed: int) -> Story:
    from appliance.simulate.speller import speller_story

    return speller_story(settings, text, seed)
