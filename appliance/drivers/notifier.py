"""Notifications to a phone, through Apprise, and the heartbeat to an outside service."""

import logging
import os
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Self

import structlog

from appliance.config.alarm import AlarmSettings
from appliance.i18n import N_, _

REPEAT_S, LATER_REPEAT_S, QUICK_REPEATS = 30.0, 120.0, 10
RETRY_S, LONGEST_RETRY_S = 2.0, 30.0
GIVE_UP_S = 30.0
"""A send that takes longer has failed, though its thread may go on."""
_MISSED_BEATS = 3  # A home's connection drops the odd one.
_FETCH_S = 10.0
_LOOPBACK = "localhost,127.0.0.1,127.0.0.0/8,::1"
_QUOTE_ADDRESSES = ("apprise", "urllib3", "requests", "requests_oauthlib", "oauthlib")

Topic = Literal["call", "alarm", "ended", "test"]
_TITLES: dict[Topic, str] = {  # most urgent first
    "call": N_("Call for help"),
    "alarm": N_("Alarm"),
    "ended": N_("Alarm ended"),
    "test": N_("Test"),
}
_loading = threading.Lock()

log = structlog.get_logger()


class Notifier:
    """Tells each address of a call or an alarm, and keeps the heartbeat. No method waits.

    Every send is begun by `update`, on a thread of its own, so a loop that hangs sends nothing.
    """

    def __init__(self, settings: AlarmSettings, clock: Callable[[], float] = time.monotonic):
        self.configured = bool(settings.notify)
        """Whether there is an address to notify. A heartbeat alone does not count."""
        self._settings, self._clock = settings, clock
        self._recipients = [_Recipient(n, url) for n, url in enumerate(settings.notify, 1)]
        self._heartbeat = _Heartbeat(settings.heartbeat_url, settings.heartbeat_s)

    def __enter__(self) -> Self:
        if self.configured or self._settings.heartbeat_url:
            _silence_libraries()
            _keep_loopback_from_proxy()
        for recipient in self._recipients:
            _in_background(recipient.check)
        return self

    def __exit__(self, *_: object) -> None:
        """A send that is under way is not waited for."""

    def update(self, calling: bool, alarm: str | None, silenced: bool = False) -> None:
        """Call at every tick. `silenced` stops the repeats of an alarm, never those of a call."""
        now_s = self._clock()
        for recipient in self._recipients:
            recipient.follow(calling, alarm)
            recipient.tick(now_s, silenced)
        self._heartbeat.tick(now_s, healthy=alarm is None)

    def test(self) -> None:
        """Send every address a test message, from the next `update`. `faults` tells of failure."""
        for recipient in self._recipients:
            recipient.messages["test"] = _Message(
                _("This is a test. Calls and alarms arrive here.")
            )

    def busy(self) -> bool:
        """Whether a send is under way, or its result is yet to be taken by `update`."""
        return any(sender.attempt for sender in (*self._recipients, self._heartbeat))

    def faults(self) -> tuple[str, ...]:
        """A sentence for each address that fails. None holds a token."""
        faults = [*(recipient.fault for recipient in self._recipients), self._heartbeat.fault]
        return tuple(filter(None, faults))


def address_faults(settings: AlarmSettings) -> list[str]:
    """A sentence for each address that Apprise cannot use. Slow, but sends nothing."""
    recipients = [_Recipient(n, url) for n, url in enumerate(settings.notify, 1)]
    return [recipient.fault for recipient in recipients if not recipient.check()]


@dataclass
class _Message:
    text: str
    due_s: float = float("-inf")
    delivered: int = 0


class _Sender:
    """One destination, with one attempt at a time."""

    def __init__(self, label: str) -> None:
        self.attempt: Future[bool] | None = None
        self._label, self._began_s, self._failures = label, 0.0, 0

    @property
    def _retry_s(self) -> float:
        return min(RETRY_S * self._failures, LONGEST_RETRY_S)

    def _begin(self, now_s: float, send: Callable[[], bool]) -> None:
        self.attempt, self._began_s = _in_background(send), now_s

    def _take_result(self, now_s: float) -> bool | None:
        """Whether the attempt succeeded, if one has just ended."""
        if not self.attempt or not (self.attempt.done() or now_s > self._began_s + GIVE_UP_S):
            return None
        succeeded, self.attempt = self.attempt.done() and self.attempt.result(), None
        if not succeeded and not self._failures:
            log.warning("sending failed", to=self._label)
        elif succeeded and self._failures:
            log.info("sending works again", to=self._label)
        self._failures = 0 if succeeded else self._failures + 1
        return succeeded


class _Recipient(_Sender):
    """One Apprise address, and the messages that it is owed."""

    def __init__(self, number: int, address: str) -> None:
        super().__init__(f'address {number} of "alarm.notify"')
        self.messages: dict[Topic, _Message] = {}
        self._number, self._address, self._usable = number, address, True
        self._sending: tuple[Topic, _Message] = ("test", _Message(""))

    @property
    def fault(self) -> str:
        if not self._usable:
            return _(
                'Apprise cannot use address {number} of "alarm.notify". Check its spelling.',
                number=self._number,
            )
        if self._failures:
            return _(
                'The last message to address {number} of "alarm.notify" failed. '
                "Check the network and the address.",
                number=self._number,
            )
        return ""

    def check(self) -> bool:
        """Whether Apprise knows the address. This loads Apprise, so that no call waits for that."""
        self._usable = bool(_apprise(self._address))
        return self._usable

    def follow(self, calling: bool, alarm: str | None) -> None:
        if calling:
            self.messages.setdefault(
                "call", _Message(_("The person is calling. Please go to them."))
            )
        else:
            self.messages.pop("call", None)
        if alarm is not None:
            # A new cause goes with the next repeat, since causes can change by the second.
            self.messages.setdefault("alarm", _Message(alarm)).text = alarm
            self.messages.pop("ended", None)
        elif self.messages.pop("alarm", None):
            self.messages["ended"] = _Message(_("The alarm has ended."))

    def tick(self, now_s: float, silenced: bool) -> None:
        if (succeeded := self._take_result(now_s)) is not None:
            self._reschedule(now_s, succeeded)
        if self.attempt:
            return
        for topic in _TITLES:
            message = self.messages.get(topic)
            is_muted = silenced and topic == "alarm"
            if message and message.due_s <= now_s and not (is_muted and message.delivered):
                self._sending = topic, message
                self._begin(now_s, partial(_notify, self._address, topic, message.text))
                return

    def _reschedule(self, now_s: float, succeeded: bool) -> None:
        topic, message = self._sending
        message.delivered += succeeded
        repeat_s = REPEAT_S if message.delivered <= QUICK_REPEATS else LATER_REPEAT_S
        message.due_s = self._began_s + repeat_s if succeeded else now_s + self._retry_s
        is_done = topic == "test" or (topic == "ended" and succeeded)
        if is_done and self.messages.get(topic) is message:
            del self.messages[topic]


class _Heartbeat(_Sender):
    def __init__(self, url: str, every_s: float) -> None:
        super().__init__("the heartbeat")
        self._url, self._every_s, self._due_s = url, every_s, float("-inf")

    @property
    def fault(self) -> str:
        if self._failures < _MISSED_BEATS:
            return ""
        return _('The heartbeat does not get through. Check the network and "alarm.heartbeat_url".')

    def tick(self, now_s: float, healthy: bool) -> None:
        if self._take_result(now_s) is False:
            self._due_s = min(self._due_s, now_s + self._retry_s)
        if self._url and healthy and not self.attempt and now_s >= self._due_s:
            self._due_s = now_s + self._every_s
            self._begin(now_s, partial(_fetch, self._url))


def _in_background(send: Callable[[], bool]) -> Future[bool]:
    """Run on a daemon thread: an executor's threads would hold up the exit."""
    result: Future[bool] = Future()

    def run() -> None:
        try:
            result.set_result(send())
        except Exception:  # Its text would quote the address.
            result.set_result(False)

    try:
        threading.Thread(target=run, name="notifier", daemon=True).start()
    except RuntimeError:  # no thread is to be had
        result.set_result(False)
    return result


def _apprise(address: str) -> Any:
    """An Apprise object for one address. It is empty if the address is of no use."""
    with _loading:
        _silence_libraries()
        import apprise

        asset = apprise.AppriseAsset()
        asset.app_id = asset.app_desc = "bci-appliance"
        return apprise.Apprise(address, asset=asset)


def _notify(address: str, topic: Topic, text: str) -> bool:
    services = _apprise(address)
    from apprise import NotifyType

    kind = NotifyType({"ended": "success", "test": "info"}.get(topic, "failure"))
    # Apprise's own `notify` uses a shared executor, which the exit would wait for.
    sent = [x.notify(body=text, title=_(_TITLES[topic]), notify_type=kind) for x in services]
    return bool(sent) and all(sent)


def _fetch(url: str) -> bool:
    import requests

    with requests.get(url, timeout=_FETCH_S, stream=True) as response:
        return bool(response.ok)


def _silence_libraries() -> None:
    warnings.filterwarnings("ignore", "'imghdr' is deprecated")  # Apprise still imports it
    for logger in map(logging.getLogger, _QUOTE_ADDRESSES):
        logger.propagate, logger.handlers = False, [logging.NullHandler()]


def _keep_loopback_from_proxy() -> None:
    """Apprise takes its proxy from the environment, and from nowhere else."""
    exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY", "")
    if exempt != "*" and _LOOPBACK not in exempt:
        os.environ["no_proxy"] = f"{exempt},{_LOOPBACK}".lstrip(",")
