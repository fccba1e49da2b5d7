"""Settings of the touch mode."""

from pydantic import Field, field_validator

from appliance.config.section import Section

_LEAST_DWELL_S = 0.3


class TouchSettings(Section):
    """The person touches, clicks or dwells on the page. It needs no amplifier."""

    dwell_s: float = Field(default=0.0, ge=0, le=10)
    """A pointer that has come onto a cell chooses it by staying so long, as a head or eye pointer
    must. With 0, only a touch or a click does."""
    hold_s: float = Field(default=0.0, ge=0, le=5)
    """Ignore a touch or a click that is shorter than this, as from a hand that brushes past."""
    repeat_s: float = Field(default=0.25, ge=0, le=5)
    """Ignore a second touch in the same place within this time. Raise it for a tremor."""
    standby_after_s: float = Field(default=0, ge=0, le=86_400)
    """Enter standby after so long with no selection. With 0, only the sleep cell does."""

    def stretched_dwell_s(self, stretch: float) -> float:
        """The dwell at the person's own speed, and never shorter than it could be set."""
        return self.dwell_s and max(stretch * self.dwell_s, _LEAST_DWELL_S)

    @field_validator("dwell_s")
    @classmethod
    def _outlasts_a_glance(cls, dwell_s: float) -> float:
        if 0 < dwell_s < _LEAST_DWELL_S:
            raise ValueError(f"it should be 0, for no dwell, or at least {_LEAST_DWELL_S}")
        return dwell_s
