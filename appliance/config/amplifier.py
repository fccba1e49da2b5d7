"""Settings of the EEG amplifier."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from appliance.config.section import Section

# EDF allows a label 16 ASCII characters.
Electrode = Annotated[str, Field(pattern=r"^[!-~]{1,16}$")]


class AmplifierSettings(Section):
    """The EEG amplifier."""

    board: str = "cyton"
    """Any BrainFlow board by name, such as cyton, cyton_daisy, unicorn or synthetic."""
    driver: Literal["auto", "brainflow", "direct"] = "auto"
    """How to talk to it. `direct` needs no BrainFlow and knows the Cyton and Daisy; `auto` takes
    it for those two where BrainFlow does not load, as on a Raspberry Pi."""
    port: str = "/dev/bci-amplifier"
    """The serial port, for boards that have one."""
    electrodes: tuple[Electrode, ...] = Field(
        default=("Fz", "Cz", "P3", "Pz", "P4", "PO7", "PO8", "Oz"), min_length=1
    )
    """Where each input sits on the head, in the board's order. `-` skips an input."""
    options: dict[str, str | int] = Field(default_factory=dict)
    """Further BrainFlow parameters, such as mac_address or serial_number."""
    rail_uv: int = Field(default=187_500, ge=100, le=9_999_999)
    """The largest value that the amplifier can measure."""

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes, less the inputs that are skipped."""
        return tuple(name for name in self.electrodes if name != "-")

    @field_validator("electrodes")
    @classmethod
    def _distinct(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        used = [name.lower() for name in names if name != "-"]
        if not used:
            raise ValueError("every input is skipped")
        if twice := [name for name in names if used.count(name.lower()) > 1]:
            raise ValueError(f"{twice[0]} is named twice")
        return names
