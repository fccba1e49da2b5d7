"""The config file that a new installation starts with."""

from appliance.config import Settings
from appliance.config.amplifier import new_config
from appliance.config.load import INSTALLED_STATE
from appliance.config.render import to_toml
from appliance.service.install.parts import SOCKET

_INTRODUCTION = """\
# The settings of bci-appliance. A line such as `#port = 8420` shows a default; remove the # to
# change it. After an edit, run `sudo bci doctor` and then `sudo bci restart`.

"""

_EXAMPLES = """
# Outputs: add a table for each. `sudo bci doctor` lists the ports that are plugged in.

# A keyboard and mouse through the box's own USB port, after `sudo bci install --gadget`.
#[[outputs]]
#kind = "gadget"
#layout = "us"

# A keyboard and mouse through a CH9329 cable. The layouts are us, gb, de, fr, es and tr.
#[[outputs]]
#kind = "ch9329"
#port = "/dev/serial/by-path/THE-CABLE"
#layout = "us"

# Plain text on a serial line. For a SerialKeys receiver, the kind is "gidei".
#[[outputs]]
#kind = "serial"
#port = "/dev/serial/by-id/THE-ADAPTER"

# A board whose first relay is a switch and whose second is the call for help.
#[[outputs]]
#kind = "lcus"
#port = "/dev/serial/by-path/THE-BOARD"
#relays = [1, "call"]

# Commands: what a cell does other than type its label. Each has a text, key, click or relay.
#[commands.SELECT]
#key = "space"
#hold_ms = 150

#[commands.SWITCH]
#relay = 1
"""


def first_config(gadget: bool, board: str | None = None, network: bool = False) -> str:
    settings = first_settings(gadget, board, network)
    return _INTRODUCTION + to_toml(settings, commented=True) + _EXAMPLES


def first_settings(gadget: bool, board: str | None = None, network: bool = False) -> Settings:
    return Settings.model_validate(
        {
            "daemon": {"state": INSTALLED_STATE, "socket": SOCKET},
            "amplifier": new_config(board) if board else {},
            "screen": {"network": network},
            "outputs": [{"kind": "gadget"}] if gadget else [],
        }
    )
