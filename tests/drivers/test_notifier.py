import logging
import threading
from contextlib import ExitStack

import pytest
from structlog.testing import capture_logs

from appliance.config.alarm import AlarmSettings
from appliance.drivers.notifier import Notifier
from tests.phone import Server
from tests.waiting import until

CAUSE = "The amplifier is off."


@pytest.fixture
def serve(monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.setenv(name, "")
    with ExitStack() as stack:
        yield lambda: stack.enter_context(Server())


class Box:
    def __init__(self, **settings):
        self.now_s = 0
        self.notifier = Notifier(AlarmSettings(**settings), lambda: self.now_s).__enter__()

    def run(self, seconds, calling=False, alarm=None, silenced=False):
        def settled():
            self.notifier.update(calling, alarm, silenced)
            return not self.notifier.busy()

        for _ in range(seconds):
            until(settled)
            self.now_s += 1


def test_call_is_sent_at_once_and_again_until_it_is_answered(serve):
    box = Box(notify=[(phone := serve()).address])
    box.run(100)
    assert not phone.got
    box.run(1, calling=True)
    assert phone.titles == ["Call for help"]
    box.run(65, calling=True, silenced=True)
    box.run(600)
    assert phone.titles == ["Call for help"] * 3


def test_silenced_alarm_is_not_repeated_and_its_end_is_said_once(serve):
    box = Box(notify=[(phone := serve()).address])
    box.run(300, alarm=CAUSE, silenced=True)
    assert [message["message"] for message in phone.got] == [CAUSE]
    box.run(1, alarm="The cap is off.")
    box.run(600)
    assert phone.titles == ["Alarm", "Alarm", "Alarm ended"]
    assert phone.got[1]["message"] == "The cap is off."


def test_failures_are_retried_soon_and_told_without_the_token(serve, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    phone, monitor = serve(), serve()
    phone.status = monitor.status = 500
    with capture_logs() as logged:
        box = Box(notify=[phone.address, "nosuch://s3cret"], heartbeat_url=monitor.url)
        box.run(10, calling=True)
    faults = box.notifier.faults()
    assert (len(phone.got), len(faults)) == (3, 3)
    assert "s3cret" not in f"{faults} {logged} {caplog.text} {capfd.readouterr()}"
    phone.status = monitor.status = 200
    box.run(10, calling=True)
    assert len(phone.got) == 4
    assert box.notifier.faults() == (
        'Apprise cannot use address 2 of "alarm.notify". Check its spelling.',
    )


def test_address_that_hangs_holds_up_nothing_and_is_tried_again(serve):
    hung, phone, monitor = serve(), serve(), serve()
    hung.awake.clear()
    before = set(threading.enumerate())
    box = Box(notify=[hung.address, phone.address], heartbeat_url=monitor.url)
    box.notifier.update(True, None)
    until(lambda: hung.got and phone.got and monitor.got)
    for now_s in (31, 34):
        box.now_s = now_s
        box.notifier.update(True, None)
    until(lambda: len(hung.got) == 2)
    assert "address 1" in box.notifier.faults()[0]
    started = set(threading.enumerate()) - before
    assert not any("Executor" in thread.name for thread in started), "the exit would wait"


def test_heartbeat_stops_in_an_alarm_but_not_in_a_call(serve):
    box = Box(heartbeat_url=(monitor := serve()).url, heartbeat_s=10)
    box.run(30, calling=True)
    box.run(100, alarm=CAUSE, silenced=True)
    assert monitor.got == ["/s3cret"] * 3
    box.run(1)
    assert len(monitor.got) == 4
    assert not box.notifier.configured


def test_test_message_is_sent_once_and_past_a_proxy(serve, monkeypatch):
    phone, monitor, proxy = serve(), serve(), serve()
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.server_port}")
    box = Box(notify=[phone.address], heartbeat_url=monitor.url)
    box.notifier.test()
    box.run(50)
    assert (phone.titles, len(monitor.got), proxy.got) == (["Test"], 1, [])
