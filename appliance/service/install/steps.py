"""Installing and uninstalling. Either can be repeated, or run again after an interruption."""

import os
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from appliance.config import Settings, load_settings
from appliance.config.amplifier_table import plain_name
from appliance.config.load import INSTALLED_CONFIG, INSTALLED_STATE
from appliance.drivers.amplifier import link_for
from appliance.errors import ApplianceError
from appliance.service.install import needs, system
from appliance.service.install.first_config import first_config, first_settings
from appliance.service.install.parts import (
    COMMAND_LINK,
    DAEMON,
    DROP_IN,
    GADGET,
    KIOSK,
    PARTS,
    UNITS,
    USER,
    Part,
    command,
    contents,
)
from appliance.service.install.tree import Tree
from appliance.store.config_file import ConfigFile, real_file

Say = Callable[[str], None]

_CONFIG_MODE, _FOLDER_MODE = 0o660, 0o775  # It may hold tokens, and the daemon may change it.


@dataclass(frozen=True)
class Plan:
    """What an installation is to consist of."""

    parts: list[Part]
    settings: Settings
    config: str | None = None
    """The config to write. None keeps the one that is there."""
    fault: str = ""
    """Why that one does not load. The settings are then only the defaults."""


def plan(
    tree: Tree,
    choices: Mapping[Part, bool | None],
    board: str | None = None,
    network: bool | None = None,
) -> Plan:
    """Decide, and change nothing. Whatever has no choice stays as it is."""
    before = installed(tree)
    parts = [p for p in PARTS if p is DAEMON or choices.get(p) or p in before]
    parts = [part for part in parts if choices.get(part) is not False]
    if _unedited(tree):
        name = board or _board(tree)
        network = _is_on_network(tree) if network is None else network
        settings = first_settings(GADGET in parts, name, network)
        if board:
            link_for(settings.amplifier)  # refuses one that is unknown, or cannot work here
        return Plan(parts, settings, first_config(GADGET in parts, name, network))
    if board and plain_name(board) != _board(tree):
        raise ApplianceError(
            f"--board is for a first config, and {tree.at(INSTALLED_CONFIG)} is to be kept. "
            "Change [amplifier] in it, and then install without --board."
        )
    try:
        overrides = [] if network is None else [f"screen.network={str(network).lower()}"]
        return Plan(parts, load_settings(tree.at(INSTALLED_CONFIG), overrides))
    except ApplianceError as error:
        if KIOSK in parts:  # Its unit names the port.
            raise
        return Plan(parts, Settings(), fault=str(error))


def install(
    root: Path | None,
    choices: Mapping[Part, bool | None],
    say: Say,
    board: str | None = None,
    network: bool | None = None,
) -> None:
    """Install under `root`, or on the running system."""
    tree = Tree(root or Path("/"), say)
    if root is None:
        system.require("install")  # before the config is read, which only root may do
    wanted = plan(tree, choices, board, network)
    if root is None:
        system.require("install", wanted.parts)
    files = {
        path: text for p in wanted.parts for path, text in contents(p, wanted.settings).items()
    }
    if wanted.fault:  # The daemon's last good settings may need what it has now.
        files = {p: text for p, text in files.items() if not (p in DAEMON.derived and tree.has(p))}

    _remove([part for part in PARTS if part not in wanted.parts], tree, running=root is None)
    with _readable_by_all():
        for path, text in files.items():
            tree.write(path, text)
        for part in wanted.parts:
            tree.link(part.enabler, Path("..", part.unit))
        tree.link(COMMAND_LINK, command())
        _write_config(wanted, tree, say)
    if root is None:
        system.prepare(wanted.parts)
        for path, mode in (
            (INSTALLED_CONFIG.parent, _FOLDER_MODE),
            (real_file(INSTALLED_CONFIG), _CONFIG_MODE),
        ):
            shutil.chown(path, "root", USER)
            path.chmod(mode)
        _start(wanted, say)
    elif not tree.at(INSTALLED_CONFIG).is_symlink():  # It could lead out of the image.
        tree.at(INSTALLED_CONFIG).chmod(_CONFIG_MODE)  # tmpfiles.d gives it its group at boot


def uninstall(root: Path | None, say: Say) -> None:
    """Remove all but the profiles, the user that owns them, and an edited config."""
    tree = Tree(root or Path("/"), say)
    if root is None:
        system.require("uninstall")
    _remove(list(PARTS), tree, running=root is None)
    with suppress(OSError):  # It may contain what `systemctl edit` wrote.
        tree.at(DROP_IN.parent).rmdir()
    if tree.leads_to(COMMAND_LINK, command()):
        tree.remove(COMMAND_LINK)
    if _unedited(tree):
        tree.remove(INSTALLED_CONFIG)
        with suppress(OSError):  # It may contain boards or word lists.
            tree.at(INSTALLED_CONFIG.parent).rmdir()
    for kept in filter(tree.has, (INSTALLED_CONFIG, INSTALLED_STATE)):
        say(f"Kept {tree.at(kept)}")
    if root is None:
        system.forget()


def installed(tree: Tree) -> list[Part]:
    return [part for part in PARTS if tree.has(UNITS / part.unit)]


def _board(tree: Tree) -> str | None:
    """The amplifier that the config names, if there is one that loads."""
    try:
        return load_settings(tree.at(INSTALLED_CONFIG)).amplifier.board_name
    except ApplianceError:
        return None


def _is_on_network(tree: Tree) -> bool:
    try:
        return load_settings(tree.at(INSTALLED_CONFIG)).screen.network
    except ApplianceError:
        return False


def _unedited(tree: Tree) -> bool:
    """Whether the config file is absent, or still as `bci install` wrote it."""
    fresh = (first_config(gadget, _board(tree), _is_on_network(tree)) for gadget in (False, True))
    return not tree.has(INSTALLED_CONFIG) or any(tree.holds(INSTALLED_CONFIG, t) for t in fresh)


def _write_config(wanted: Plan, tree: Tree, say: Say) -> None:
    if wanted.config:
        tree.write(INSTALLED_CONFIG, wanted.config)
        return
    say(f"Kept {tree.at(INSTALLED_CONFIG)}")
    if not wanted.fault and (network := wanted.settings.screen.network) != _is_on_network(tree):
        config = ConfigFile(tree.at(INSTALLED_CONFIG), tree.at(INSTALLED_STATE))
        config.change({"screen.network": network})
        say("Changed only screen.network in it.")
    if wanted.fault:
        say(f"The config has a mistake, so the service cannot use it.\n{wanted.fault}")
    elif GADGET in wanted.parts and all(o.kind != "gadget" for o in wanted.settings.outputs):
        say('To use the gadget, add an [[outputs]] table with kind = "gadget" to the config.')


def _remove(parts: list[Part], tree: Tree, running: bool) -> None:
    for part in reversed(parts):
        if running and part in installed(tree):
            system.stop(part)
        for path in (part.enabler, *part.paths):
            tree.remove(path)


def _start(wanted: Plan, say: Say) -> None:
    # Making the gadget anew would unplug the person's keyboard for nothing.
    failed = [part for part in wanted.parts if not system.start(part, again=part is not GADGET)]
    if failed:
        raise ApplianceError(
            f"Installed, but {failed[0].unit} did not start. `sudo bci doctor` looks for the "
            f"cause, and `journalctl -u {failed[0].unit}` has its log."
        )
    for advice in system.lacks(needs.transport(wanted.settings)):
        say(advice)
    if wanted.settings.screen.network:
        say("Running. To set it up from a phone: sudo bci pair --caregiver")
    else:
        say(f"Running. Next, edit {INSTALLED_CONFIG} and run `sudo bci doctor`.")


@contextmanager
def _readable_by_all() -> Iterator[None]:
    """Set a umask that lets the service read its config, whatever root's own is."""
    before = os.umask(0o022)
    try:
        yield
    finally:
        os.umask(before)
