"""What the amplifier and the kiosk need of the system, beyond what every box has."""

from collections.abc import Collection

from appliance.config import Settings
from appliance.config.amplifier_table import Transport, look_up

KIOSK_PACKAGES = ("cage", "chromium", "fonts-dejavu-core", "kbd", "libpam-systemd")


def transport(settings: Settings) -> Transport:
    return look_up(settings.amplifier.board).transport


def packages(settings: Settings, with_kiosk: bool) -> list[str]:
    """Debian's."""
    by_name = ["avahi-daemon"] if settings.screen.network else []  # a pairing outlasts an address
    return [*transport(settings).packages, *(KIOSK_PACKAGES if with_kiosk else ()), *by_name]


def extras(settings: Settings) -> list[str]:
    return ["lsl"] if settings.amplifier.board_name == "lsl" else []


def drop_in(settings: Settings, allowed: Collection[str]) -> str:
    """A drop-in for a unit that has the address families `allowed`."""
    link, text = transport(settings), "# What amplifier.board needs beyond the unit.\n"
    if "bluez" in link.packages:
        text += "[Unit]\nWants=bluetooth.service\nAfter=bluetooth.service\n"
    # An empty list would lift the restriction altogether.
    if families := [family for family in link.address_families if family not in allowed]:
        text += f"[Service]\nRestrictAddressFamilies={' '.join(families)}\n"
    return text


def memberships(settings: Settings, user: str, joined: Collection[str]) -> str:
    """Lines for sysusers, which makes a missing group. Named in the unit, one would stop it."""
    groups = (group for group in transport(settings).groups if group not in joined)
    return "".join(f"m {user} {group}\n" for group in groups)
