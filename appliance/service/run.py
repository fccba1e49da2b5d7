"""The daemon with its real devices, from start to stop."""

import contextlib
import fcntl
import gc
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import structlog

from appliance.config import Settings
from appliance.drivers.amplifier import Amplifier, link_for
from appliance.drivers.button import Panel
from appliance.drivers.button.person import PersonSwitch
from appliance.drivers.gaze import tracker_for
from appliance.drivers.notifier import Notifier
from appliance.drivers.output import Outputs
from appliance.drivers.sound import Loudspeaker
from appliance.errors import ApplianceError, reason
from appliance.i18n import _
from appliance.screen.server import Screen
from appliance.service import choosing
from appliance.service.care import api
from appliance.service.care.context import Care
from appliance.service.config_file import config_file
from appliance.service.control import Control, ControlRequest
from appliance.service.daemon import Daemon
from appliance.service.hooks import unit_is_restarting
from appliance.service.loop import notify, ticks
from appliance.service.pairing import pairing_orders
from appliance.service.ports import NoAmplifier, Ports, ScreenPort
from appliance.store.modes import open_mode
from appliance.store.pairings import Pairings
from appliance.store.restore import SCRATCH, finish_restore
from appliance.store.saved_state import load_state
from appliance.store.translations import use_language

_WATCHDOG_S = 1.0

log = structlog.get_logger()


def serve(start: Callable[[contextlib.ExitStack], Iterator[Daemon]]) -> None:
    """Run until SIGTERM or SIGINT. `start` enters `running`, anew for each restart."""
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    while not stop.is_set():
        with contextlib.ExitStack() as stack:
            for daemon in start(stack):
                if stop.is_set() or daemon.caregiver.wants_restart:
                    break
            notify("STOPPING=1" if stop.is_set() else "WATCHDOG=1")
    log.info("Stopped.")


@contextlib.contextmanager
def running(
    settings: Settings,
    warnings: Sequence[str] = (),
    around_screen: Callable[[Screen], ScreenPort] = lambda screen: screen,
    *,
    config: Path | None = None,
    overrides: Sequence[str] = (),
    is_demo: bool = False,
) -> Iterator[Iterator[Daemon]]:
    """Open everything, and give an iterator that makes one tick a step.

    `config` and `overrides` are where the settings came from, for the pages that change them.
    """
    use_language(settings.speller.language)
    state = settings.daemon.state_path
    with contextlib.ExitStack() as stack:
        stack.enter_context(only_daemon(state))
        warnings = [*_tidy_state(settings), *warnings]
        mode = open_mode(settings.mode, settings)
        link = link_for(settings.amplifier) if mode.needs_amplifier else None
        pairings = Pairings(state)
        care = Care(settings, config_file(config, state, overrides), pairings)
        screen = Screen(
            settings.screen,
            pairings,
            settings.page_input,
            api=api(care),
            pictures=state / "pictures",
            is_demo=is_demo,
        )
        stack.enter_context(screen)
        orders = pairing_orders(pairings, settings.screen.network, screen.port)
        control = stack.enter_context(Control(settings.daemon.socket_path, orders))
        outputs = Outputs(settings.outputs)
        saved = load_state(state)
        outputs.signal(saved.calling, alarm=saved.unable_s >= settings.alarm.after_s)
        amplifier = Amplifier(link, settings.amplifier.electrodes) if link else None
        tracker = tracker_for(settings.tracker_in_use, screen)
        has_switch = settings.contact_in_use.kind != "none"
        ports = Ports(
            stack.enter_context(amplifier) if amplifier else NoAmplifier(),
            around_screen(screen),
            stack.enter_context(outputs),
            stack.enter_context(Panel(settings.button, settings.led)),
            stack.enter_context(Loudspeaker(settings.sound, state, settings.speller.language)),
            stack.enter_context(Notifier(settings.alarm)),
            stack.enter_context(ThreadPoolExecutor(1, "refit")),
            stack.enter_context(ThreadPoolExecutor(1, "writer")),
            tracker and stack.enter_context(tracker),
            stack.enter_context(PersonSwitch(settings.switch.contact)) if has_switch else None,
        )
        daemon = Daemon(settings, mode, ports, time.monotonic(), warnings)
        stack.callback(daemon.close)
        stack.callback(_keep_relays_through_a_restart, daemon)
        stack.enter_context(_punctual())
        daemon.announce(_("The box has started."))
        log.info("Serving.", mode=mode.name, page=daemon.status()["page"])
        notify("READY=1")
        yield _tick(daemon, control, care, amplifier)


def _tidy_state(settings: Settings) -> Iterator[str]:
    """Finish a restore, and drop what uploads have left. Neither may keep the box from starting."""
    try:
        finish_restore(settings)
    except (OSError, ApplianceError) as error:
        yield _("The restore is not finished: {why}. Restart the box.", why=reason(error))
    shutil.rmtree(settings.daemon.state_path / SCRATCH, ignore_errors=True)


def _keep_relays_through_a_restart(daemon: Daemon) -> None:
    if daemon.caregiver.wants_restart or unit_is_restarting():
        daemon.ports.outputs.restarting()


def _tick(
    daemon: Daemon, control: Control, care: Care, amplifier: Amplifier | None
) -> Iterator[Daemon]:
    fed_s = 0.0
    for now in ticks(wanted_at=lambda: daemon.wanted_at):
        daemon.tick(now)
        if amplifier:
            amplifier.wanted_at = daemon.wanted_at
        for request in control.poll():
            _serve_request(daemon, request)
        care.serve(daemon)
        if now - fed_s > _WATCHDOG_S:
            fed_s = now
            notify("WATCHDOG=1")
        yield daemon


def _serve_request(daemon: Daemon, request: ControlRequest) -> None:
    if request.reply.set_running_or_notify_cancel():
        try:
            if request.action == "status":
                request.reply.set_result(daemon.status())
            elif request.action in choosing.ACTIONS:
                daemon.choosing.take(request)
            elif request.action == "answer-of":
                request.reply.set_result({"answer": daemon.caregiver.answer})
            else:
                request.reply.set_result({"message": daemon.act(request.action, request.name)})
        except ApplianceError as error:
            request.reply.set_exception(error)


@contextlib.contextmanager
def _punctual() -> Iterator[None]:
    """Keep a refit from hogging the interpreter, and the collector from walking every module."""
    interval_s = sys.getswitchinterval()
    sys.setswitchinterval(0.0005)
    gc.collect()
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
        sys.setswitchinterval(interval_s)


@contextlib.contextmanager
def only_daemon(state: Path) -> Iterator[None]:
    """A lock on the state folder itself, so it needs no room on the disk and dies with us."""
    try:
        state.mkdir(mode=0o750, parents=True, exist_ok=True)
        folder = os.open(state, os.O_RDONLY | os.O_DIRECTORY)
    except OSError as error:
        raise ApplianceError(f"{state}: cannot be the state folder: {reason(error)}.") from None
    try:
        try:
            fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ApplianceError(f"Another daemon is already running on {state}.") from None
        yield
    finally:
        os.close(folder)
