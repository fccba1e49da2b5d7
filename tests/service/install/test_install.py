import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from appliance.cli import main
from appliance.config import Settings, load_settings
from appliance.service.doctor import running
from appliance.service.install import parts, system
from appliance.service.install.tree import Tree
from appliance.service.preflight import preflight
from tests.needs import ROOT, program

UNITS = "etc/systemd/system"
CONFIG = "etc/bci-appliance/config.toml"
DROP_IN = f"{UNITS}/bci-appliance.service.d/bci-appliance-amplifier.conf"


@pytest.fixture
def bci(tmp_path, monkeypatch):
    """Run a command with --root. It may start no program, and has a hostile umask."""

    def run(*words):
        umask = os.umask(0o077)
        with monkeypatch.context() as patch:
            patch.setattr(subprocess, "Popen", None)
            status = main([*words, "--root", str(tmp_path)])
        os.umask(umask)
        return status

    return run


def files(root):
    found = (path for path in root.rglob("*") if path.is_symlink() or path.is_file())
    return {str(path.relative_to(root)): path.lstat().st_mtime_ns for path in found}


def analyze(*words):
    done = subprocess.run([program("systemd-analyze"), *words], capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_plain_install_writes_these_files_and_hides_only_the_config(bci, tmp_path):
    assert bci("install") == 0
    assert set(files(tmp_path)) == {
        CONFIG,
        f"{UNITS}/bci-appliance.service",
        f"{UNITS}/multi-user.target.wants/bci-appliance.service",
        "etc/sysusers.d/bci-appliance.conf",
        "etc/sysusers.d/bci-appliance-amplifier.conf",
        "etc/tmpfiles.d/bci-appliance.conf",
        DROP_IN,
        "etc/modules-load.d/bci-appliance.conf",
        "etc/udev/rules.d/70-bci-appliance.rules",
        "etc/systemd/system.conf.d/bci-appliance.conf",
        "usr/local/bin/bci",
    }
    hidden = [path for path in tmp_path.rglob("*") if not path.stat().st_mode & 0o004]
    assert [(path, path.stat().st_mode & 0o777) for path in hidden] == [(tmp_path / CONFIG, 0o660)]


def test_named_board_fills_the_first_config_and_stays(bci, tmp_path):
    assert (bci("install", "--board", "Muse-2"), bci("install", "--gadget")) == (0, 0)
    settings = load_settings(tmp_path / CONFIG)
    assert settings.amplifier.electrodes == ("TP9", "AF7", "AF8", "TP10")
    assert (settings.amplifier.rail_uv, settings.outputs[0].kind) == (1000, "gadget")
    bci("uninstall")
    assert not files(tmp_path)


@pytest.mark.parametrize(("board", "why"), [("cytin", '"cyton"'), ("pieeg", "mains")])
def test_board_that_cannot_work_is_refused_before_any_change(bci, tmp_path, capsys, board, why):
    assert (bci("install", "--board", board), files(tmp_path)) == (1, {})
    assert why in capsys.readouterr().err


def test_board_never_changes_an_edited_config(bci, tmp_path):
    bci("install")
    (tmp_path / CONFIG).write_text(text := 'amplifier.board = "muse_2"')
    assert [bci("install", "--board", board) for board in ("cyton", "muse_2")] == [1, 0]
    assert (tmp_path / CONFIG).read_text() == text


def test_unit_allows_what_the_board_needs_and_the_doctor_knows_when(bci, tmp_path, monkeypatch):
    def stale():
        findings = running.check_units(load_settings(tmp_path / CONFIG))
        return [finding for finding in findings if "amplifier.conf does not match" in finding.text]

    monkeypatch.setattr(running, "Tree", lambda _, say: Tree(tmp_path, say))
    monkeypatch.setattr(system, "runs_systemd", lambda: False)
    bci("install")
    assert "RestrictAddressFamilies" not in (tmp_path / DROP_IN).read_text()
    (tmp_path / CONFIG).write_text('amplifier.board = "unicorn"')
    assert stale()
    bci("install")
    assert not stale()
    (tmp_path / CONFIG).write_text("a slip of the hand")
    bci("install")
    assert "\nRestrictAddressFamilies=AF_BLUETOOTH\n" in (tmp_path / DROP_IN).read_text()
    users = sorted(tmp_path.glob("etc/sysusers.d/*"))
    subprocess.run([program("systemd-sysusers"), "--root", tmp_path, *users], check=True)
    assert re.search(r"(?m)^bluetooth:.*:bci$", (tmp_path / "etc/group").read_text())
    (tmp_path / CONFIG).write_text('amplifier.board = "cyton"')
    assert stale()


def test_needs_are_listed_and_nothing_is_written(bci, tmp_path, capsys):
    bci("install", "--needs", "--board", "muse_2", "--kiosk")
    assert re.fullmatch(r"packages: bluez .*cage.*\nextras:\n", capsys.readouterr().out)
    bci("install", "--needs", "--board", "lsl")
    assert (capsys.readouterr().out, files(tmp_path)) == ("packages:\nextras: lsl\n", {})


def test_units_name_the_link_and_not_the_version_behind_it(tmp_path, monkeypatch):
    (link := tmp_path / "live").symlink_to(sys.prefix)
    monkeypatch.setattr(parts, "ENVIRONMENT", link)
    unit = next(iter(parts.contents(parts.DAEMON, Settings()).values()))
    assert f"ExecStart={link}/bin/bci run" in unit
    assert f"ExecStopPost=-{link}/bin/python" in unit


def test_second_install_changes_nothing_and_keeps_the_options(bci, tmp_path):
    bci("install", "--gadget", "--kiosk")
    before = files(tmp_path)
    bci("install")
    assert files(tmp_path) == before
    assert [output.kind for output in load_settings(tmp_path / CONFIG).outputs] == ["gadget"]
    bci("install", "--no-kiosk")
    assert set(files(tmp_path)) == {name for name in before if "kiosk" not in name}


@pytest.mark.parametrize("text", ["[screen]\nport = 9000\n", "not TOML at all"])
def test_edited_config_and_profiles_outlast_install_and_uninstall(bci, tmp_path, text):
    bci("install", "--gadget")
    (tmp_path / CONFIG).write_text(text)
    profile = tmp_path / "var/lib/bci-appliance/profiles/000001.profile"
    profile.parent.mkdir(parents=True)
    profile.touch()
    assert (bci("install"), bci("uninstall"), bci("uninstall")) == (0, 0, 0)
    assert set(files(tmp_path)) == {CONFIG, str(profile.relative_to(tmp_path))}
    assert (tmp_path / CONFIG).read_text() == text


def test_uninstall_leaves_only_what_was_there_before(bci, tmp_path):
    (tmp_path / "usr/local/bin").mkdir(parents=True)
    (tmp_path / "usr/local/bin/bci").write_text("another program")
    before = files(tmp_path)
    bci("install", "--gadget", "--kiosk")
    bci("uninstall")
    assert files(tmp_path) == before


def test_link_that_leads_out_of_the_root_is_refused(bci, tmp_path, tmp_path_factory, capsys):
    (tmp_path / "etc").symlink_to(outside := tmp_path_factory.mktemp("outside"))
    assert bci("install") == 1
    assert "leads out of" in capsys.readouterr().err
    assert not list(outside.iterdir())


def test_kiosk_opens_the_configured_port(bci, tmp_path, capsys):
    bci("install")
    (tmp_path / CONFIG).write_text("[screen]\nport = 0\n")
    assert bci("install", "--kiosk") == 1
    assert "screen.port" in capsys.readouterr().err
    (tmp_path / CONFIG).write_text("[screen]\nport = 9000\n")
    bci("install", "--kiosk")
    unit = (tmp_path / UNITS / "bci-appliance-kiosk.service").read_text()
    assert "http://127.0.0.1:9000/" in unit
    assert "8420" not in unit


def test_config_has_the_installed_paths_and_every_commented_line_is_valid(bci, tmp_path):
    bci("install")
    settings = load_settings(config := tmp_path / CONFIG)
    assert settings.daemon.socket_path == Path("/run/bci-appliance/control.sock")
    assert settings.daemon.state_path == Path("/var/lib/bci-appliance")
    config.write_text(re.sub(r"(?m)^#(?=\S)", "", config.read_text()))
    everything = load_settings(config)
    assert everything.model_copy(update={"outputs": (), "commands": {}}) == settings
    assert len(everything.outputs) == 4
    preflight(everything)


def test_systemd_accepts_the_units_and_rates_the_service_at_most_2(bci, tmp_path):
    bci("install", "--gadget", "--kiosk")
    units = sorted((tmp_path / UNITS).glob("*.service"))
    _, complaints = analyze("verify", "--recursive-errors=no", "--man=no", *units)
    assert [line for line in complaints.splitlines() if not re.search("cage|chvt", line)] == []
    for folder in (tmp_path / UNITS, ROOT / "systemd"):
        unit = folder / "bci-appliance.service"
        status, rating = analyze("security", "--offline=true", "--threshold=20", unit)
        assert status == 0, rating


def test_program_in_a_home_is_shown_to_the_unit_and_nothing_else_there(monkeypatch):
    monkeypatch.setattr(sys, "prefix", "/home/ann/my venv")
    monkeypatch.setattr(sys, "executable", "/home/ann/my venv/bin/python")
    unit = next(iter(parts.contents(parts.DAEMON, Settings()).values()))
    assert "ProtectHome=tmpfs\n" in unit
    assert 'BindReadOnlyPaths="/home/ann/my venv"\n' in unit
    assert 'ExecStopPost=-"/home/ann/my venv/bin/python" ' in unit


def test_the_network_is_asked_for_once_and_an_edited_config_keeps_the_rest(bci, tmp_path):
    assert (bci("install", "--network"), bci("install", "--gadget")) == (0, 0)
    settings = load_settings(config := tmp_path / CONFIG)
    assert (settings.screen.network, settings.outputs[0].kind) == (True, "gadget")
    config.write_text(f"# Ours.\n{config.read_text()}")
    assert bci("install", "--no-network") == 0
    assert config.read_text().startswith("# Ours.")
    assert not load_settings(config).screen.network
