import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from appliance.config.edit import edited, table_in

FIRST_RELEASE = (Path(__file__).parents[1] / "formats/1/config.toml").read_text()
BY_HAND = """\
# Anna's box
Mode = "Touch"  # since May

[Sound]
# The neighbours complained.
Volume = 40  # was 70

[[outputs]]
kind = "serial"
port = "/dev/a"

# The bell in the kitchen
[[outputs]]
kind = "lcus"
port = "/dev/b"  # the blue one
relays = ["call"]

# Her own keys
[commands.SELECT]
key = "space"
"""
DOTTED = """\
sound.volume = 40  # quiet
switch = { use = "boards" }
outputs = [{ kind = "gadget" }]
"""
SERIAL = {"kind": "serial", "port": "/dev/a"}
RELAY = {"kind": "lcus", "port": "/dev/b", "relays": ["call"]}


def comments(text):
    return [line[line.index("#") :] for line in text.splitlines() if "#" in line]


def test_a_value_changes_in_place_under_the_users_spelling():
    assert edited(BY_HAND, {"sound.volume": 55, "mode": "gaze"}) == BY_HAND.replace(
        "= 40", "= 55"
    ).replace("Touch", "gaze")


def test_a_value_that_is_already_so_changes_nothing():
    assert edited(BY_HAND, {"mode": "touch", "touch.dwell_s": None}) == BY_HAND


def test_a_new_value_goes_under_its_help_and_its_removal_leaves_no_trace():
    text = "[amplifier]\n#port = 1\n[screen]\n# Help.\n#port = 8420\n# More.\n#network = false\n"
    changed = edited(text, {"screen.port": 80})
    assert changed == text.replace("8420\n", "8420\nport = 80\n")
    assert edited(changed, {"screen.port": None}) == text


@pytest.mark.parametrize("left", [[RELAY], [SERIAL], [], [SERIAL, RELAY, {"kind": "gadget"}]])
def test_the_comments_between_outputs_outlast_them(left):
    changed = edited(BY_HAND, {"outputs": left})
    assert tomllib.loads(changed).get("outputs", []) == left
    assert {"# The bell in the kitchen", "# Her own keys"} <= set(comments(changed))
    assert ("# the blue one" in changed) == (RELAY in left)


VALUES = {
    "mode": st.sampled_from(["touch", "gaze"]),
    "sound.volume": st.integers(0, 100),
    "sound.device": st.text(st.characters(codec="utf-8"), max_size=8),
    "switch.use": st.just("keys"),
    "switch.contact.kind": st.just("gpio"),
    "amplifier.electrodes": st.just(["Cz", "Pz"]),
    "amplifier.options": st.just({"mac_address": "00:11"}),
    "outputs": st.lists(st.sampled_from([SERIAL, RELAY, {"kind": "gadget"}]), max_size=3),
}
CHANGES = st.fixed_dictionaries({}, optional={k: st.none() | v for k, v in VALUES.items()})


@settings(max_examples=25, deadline=None)
@given(st.sampled_from(["", BY_HAND, DOTTED, FIRST_RELEASE]), CHANGES, CHANGES)
def test_any_changes_read_back_and_no_comment_line_is_lost(text, first, second):
    changed = edited(edited(text, first), second)
    for key, value in (first | second).items():
        found = table_in(changed)
        for name in key.split("."):
            found = (found or {}).get(name)
        assert found == value or (key == "outputs" and not found and not value)
    own_lines = [line for line in text.splitlines() if line.startswith("#")]
    assert [line for line in changed.splitlines() if line.startswith("#")] == own_lines
