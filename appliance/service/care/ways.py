"""The ways of input that the set-up offers, the devices for each, and the settings they mean."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from appliance.config import Settings
from appliance.config.amplifier import new_config
from appliance.config.amplifier_table import P300_SITES
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.service.doctor.inventory import CH340, CYTON_DONGLE, Found

Way = Literal[
    "touch", "dwell", "contact", "contact-spoken", "gaze", "speller", "switch", "switch-spoken"
]
Table = dict[str, Any]

KEEP, NONE = "keep", "none"
MOTOR_SITES = ("FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4")
_FIRST_DWELL_S = 1.2
_FOR_ALL = ("sound", "relay", "computer")
ROLES: Mapping[Way, tuple[str, ...]] = {
    "touch": _FOR_ALL,
    "dwell": _FOR_ALL,
    "contact": ("contact", *_FOR_ALL),
    "contact-spoken": ("contact", *_FOR_ALL),
    "gaze": ("amplifier", "tracker", *_FOR_ALL),
    "speller": ("amplifier", *_FOR_ALL),
    "switch": ("amplifier", *_FOR_ALL),
    "switch-spoken": ("amplifier", *_FOR_ALL),
}
_LAYOUTS = {"de": "de", "fr": "fr", "es": "es", "tr": "tr"}


@dataclass(frozen=True)
class Option:
    """A device for one role."""

    id: str
    label: str
    changes: Table = field(default_factory=dict)
    output: Table | None = None
    """The entry of `outputs` that it stands for."""
    port: str = ""


def way_of(settings: Settings) -> Way:
    if settings.mode == "touch":
        return "dwell" if settings.touch.dwell_s else "touch"
    if settings.mode != "switch":
        return settings.mode
    is_spoken = settings.switch.prompts == "spoken"
    if settings.switch.contact.kind != "none":
        return "contact-spoken" if is_spoken else "contact"
    return "switch-spoken" if is_spoken else "switch"


def options(settings: Settings, found: Found) -> dict[str, list[Option]]:
    """By role. The first of each is what the config has now, if it has anything."""

    def now(*names: object) -> list[Option]:
        what = ", ".join(str(name) for name in names if name)
        is_set = what and names[0] != "none"
        return [Option(KEEP, _("As it is now: {device}", device=what))] if is_set else []

    amplifier, tracker, contact = settings.amplifier, settings.tracker, settings.switch.contact
    relays = [output.label for output in settings.outputs if hasattr(output, "relays")]
    others = [output.label for output in settings.outputs if not hasattr(output, "relays")]
    none, layout = Option(NONE, _("None")), _LAYOUTS.get(settings.speller.language, "us")
    return {
        "amplifier": [*now(amplifier.board_name, amplifier.port), *_amplifiers(found)],
        "tracker": [*now(tracker.kind, tracker.port), *_trackers(found)],
        "contact": [*now(contact.kind, contact.device), *_contacts(found)],
        "sound": list(_loudspeakers(settings.sound.device, found)),
        "relay": [*now(*relays), none, *_relays(found)],
        "computer": [*now(*others), none, *_computers(found, layout)],
    }


def chosen(
    offered: Mapping[str, Sequence[Option]], way: Way, ids: Mapping[str, str]
) -> dict[str, Option]:
    picks = {}
    for role in ROLES[way]:
        matching = [o for o in offered[role] if o.id == ids.get(role, KEEP)]
        if matching:
            picks[role] = matching[0]
        elif role in ids or role not in _FOR_ALL:
            raise ApplianceError(
                _("A device that this needs is not there. Plug it in, and look again.")
            )
    ports = Counter(option.port for option in picks.values() if option.port)
    if twice := [port for port, n in ports.items() if n > 1]:
        raise ApplianceError(_("{port} is chosen for two things.", port=twice[0]))
    return picks


def changes(
    settings: Settings, outputs: list[Table], way: Way, picks: Mapping[str, Option], is_new: bool
) -> Table:
    """`outputs` are the config's own entries. `is_new` says that no profile depends on the cap."""
    result = _way_changes(way, settings)
    for role, option in picks.items():
        result |= option.changes
        if role in ("relay", "computer") and option.id != KEEP:
            outputs = [entry for entry in outputs if _is_relay(entry) != (role == "relay")]
            outputs += [option.output] if option.output else []
    board = result.get("amplifier.board", settings.amplifier.board_name)
    sites = tuple(result.get("amplifier.electrodes", settings.amplifier.electrodes))
    if board == settings.amplifier.board_name:  # Only its port is new, so the cap stays.
        result.pop("amplifier.electrodes", None)
        sites = settings.amplifier.electrodes
    if is_new and "amplifier" in picks and board == "cyton" and sites in (P300_SITES, MOTOR_SITES):
        best = P300_SITES if way == "speller" else MOTOR_SITES
        result |= (
            {"amplifier.electrodes": list(best)} if best != settings.amplifier.electrodes else {}
        )
    return result | {"outputs": outputs}


def _is_relay(entry: Table) -> bool:
    return entry["kind"] in ("lcus", "usbrelay")


def _way_changes(way: Way, settings: Settings) -> Table:
    if way in ("speller", "gaze"):
        return {"mode": way}
    if way in ("touch", "dwell"):
        dwell_s = (settings.touch.dwell_s or _FIRST_DWELL_S) if way == "dwell" else None
        return {"mode": "touch", "touch.dwell_s": dwell_s}
    prompts = "spoken" if way.endswith("spoken") else "shown"
    by_eeg = {"switch.contact.kind": None} if way.startswith("switch") else {}
    return {"mode": "switch", "switch.use": "boards", "switch.prompts": prompts, **by_eeg}


def _at(role: str, title: str, port: str, **fields: Any) -> Option:
    label = _("{device} on {port}", device=title, port=port.rpartition("/")[2])
    return Option(f"{role} {port}", label, port=port, **fields)


def _amplifiers(found: Found) -> Iterator[Option]:
    for port in (port.name for port in found.ports if port.ids == CYTON_DONGLE):
        for board, title in (("cyton", "Cyton"), ("cyton_daisy", "Cyton + Daisy")):
            table = new_config(board) | {"port": port, "options": None}
            yield _at(board, title, port, changes={f"amplifier.{k}": v for k, v in table.items()})


def _trackers(found: Found) -> Iterator[Option]:
    def tracker(kind: str, port: str | None = None) -> Table:
        return {"tracker.kind": kind, "tracker.port": port, "tracker.calibrate": None}

    yield Option("page", _("One that moves the pointer on the person's tablet"), tracker("page"))
    if found.has_livetrack:
        yield Option("livetrack", "LiveTrack", tracker("livetrack"))
    for port in found.inputs:
        yield _at("evdev", _("A pointer"), port, changes=tracker("evdev", port))
    for port in _plain_ports(found):
        yield _at("iscan", "ISCAN", port, changes=tracker("iscan", port))
        yield _at("livetrack-serial", "LiveTrack", port, changes=tracker("livetrack-serial", port))


def _contacts(found: Found) -> Iterator[Option]:
    def contact(kind: str, device: str | None = None) -> Table:
        return {"switch.contact.kind": kind, "switch.contact.device": device}

    for kind, ports in (("evdev", found.inputs), ("serial", _plain_ports(found))):
        yield from (_at(kind, _("A switch"), port, changes=contact(kind, port)) for port in ports)
    if found.has_gpio:
        yield Option("gpio", _("A switch between the box's pin GPIO22 and ground"), contact("gpio"))


def _loudspeakers(device: str, found: Found) -> Iterator[Option]:
    titles = {"auto": _("Let the box find it"), "none": _("None")}
    for name in dict.fromkeys([device, "auto", *found.sound_cards]):
        yield Option(
            KEEP if name == device else name, titles.get(name, name), {"sound.device": name}
        )


def _relays(found: Found) -> Iterator[Option]:
    for port in (port.name for port in found.ports if port.ids == CH340):
        output = {"kind": "lcus", "port": port, "relays": ["alarm"]}
        yield _at("lcus", _("A relay board"), port, output=output)
    for name in found.usb_relays:
        output = {"kind": "usbrelay", "serial": name, "relays": ["alarm"]}
        yield _at("usbrelay", _("A relay board"), name, output=output)


def _computers(found: Found, layout: str) -> Iterator[Option]:
    if found.has_gadget:
        output = {"kind": "gadget", "layout": layout}
        yield Option("gadget", _("The box's own USB cable"), output=output)
    for port in (port.name for port in found.ports if port.ids == CH340):
        output = {"kind": "ch9329", "port": port, "layout": layout}
        yield _at("ch9329", _("A keyboard cable (CH9329)"), port, output=output)
    for port in _plain_ports(found):
        yield _at("serial", _("Plain text"), port, output={"kind": "serial", "port": port})


def _plain_ports(found: Found) -> list[str]:
    return [port.name for port in found.ports if port.ids != CYTON_DONGLE]
