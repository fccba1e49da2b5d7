"""A physical switch through the real daemon and its driver, with no amplifier."""

import time

import pytest

from appliance.drivers.button import person
from appliance.rig import rig_settings
from appliance.service.run import running
from appliance.simulate.host import SerialHost


class Pedal:
    edges, is_there = (), True

    def open(self):
        self.wait(0)
        return False

    def wait(self, timeout_s):
        time.sleep(min(timeout_s, 0.01))
        if not self.is_there:
            raise OSError(19, "No such device")
        edges, self.edges = self.edges, ()
        return [(closed, time.monotonic()) for closed in edges]

    def close(self):
        pass


@pytest.mark.live
def test_a_press_reaches_the_host_and_unplugging_is_told(tmp_path, monkeypatch):
    pedal = Pedal()
    monkeypatch.setattr(person, "contact_for", lambda *_: pedal)
    wiring = ["mode=switch", "switch.contact={kind='evdev', device='x'}", "screen.port=0"]
    with SerialHost(tmp_path / "host") as host, running(rig_settings(tmp_path, wiring)) as ticks:

        def until(condition):
            give_up = time.monotonic() + 20
            while not condition(next(ticks)):
                assert time.monotonic() < give_up

        until(lambda daemon: daemon.sessions.session.now > 1 and not daemon.gate.holds)
        pedal.edges = (True, False)
        until(lambda _: host.text == " ")
        pedal.is_there = False
        until(lambda daemon: "The person's switch" in str(daemon.status()))
        assert not next(ticks).status()["can_call"]
