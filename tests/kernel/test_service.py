"""One installation, from `bci install` to `bci uninstall`. The tests run in this order."""

import ctypes
import itertools
import os
import shutil
import signal
import subprocess
import time
import urllib.request
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from appliance.cli import main
from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.service.control import ask
from appliance.service.install.first_config import first_config
from appliance.simulate.outputs.relays import UsbRelay
from appliance.store.saved_state import load_state
from tests.care.family import Caregiver
from tests.kernel import relay_gadget, sound_card, web
from tests.kernel.host import listening_to_gadget, load_modules, run, until
from tests.kernel.pedal import PEDAL, Pedal

CONFIG = Path("/etc/bci-appliance/config.toml")
STATE = Path("/var/lib/bci-appliance")
UNIT = "bci-appliance.service"
BOARD = UsbRelay(4)
SWITCH, CALL, HEALTHY = 1, 2, 3
WATCHDOG = Path("/sys/class/watchdog/watchdog0")

EDITS = """
[[outputs]]
kind = "usbrelay"
relays = [1, "call", "healthy"]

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
def heartbeats():
    """The service trusts the server's certificate as it would a household's own."""
    (drop_in := Path(f"/etc/systemd/system/{UNIT}.d/trust.conf")).parent.mkdir()
    drop_in.write_text(f"[Service]\nEnvironment=REQUESTS_CA_BUNDLE={web.CERTIFICATE}\n")
    return web.serve()


@cache
def install():
    load_modules()
    run("modprobe", "i6300esb")
    heartbeats()
    relay_gadget.plug_in(BOARD)
    shutil.copytree("/given/profiles", STATE / "profiles")
    CONFIG.parent.mkdir()
    button = f'[button]\nkind = "evdev"\ndevice = "{PEDAL}"'
    config = first_config(gadget=True).replace("[button]", button) + EDITS
    heartbeat = f'[alarm]\nheartbeat_url = "https://{web.NAME}/alive"\nheartbeat_s = 20\n'
    config = config.replace("\n[alarm]\n", f"\n{heartbeat}")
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
    states = {"SWITCH": SWITCH in BOARD.closed, "HOLD": bool(host.held())}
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
    until(lambda: BOARD.closed == {CALL, HEALTHY})
    relay_gadget.connect(False)
    BOARD.lose_power()
    until(lambda: not outputs_are_up())
    relay_gadget.connect(True)
    until(lambda: BOARD.closed == {CALL, HEALTHY})

    pedal = Pedal()
    until(lambda: not any("button" in line for line in order("status")["advice"]))
    pedal.set(1, 0)
    until(lambda: BOARD.closed == {HEALTHY})

    assert [fault.text for fault in doctors_complaints()] == [
        "The dongle of the amplifier on /dev/bci-amplifier is not there."
    ]
    pedal.unplug()


def test_hardened_service_resolves_a_name_and_fetches_its_heartbeat_over_https():
    install()
    assert until(heartbeats, every_s=1)[0] == "/alive"


def test_a_caregiver_changes_the_config_through_the_hardened_service():
    install()
    box = SimpleNamespace(settings=settings(), status=lambda: order("status"))
    Caregiver(box).api("settings", {"text_size": "large"})
    assert load_settings(CONFIG).screen.text_size == "large"
    assert (CONFIG.group(), CONFIG.stat().st_mode & 0o777) == ("bci", 0o660)
    assert show("ReadWritePaths") == "-/etc/bci-appliance"
    until(outputs_are_up)


def test_hardware_watchdog_is_running():
    install()
    assert (WATCHDOG / "state").read_text() == "active\n"
    assert (WATCHDOG / "timeout").read_text() == "14\n"


def test_hardened_service_finds_a_sound_card_rings_and_speaks():
    from appliance.service.doctor import Account, sound

    def misses_loudspeaker():
        return any(line.startswith("The loudspeaker") for line in order("status")["advice"])

    chime, voice = (640, 900), (80, 420)
    install()
    with sound_card.plugged_in():
        heard = sound_card.Recording()
        order("press", "HELP")
        until(lambda: heard.seconds_at(*chime) > 2, every_s=1)
        assert heard.seconds_at(*voice) < 0.2
        findings = list(sound.check(settings(), Account.of_service()))
        assert findings[0].text.startswith("Sound goes to plughw:CARD=Intel,DEV=0."), findings
    until(misses_loudspeaker, every_s=1)

    with sound_card.plugged_in():
        heard = sound_card.Recording()
        until(lambda: heard.seconds_at(*chime) > 1, every_s=1)
        assert not misses_loudspeaker()
        order("answer")
        # Starved of time, the voice may be given up, so the test is asked for again now and then.
        polls = itertools.count()
        until(
            lambda: heard.seconds_at(*voice) > 0.6 or (next(polls) % 20 == 0 and not order("test")),
            every_s=3,
        )


def test_healthy_relay_stays_closed_through_a_restart():
    install()
    until(lambda: HEALTHY in BOARD.closed)
    with subprocess.Popen(["systemctl", "restart", UNIT]) as restart:
        until(lambda: HEALTHY not in BOARD.closed or restart.poll() is not None)
        assert HEALTHY in BOARD.closed
    assert restart.returncode == 0


def test_sigkill_leaves_only_the_call_closed_and_the_service_comes_back():
    install()
    pid = int(show("MainPID"))
    with listening_to_gadget() as host:
        until(outputs_are_up)
        order("press", "HELP")
        until(lambda: CALL in BOARD.closed and load_state(STATE).calling, every_s=0.5)
        until(lambda: holds_key_and_relay(host), every_s=1)
        os.kill(pid, signal.SIGKILL)
        until(lambda: not host.held(), every_s=0.5)
        until(lambda: BOARD.closed <= {CALL}, every_s=0.5)
        assert BOARD.closed == {CALL}
        released_s = time.monotonic()
    comes_back_with_its_profile(pid)
    # So it was the unit that let go, and not the next daemon, which might have failed to start.
    # A daemon needs many times this second of slack to reach its outputs.
    assert released_s < int(show("ExecMainStartTimestampMonotonic")) / 1e6 + 1
    order("answer")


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
    edited = CONFIG.read_text()
    assert main(["uninstall"]) == 0
    assert (show("ActiveState"), show("LoadState")) == ("inactive", "not-found")
    assert (WATCHDOG / "state").read_text() == "inactive\n"
    assert not BOARD.closed
    assert not list(Path("/dev").glob("hidg*"))
    assert (STATE / "profiles/000001.profile").exists()
    assert CONFIG.read_text() == edited
