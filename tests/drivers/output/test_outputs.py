import math
import os
import threading

import pytest
import serial
from structlog.testing import capture_logs

from appliance.actions import Click, Key, Point, Pulse, Text
from appliance.drivers.output import Outputs
from appliance.drivers.output.device import Device, Refused
from appliance.drivers.unavailable import Unavailable
from tests.drivers.output.rig import Clock, opened, output, perform
from tests.waiting import until


class Puppet(Device):
    """A device that fails, hangs or holds as the test says."""

    def __init__(self):
        self.done, self.errors, self.down, self.hold_s = [], [], False, 0
        self.present = True
        self.awake = threading.Event()
        self.awake.set()

    def open(self):
        self.awake.wait()
        self.check()

    def check(self):
        if not self.present:
            raise Unavailable("is away.")

    def release(self):
        self.down = False

    def perform(self, action):
        self.down = True
        if self.errors:
            raise self.errors.pop()
        yield self.hold_s
        self.done.append(action)
        self.down = False

    def close(self):
        pass


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def puppet():
    return Puppet()


@pytest.fixture
def outputs(puppet, clock):
    return Outputs([output("gadget")], lambda _: puppet, clock)


def test_text_reaches_every_port_in_order_before_the_stop(plug_in, clock):
    ends = bytearray(), bytearray()
    cables = [plug_in(end.extend) for end in ends]
    with Outputs([output("serial", cable) for cable in cables], clock=clock) as outputs:
        for text in ("Günaydın, how are you today?", "\b", "\n"):
            outputs.send(Text(text))
    for cable in cables:
        cable.unplug()
    assert ends == ("Günaydın, how are you today?\b\n".encode(),) * 2


def test_hung_output_holds_up_neither_the_caller_nor_the_others(clock):
    hung, well = Puppet(), Puppet()
    hung.awake.clear()
    devices = iter((hung, well))
    with Outputs([output("gadget")] * 2, lambda _: next(devices), clock) as outputs:
        for count in range(1, 3):
            outputs.send(Text("a"))
            until(lambda count=count: len(well.done) == count)
        clock.now_s += 2
        hung.awake.set()
    assert hung.done == []


def test_unplugged_port_is_a_fault_until_it_returns(plug_in, clock):
    cable = plug_in((received := bytearray()).extend)
    with Outputs([output("serial", cable)], clock=clock) as outputs:
        outputs.send(Text("a"))
        until(lambda: received)
        cable.unplug()
        (fault,) = until(outputs.faults)
        assert fault == f"The serial output on {cable.path} is unplugged. Check its cable."
        assert not outputs.usable()
        outputs.send(Text("secret"))
        clock.now_s += 1.5
        (dropped,) = until(outputs.take_dropped)
        cable.plug()
        until(outputs.usable)
        outputs.send(Text("b"))
        until(lambda: received == b"ab")
    assert "dropped" in dropped
    assert "secret" not in dropped


def test_port_held_by_another_program_is_named_as_such(plug_in):
    cable = plug_in(len)
    with (
        serial.Serial(str(cable.path), exclusive=True),
        Outputs([output("serial", cable)]) as outputs,
    ):
        assert "in use by another program" in until(outputs.faults)[0]


def test_port_that_nobody_reads_fails_instead_of_hanging():
    master, slave = os.openpty()
    settings = output("serial", port=os.ttyname(slave))
    with opened(settings) as device, pytest.raises(Unavailable):
        perform(device, Text("x" * 1_000_000))
    os.close(master)
    os.close(slave)


def test_dead_call_relay_is_a_fault_but_does_not_stop_typing(tmp_path):
    relay = output("lcus", port=str(tmp_path / "none"), relays=["call"])
    with Outputs([relay]) as outputs:
        until(outputs.faults)
        assert outputs.usable()


def test_one_working_output_is_enough(plug_in, tmp_path):
    configs = output("serial", plug_in(len)), output("serial", port=str(tmp_path / "none"))
    with Outputs(configs) as outputs:
        until(outputs.faults)
        assert outputs.usable()


def test_stop_cuts_a_long_hold_short_and_releases(puppet):
    puppet.hold_s = 600
    outputs = Outputs([output("gadget")], lambda _: puppet)
    with outputs:
        outputs.send(Key("f1"))
        until(lambda: puppet.down)
    assert (puppet.down, puppet.done) == (False, [])
    assert outputs.take_dropped() == ["A key press was dropped: the USB keyboard was stopped."]


def test_text_is_not_finished_after_the_process_stood_still(outputs, puppet, clock):
    puppet.hold_s = 1
    with outputs:
        outputs.send(Text("a"))
        until(lambda: puppet.down)
        clock.now_s += 3600
        until(outputs.take_dropped)
    assert (puppet.down, puppet.done) == (False, [])


@pytest.mark.parametrize("error", [Unavailable("broke."), Refused("won't"), KeyError("secret")])
def test_failure_midway_releases_and_is_not_repeated(outputs, puppet, error):
    puppet.errors = [error]
    with capture_logs() as logs, outputs:
        outputs.send(Text("secret"))
        dropped = until(outputs.take_dropped)
        until(lambda: not puppet.down)
        outputs.send(Text("b"))
    assert puppet.done == [Text("b")]
    assert "secret" not in f"{logs}{dropped}{Text('secret')}"


def test_click_lands_where_the_pointer_was_sent_even_if_that_move_was_lost(outputs, puppet, clock):
    puppet.present = False
    with outputs:
        outputs.send(Point(0.2, 0.3))
        clock.now_s += 2
        outputs.send(Click())
        puppet.present = True
    assert puppet.done == [Point(0.2, 0.3), Click()]
    assert outputs.take_dropped() == []


def test_what_no_output_can_do_is_reported_and_not_tried(outputs, puppet):
    impossible = Pulse(1), Text("ş"), Key("ctrl+ş")
    with outputs:
        for action in (*impossible, Point(math.nan, 0)):
            outputs.send(action)
    assert puppet.done == []
    assert len(outputs.take_dropped()) == 3
    assert not any(map(outputs.accepts, impossible))
    assert outputs.accepts(Text("s"))


def test_box_without_outputs_is_usable_and_quiet():
    with Outputs([]) as outputs:
        outputs.send(Text("a"))
    assert (outputs.usable(), outputs.take_dropped()) == (True, [])


def test_busy_until_the_command_is_done_or_the_output_is_down(outputs, puppet):
    puppet.hold_s = 0.05
    assert outputs.busy()
    with outputs:
        outputs.send(Text("a"))
        until(lambda: not outputs.busy())
        assert puppet.done == [Text("a")]
        puppet.present = False
        until(outputs.faults)
        outputs.send(Text("b"))
        assert not outputs.busy()
