"""install.sh, against stand-ins for apt, pip, systemd and `bci`."""

import argparse
import fcntl
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from appliance.cli import install
from tests.needs import ROOT

_PROGRAMS = "id dpkg dpkg-query apt-get python3 systemctl udevadm journalctl sync runuser".split()  # noqa: SIM905


class System:
    def __init__(self, root):
        self.root, self.live = root, root / "opt/bci-appliance"
        self.units = root / "etc/systemd/system"
        for folder in ("usr/bin", "run/systemd/system", "etc/bci-appliance", self.units):
            (root / folder).mkdir(parents=True)
        for name in _PROGRAMS:
            shutil.copy(Path(__file__).with_name("stand_in.sh"), root / "usr/bin" / name)
        (root / "packages").touch()
        (root / "etc/bci-appliance/config.toml").write_text("edited")

    def run(self, *command, stdin=subprocess.DEVNULL, **environment):
        environment |= {
            "PATH": f"{self.root}/usr/bin:/usr/bin:/bin",
            "BCI_INSTALL_ROOT": str(self.root),
            "BCI_INSTALL_TRIAL_S": "0",
            "REAL_PYTHON": sys.executable,
        }
        return subprocess.run(
            command,
            stdin=stdin,
            env=environment,
            capture_output=True,
            text=True,
            start_new_session=True,
        )

    def install(self, version, *flags, **environment):
        return self.run(ROOT / "install.sh", *flags, VERSION=version, **environment)

    def install_plainly(self, extras="gpio,evdev"):
        """As the first release's manual said."""
        self.run("python3", "-m", "venv", self.live)
        self.run(self.live / "bin/python", "-m", "pip", f".[{extras}]", VERSION="old")
        self.run(self.live / "bin/bci", "install")

    def run_guard(self):
        """As systemd would, if it has been set up and its condition holds."""
        for unit in self.units.glob("bci-undo-upgrade.service"):
            fields = dict(re.findall(r"(\w+)=(.*)", unit.read_text()))
            if Path(fields["ConditionPathExists"]).exists():
                assert self.run(*fields["ExecStart"].split()).returncode == 0

    def read(self, name):
        return (self.root / name).read_text().strip()

    @property
    def versions(self):
        """That of the running daemon, of the environment, and of the unit."""
        names = ("running", self.live / "version", self.units / "bci-appliance.service")
        return set(map(self.read, names))

    @property
    def libraries(self):
        return {path.name.split("-")[0] for path in self.live.glob("lib/*/site-packages/*")}

    @property
    def etc(self):
        return {path: path.read_text() for path in self.root.glob("etc/**/*") if path.is_file()}


@pytest.fixture
def clean(tmp_path):
    return System(tmp_path)


@pytest.fixture(params=["plain", "by the script"])
def box(clean, request):
    """A system on which the version "old" runs, with the kiosk."""
    clean.install_plainly() if request.param == "plain" else clean.install("old")
    (clean.units / "bci-appliance-kiosk.service").write_text("kiosk")
    assert clean.versions == {"old"}
    return clean


def test_clean_system_gets_packages_extras_models_and_a_service(clean):
    done = clean.install("new", "--board", "lsl", "--gadget")
    assert done.returncode == 0, done.stderr
    assert clean.versions == {"new"}
    assert {"alsa-utils", "espeak-ng", "libusb-1.0-0", "dbus", "bluez"} < set(
        clean.read("packages").split()
    )
    assert clean.libraries == {"gpiod", "evdev", "pylsl", "huggingface_hub"}
    assert {"bci install --board=lsl --gadget", "bci models fetch"} < set(
        clean.read("calls").split("\n")
    )


def test_upgrades_keep_the_config_and_one_older_version(box):
    for version in ("new", "newer"):
        assert box.install(version).returncode == 0
        assert box.versions == {version}
    assert box.read("etc/bci-appliance/config.toml") == "edited"
    assert {box.read(f) for f in box.root.glob("opt/*.versions/*/version")} == {"new", "newer"}
    assert not list(box.units.glob("*undo*"))


def test_extras_and_a_compiled_brainflow_are_kept(clean):
    clean.install_plainly("lsl,models")
    for name in ("brainflow/lib.so", "brainflow-5.dist-info/direct_url.json"):
        (file := clean.live / "lib/python3.11/site-packages" / name).parent.mkdir()
        file.touch()
    clean.install("new", "--no-models")
    assert clean.versions == {"new"}
    assert clean.libraries == {"gpiod", "evdev", "pylsl", "huggingface_hub", "brainflow"}
    assert "models fetch" not in clean.read("calls")


def test_models_that_cannot_be_fetched_are_no_failure(clean):
    clean.install("old")
    done = clean.install("new", OFFLINE="1")
    assert (done.returncode, clean.versions) == (0, {"new"})
    assert "sudo bci models fetch" in done.stdout


@pytest.mark.parametrize(
    ("version", "message"),
    [
        ("unbuildable", "was not touched"),
        ("fussy", "refuses a config"),
        ("broken", "old version is back, and running"),
        ("flaky", "old version is back, and running"),
        ("mute", "old version is back, and running"),
    ],
)
def test_bad_version_leaves_the_old_one_with_its_units_and_config(box, version, message):
    before = box.etc
    done = box.install(version, "--gadget", "--no-kiosk", "--board=muse_2")
    assert (done.returncode, box.versions) == (1, {"old"})
    assert message in done.stderr
    assert {path: text for path, text in box.etc.items() if path.suffix != ".undone"} == before
    assert [box.read(f) for f in box.root.glob("opt/*.versions/*/version")] in ([], ["old"])


@pytest.mark.parametrize("signal", ["INT", "HUP", "KILL"])
@pytest.mark.parametrize(
    "step",
    ["python -m pip *", "python3 - *", "systemctl enable *", "bci install --gadget", "bci status"],
)
def test_interrupted_upgrade_leaves_the_old_version_and_can_be_repeated(clean, step, signal):
    clean.install_plainly()
    assert clean.install("new", "--gadget", STOP_AT=step, STOP_BY=signal).returncode
    if signal == "KILL":
        clean.run_guard()
    assert clean.versions == {"old"}
    assert not list(clean.units.glob("*gadget*"))
    assert clean.install("new").returncode == 0
    assert clean.versions == {"new"}


def test_installation_from_another_folder_is_an_old_version_too(clean):
    elsewhere, command = clean.root / "venv", clean.root / "usr/local/bin/bci"
    clean.install_plainly("lsl")
    clean.live.rename(elsewhere)
    command.parent.mkdir(parents=True)
    command.symlink_to(elsewhere / "bin/bci")
    assert "old version is back, and running" in clean.install("broken").stderr
    assert clean.install("new").returncode == 0
    assert (command.readlink(), elsewhere.exists()) == (clean.live / "bin/bci", True)
    assert "pylsl" in clean.libraries


def test_first_version_that_fails_stays_for_the_doctor(clean):
    done = clean.install("broken")
    assert done.returncode == 1
    assert "no older version" in done.stderr
    assert (clean.live / "bin/bci").exists()


def test_what_cannot_work_is_refused_before_any_change(clean):
    assert "sudo ./install.sh" in clean.install("new", FAKE_UID="1000").stderr
    assert [clean.install("new", flag).returncode for flag in ("--gadgte", "--board")] == [2, 2]
    (versions := clean.root / "opt/bci-appliance.versions").mkdir(parents=True)
    fcntl.flock(lock := os.open(versions, os.O_RDONLY), fcntl.LOCK_EX)
    assert "Another install.sh" in clean.install("new").stderr
    os.close(lock)
    clean.live.mkdir()
    assert "is not an installation" in clean.install("new").stderr
    assert set(clean.read("calls").split("\n")) == {"id -u"}


def test_every_flag_of_bci_install_is_taken(clean):
    install.configure(parser := argparse.ArgumentParser(add_help=False))
    for flag in set(re.findall(r"--[\w-]+", parser.format_usage())) - {"--root", "--needs"}:
        words = [flag, "cyton"] if flag == "--board" else [flag]
        assert "needs root" in clean.install("new", *words, FAKE_UID="1000").stderr


@pytest.mark.parametrize(("answer", "is_on"), [("\n", True), ("no\n", False)])
def test_a_first_installation_offers_the_network_and_ends_with_a_code(clean, answer, is_on):
    (clean.root / "etc/bci-appliance/config.toml").unlink()
    keyboard, terminal = os.openpty()
    os.write(keyboard, answer.encode())
    done = clean.run(ROOT / "install.sh", VERSION="new", stdin=terminal)
    for descriptor in (keyboard, terminal):
        os.close(descriptor)
    calls = clean.read("calls").split("\n")
    assert done.returncode == 0
    assert ("bci install --network" in calls, calls[-1] == "bci pair --caregiver") == (is_on, is_on)
