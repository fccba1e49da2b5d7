import pytest
from pydantic import ValidationError

from appliance.actions import Click, Key, Pulse, Text
from appliance.config.button import ButtonSettings
from appliance.config.commands import CommandSettings
from appliance.config.outputs import undeliverable, untypeable
from tests.drivers.output.rig import output


@pytest.mark.parametrize(
    ("table", "action"),
    [
        ({"text": "Yes\n"}, Text("Yes\n")),
        ({"key": "ctrl+c", "hold_ms": 400}, Key("ctrl+c", 400)),
        ({"click": "right"}, Click("right")),
        ({"click": "double"}, Click("left", double=True)),
        ({"relay": 2, "hold_ms": 250}, Pulse(2, 250)),
    ],
)
def test_command_gives_its_action(table, action):
    assert CommandSettings(**table).action == action


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (CommandSettings, "it has none"),
        (lambda: CommandSettings(text="a", key="b"), "it has text and key"),
        (lambda: CommandSettings(text="a", hold_ms=500), "key_ms"),
        (lambda: CommandSettings(key="spcae"), 'did you mean "space"'),
        (lambda: CommandSettings(relay=True), "valid integer"),
        (lambda: output("usbrelay", relays=["nurse"]), 'or "call"'),
        (lambda: ButtonSettings(kind="evdev"), "needs a device"),
        (lambda: ButtonSettings(kind="gpio", line=17), "/dev/gpiochip0"),
        (lambda: ButtonSettings(device="/dev/input/event3"), "no kind"),
    ],
)
def test_mistake_is_explained(make, message):
    with pytest.raises(ValidationError, match=message):
        make()


def test_untypeable_characters_are_named_once_for_each_output():
    outputs = [
        output("gadget", layout="de"),
        output("uinput", layout="tr"),
        output("gidei", port="/dev/ttyS0"),
        output("serial", port="/dev/ttyS1"),
        output("usbrelay"),
    ]
    assert untypeable(outputs, ["Şu ö", "Ş\n"]) == [
        'The USB keyboard cannot type "Ş" with the layout "de".',
        'The SerialKeys output on /dev/ttyS0 cannot type "Ş", "ö".',
    ]


def test_command_that_no_output_can_do_is_named():
    commands = {
        "YES": CommandSettings(text="yes"),
        "COPY": CommandSettings(key="ctrl+c"),
        "NEXT": CommandSettings(relay=1),
        "BACK": CommandSettings(relay=2),
    }
    sentences = undeliverable([output("serial", port="p"), output("usbrelay")], commands)
    assert [sentence.split('"')[1] for sentence in sentences] == ["commands.COPY", "commands.BACK"]
    assert undeliverable([], commands) == []
