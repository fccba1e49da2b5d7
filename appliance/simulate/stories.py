"""The demo of each mode."""

from collections.abc import Sequence

from appliance.config import Settings
from appliance.simulate.story import Story


def overrides_for(mode: str) -> Sequence[str]:
    """Settings that the mode's demo needs, as for `--set`."""
    if mode == "switch":
        from appliance.simulate.switch import OVERRIDES

        return ["mode=switch", *OVERRIDES]
    if mode == "gaze":
        from appliance.simulate import gaze

        return ["mode=gaze", *gaze.OVERRIDES]
    return [f"mode={mode}"]


def story_for(settings: Settings, text: str | None, seed: int) -> Story:
    if settings.mode == "switch":
        from appliance.simulate.switch import switch_story

        return switch_story(settings, text, seed)
    if settings.mode == "gaze":
        from appliance.simulate.gaze import gaze_story

        return gaze_story(settings, text, seed)
    from appliance.simulate.speller import speller_story

    return speller_story(settings, text, seed)
