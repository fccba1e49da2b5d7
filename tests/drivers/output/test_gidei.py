import string

import pytest

from appliance.actions import Click, Key, Point, Text
from appliance.drivers.output import Outputs
from appliance.simulate.outputs.gidei import GideiReceiver
from tests.drivers.output.rig import Clock, opened, output, perform
from tests.waiting import until

PRINTABLE = string.ascii_letters + string.digits + string.punctuation + " "


@pytest.mark.parametrize(
    ("actions", "events"),
    [
        ([Text(PRINTABLE)], list(PRINTABLE)),
        ([Text("a\b\t\n")], ["a", "backspace", "tab", "enter"]),
        ([Key("ctrl+.")], ["ctrl down", "period down", "period up", "ctrl up"]),
        ([Click("right")], ["right button down", "right button up"]),
        ([Click(double=True)], ["dblclick left"]),
        ([Point(0, 1), Point(1, 0)], ["moureset", "goto 0 599", "goto 799 0"]),
    ],
)
def test_receiver_sees_what_was_meant(plug_in, actions, events):
    cable = plug_in(receiver := GideiReceiver())
    with opened(output("gidei", cable, screen_px=(800, 600))) as device:
        perform(device, *actions)
    cable.unplug()
    assert receiver.events == events


def test_named_key_has_the_standards_bytes(plug_in):
    cable = plug_in((received := bytearray()).extend)
    with opened(output("gidei", cable)) as device:
        perform(device, Text("\n"))
    cable.unplug()
    assert received == b"\x1benter."


def test_connecting_ends_a_half_sent_command_and_lets_go(plug_in):
    cable = plug_in(receiver := GideiReceiver())
    receiver(b"\x1b,lock,shift.\x1b,moulock,left.\x1b,lo")
    with Outputs([output("gidei", cable, baud=19200)], clock=Clock()) as outputs:
        until(lambda: not receiver.held)
        cable.unplug()
        assert "unplugged" in until(outputs.faults)[0]
        cable.plug()
        outputs.send(Text("x"))
        until(lambda: "x" in receiver.events)
    assert receiver.events[2:] == ["shift up", "left button up", "x"]
