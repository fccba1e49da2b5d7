"""Settings of the speller."""

from typing import Literal, Self

from pydantic import Field, model_validator

from appliance.config.boards import LanguageName
from appliance.config.section import Section


class SpellerSettings(Section):
    """The flashing board."""

    language: LanguageName = "en"
    """The language of the pages, the voice, the offered words and the built-in boards."""
    language_model: str = Field(default="auto", pattern=r"^(auto|none|\w[\w.-]*/\w[\w.-]*)$")
    """The neural model that predicts words once `bci models fetch` has got it: `OWNER/NAME` of a
    GPT-2 on Hugging Face, or `none`. `auto` is distilbert/distilgpt2 for English, and else none."""
    confidence: float = Field(default=0.95, ge=0.6, le=0.9999)
    """How sure the box must be of a cell to select it. Higher is slower, with fewer errors."""
    false_per_hour: float = Field(default=0.5, ge=0.001, le=60)
    """The most selections to expect in an hour in which the person is not attending."""
    flashes: Literal["chosen", "rows"] = "chosen"
    """`chosen` lights whatever will tell most; `rows` lights rows and columns in turn."""
    flash_ms: int = Field(default=125, ge=70, le=500)
    """From the start of one flash to the start of the next. A flash is lit for half of it."""
    pause_s: float = Field(default=2.0, ge=1, le=15)
    """The rest after a selection, in which to read the new words and find the next cell."""
    trial_s: float = Field(default=20, ge=20, le=120)
    """The longest that the board flashes before it gives up and starts afresh."""
    standby_after_s: float = Field(default=120, ge=0, le=86_400)
    """Enter standby after so long with no selection. With 0, only the sleep cell does."""
    correct_words: bool = False
    """Correct earlier letters of the current word on the computer, by backspaces."""
    error_potentials: bool = False
    """Add five minutes to the calibration, to learn the brain's response to a wrong letter. It is
    used only if the calibration shows that it would save this person time."""
    method: Literal["default", "schettini", "yilmaz"] = "default"
    """How flashes are classified, and how the box learns. The papers' methods need a profile."""
    learn: bool = True
    """Keep learning from use."""
    training_set: Literal["auto", "growing", "sliding"] = "auto"
    """For the method `yilmaz`. `auto` slides from a borrowed profile, and otherwise grows."""

    def stretched_pause_s(self, stretch: float) -> float:
        """The pause at the person's own speed, and never shorter than it could be set."""
        return max(stretch * self.pause_s, 1.5 if self.error_potentials else 1.0)

    @model_validator(mode="after")
    def _time_for_an_error_potential(self) -> Self:
        if self.error_potentials and self.pause_s < 1.5:
            raise ValueError("error_potentials needs a pause_s of at least 1.5")
        return self
