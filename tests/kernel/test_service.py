"""One installation, from `bci install` to `bci uninstall`. The tests run in this order."""

import ctypes
import os
import shutil
import signal
import time
import urllib.request
from contextlib import suppress
from functools import cache
from pathlib import Path

from appliance.cli import main
from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.service.control import ask
from appliance.service.install.first_config import first_config
from appliance.simulate.outputs.relays import UsbRelay
from tests.kernel import relay_gadget
from tests.kernel.host import listening_to_gadget, load_modules, run, until
from tests.kernel.pedal import PEDAL, Pedal

CONFIG = Path("/etc/bci-appliance/config.toml")
STATE = Path("/var/lib/bci-appliance")
UNIT = "bci-appliance.service"
BOARD = UsbRelay(2)

EDITS = """
[[outputs]]
kind = "usbrelay"
relays = [1, "call"]

[[outputs]]
kind = "uinput"

[commands.COPY]
key = "ctrl+c"

[commands.HOLD]
key = "f1"
hold_ms = 10000

[commands.SWITCH]
relay = 1
hold_ms = 10000
"""


@cache
def install():
    load_modules()
    relay_gadget.plug_in(BOARD)
    shutil.copytree("/given/profiles", STATE / "profiles")
    CONFIG.parent.mkdir()
    button = f'[button]\nkind = "evdev"\ndevice = "{PEDAL}"'
    config = first_config(gadget=True).replace("[button]", button) + EDITS
    CONFIG.write_text(config.replace('#language = "en"', 'language = "none"'))  # a quicker start
    assert main(["install", "--gadget"]) == 0


@cache
def settings():
    return load_settings(CONFIG)


def show(name):
    return run("systemctl", "show", f"--property={name}", "--value", UNIT).strip()


def order(action, name=""):
    """As the `bci` commands do, without the seconds that each takes to start here."""

    def attempt():
        with suppress(ApplianceError):
            return ask(settings(), action, name)

    return until(attempt, every_s=0.5)


def outputs_are_up():
    return not any("relay" in line or "keyboard" in line for line in order("status")["advice"])


def doctors_complaints():
    """From the checks that need a real installation."""
    from appliance.service.doctor import Account, devices, running

    findings = (*devices.check(settings(), Account.of_service()), *running.check_units(settings()))
    return [finding for finding in findings if finding.level != "ok"]


def holds_key_and_relay(host):
    """Presses until both are down: a daemon that is starved of time drops a press, as it must."""
    states = {"SWITCH": BOARD.closed == {1}, "HOLD": bool(host.held())}
    for name in (name for name, down in states.items() if not down):
        order("press", name)
    return all(states.values())


def comes_back_with_its_profile(old_pid):
    until(lambda: not Path(f"/proc/{old_pid}").exists())
    assert order("status")["profile"]["number"] == 1
    until(lambda: show("ActiveState") == "active", every_s=1)


def test_installed_service_starts_unprivileged_with_its_profile():
    install()
    assert (show("ActiveState"), show("UnitFileState")) == ("active", "enabled")
    assert Path(f"/proc/{show('MainPID')}").owner() == "bci"
    socket = Path("/run/bci-appliance/control.sock")
    assert (socket.group(), socket.stat().st_mode & 0o777) == ("bci", 0o660)
    status = order("status")
    assert (status["profile"]["number"], status["profile"]["origin"]) == (1, "calibrated")
    with urllib.request.urlopen(status["page"]) as page:
        assert b"<html" in page.read()


def test_hardened_service_reaches_keyboard_relay_and_button():
    install()
    with listening_to_gadget() as host:
        until(outputs_are_up)
        order("press", "COPY")
        host.expect("+LEFTCTRL +C -LEFTCTRL -C")

    order("press", "HELP")
    until(lambda: BOARD.closed == {2})
    relay_gadget.connect(False)
    BOARD.lose_power()
    until(lambda: not outputs_are_up())
    relay_gadget.connect(True)
    until(lambda: BOARD.closed == {2})

    pedal = Pedal()
    until(lambda: not any("button" in line for line in order("status")["advice"]))
    pedal.set(1, 0)
    until(lambda: not BOARD.closed)

    assert [fault.text for fault in doctors_complaints()] == [
        "The amplifier on /dev/bci-amplifier is not there."
    ]
    pedal.unplug()


def test_sigkill_leaves_nothing_down_and_the_service_comes_back():
    install()
    pid = int(show("MainPID"))
    with listening_to_gadget() as host:
        until(outputs_are_up)
        until(lambda: holds_key_and_relay(host), every_s=1)
        os.kill(pid, signal.SIGKILL)
        until(lambda: not host.held(), every_s=0.5)
        until(lambda: not BOARD.closed, every_s=0.5)
        released_s = time.monotonic()
    comes_back_with_its_profile(pid)
    # So it was the unit that let go, and not the next daemon, which might have failed to start.
    # A daemon needs many times this second of slack to reach its outputs.
    assert released_s < int(show("ExecMainStartTimestampMonotonic")) / 1e6 + 1


def test_watchdog_replaces_a_daemon_whose_loop_hangs():
    install()
    pid = int(show("MainPID"))
    # Stop the loop's thread alone, as a debugger would. A ping from any other would fool systemd.
    seize, interrupt = 0x4206, 0x4207
    for request in (seize, interrupt):
        assert ctypes.CDLL(None).ptrace(request, pid, None, None) == 0

    def died():
        found, status = os.waitpid(pid, os.WNOHANG)
        return found and os.WIFSIGNALED(status)

    until(died, every_s=0.5)
    comes_back_with_its_profile(pid)
    assert "Failed with result 'watchdog'" in run("journalctl", "--unit", UNIT)


def test_uninstall_stops_everything_and_keeps_the_profile():
    install()
    assert main(["uninstall"]) == 0
    assert (show("ActiveState"), show("LoadState")) == ("inactive", "not-found")
    assert not list(Path("/dev").glob("hidg*"))
    assert (STATE / "profiles/000001.profile").exists()
    assert EDITS in CONFIG.read_text()
