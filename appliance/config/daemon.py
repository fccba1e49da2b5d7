"""Settings of the daemon itself, its screen and its recorder."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from appliance.config.section import Section

PageInput = Literal["touch", "gaze"]
"""What the person's page is an input for: choosing cells, or a pointer that stands for gaze."""


class DaemonSettings(Section):
    """Where the daemon keeps its things."""

    state: Path = Path("~/.local/state/bci-appliance")
    """The folder for profiles and recordings."""
    socket: Path = Path("control.sock")
    """The control socket behind `bci status`. A relative path is inside the state folder."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    """The least serious messages that are logged."""

    @property
    def state_path(self) -> Path:
        return self.state.expanduser()

    @property
    def socket_path(self) -> Path:
        return self.state_path / self.socket.expanduser()


class ScreenSettings(Section):
    """The pages for the person and the caregiver."""

    port: int = Field(default=8420, ge=0, le=65535)
    """The TCP port of the pages. With 0 any free port is taken; `bci status` shows which."""
    network: bool = False
    """Also listen on the home network, where only a tablet paired by `bci pair` is served."""
    text_size: Literal["normal", "large", "largest"] = "normal"
    """How large the labels and the message are on the person's page, as far as they fit."""
    colours: Literal["dark", "light", "yellow"] = "dark"
    """The person's page: light on dark, dark on light, or yellow on black. Standby is dark."""


class RecordingSettings(Section):
    """Raw recordings. They hold everything that the person types."""

    enabled: bool = False
    """Record EEG and events to BDF+ files in the state folder."""
    quota_mb: int = Field(default=2000, ge=50)
    """The most disk that recordings may take. The oldest are deleted to keep within it."""
