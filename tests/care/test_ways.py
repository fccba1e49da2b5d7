"""From the set-up's choices to a config that the daemon can start on."""

import itertools
from typing import get_args

import pytest

from appliance.config import load_settings
from appliance.errors import ApplianceError
from appliance.service.care import ways
from appliance.service.config_file import config_file
from appliance.service.doctor.inventory import CH340, CYTON_DONGLE, Found, SerialPort
from appliance.service.install.first_config import first_config

PORTS = {"/dev/a": CYTON_DONGLE, "/dev/b": CH340, "/dev/c": CH340}
FOUND = Found(
    tuple(itertools.starmap(SerialPort, PORTS.items())),
    ("/dev/input/by-id/x-event-mouse",),
    ("AB123",),
    ("plughw:CARD=USB,DEV=0",),
    *(True, True, True),
)


@pytest.fixture
def config(tmp_path):
    (path := tmp_path / "config.toml").write_text(first_config(gadget=True))
    return config_file(path, tmp_path)


def choose(config, way, is_new=True, found=FOUND, **ids):
    settings, outputs = config.settings(), config.table().get("outputs", [])
    picks = ways.chosen(ways.options(settings, found), way, ids)
    return config.change(ways.changes(settings, outputs, way, picks, is_new))


def test_every_way_can_follow_another(config):
    for way in (*get_args(ways.Way), *reversed(get_args(ways.Way))):
        assert ways.way_of(choose(config, way, tracker="page", contact="gpio")) == way


@pytest.mark.parametrize("role", ["amplifier", "tracker", "contact", "sound", "relay", "computer"])
def test_every_device_on_offer_gives_a_config_that_loads(config, role):
    way, seen = "contact" if role == "contact" else "gaze", []
    offered = [o.id for o in ways.options(config.settings(), FOUND)[role] if o.id != ways.KEEP]
    for option in offered:
        seen.append(choose(config, way, **{"tracker": "page", role: option}))
    assert all(a != b for a, b in itertools.combinations(seen, 2))
    assert load_settings(config.path) == seen[-1]


def test_a_relay_is_added_beside_the_computers_link(config):
    outputs = choose(config, "touch", relay="lcus /dev/b").outputs
    assert [(o.kind, set(o.jobs)) for o in outputs] == [("gadget", set()), ("lcus", {"alarm"})]


def test_the_cap_moves_over_the_motor_cortex_unless_a_profile_depends_on_it(config):
    assert "C3" not in choose(config, "switch", is_new=False).amplifier.electrodes
    assert "C3" in choose(config, "switch").amplifier.electrodes
    assert "PO7" in choose(config, "speller").amplifier.electrodes


def test_a_device_that_has_gone_or_is_chosen_twice_is_refused(config):
    with pytest.raises(ApplianceError, match="not there"):
        choose(config, "contact", found=Found(), contact="gpio")
    with pytest.raises(ApplianceError, match="two things"):
        choose(config, "touch", relay="lcus /dev/b", computer="ch9329 /dev/b")
