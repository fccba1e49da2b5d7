"""A test rig: the real daemon with a simulated person, in real time or on a simulated clock."""

import contextlib
import itertools
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from appliance.config import Settings, load_settings
from appliance.config.render import to_toml
from appliance.drivers.button import Light, Panel
from appliance.drivers.notifier import Notifier
from appliance.drivers.output import Outputs
from appliance.dsp.timeline import PERIOD_S
from appliance.service.daemon import Daemon
from appliance.service.ports import Inline, NoAmplifier, Ports
from appliance.service.run import running
from appliance.simulate.amplifier import SimulatedAmplifier
from appliance.simulate.cyton import CytonEmulator
from appliance.simulate.host import SerialHost
from appliance.simulate.loudspeaker import SimulatedLoudspeaker
from appliance.simulate.page import SimulatedScreen
from appliance.simulate.story import Person, Script, wait
from appliance.simulate.trackers import emulated, simulated
from appliance.store.modes import open_mode


class Rig:
    def __init__(
        self,
        daemon: Daemon,
        ticks: Iterator[Daemon | None],
        host: SerialHost,
        say: Callable[[str], None],
    ) -> None:
        self.daemon, self.host, self.say = daemon, host, say
        self._ticks = ticks

    @property
    def now(self) -> float:
        return self.daemon.now

    @property
    def holds(self) -> frozenset[str]:
        return self.daemon.gate.holds

    @property
    def typed(self) -> str:
        return self.host.text

    @property
    def light(self) -> Light | None:
        return self.daemon.ports.panel.light

    def status(self) -> Mapping[str, Any]:
        return self.daemon.status()

    def act(self, action: str) -> None:
        self.daemon.act(action)

    def play(self, script: Script) -> None:
        for _ in script:
            self.daemon = next(self._ticks) or self.daemon

    def wait(self, seconds: float) -> None:
        self.play(wait(self, seconds))


def rig_settings(folder: Path, overrides: Sequence[str] = ()) -> Settings:
    """Settings whose state, amplifier and serial output are all in `folder`."""
    wiring = [
        f"daemon.state='{folder}/state'",
        f"amplifier.port='{folder}/amplifier'",
        f"outputs=[{{kind='serial', port='{folder}/host'}}]",
    ]
    return load_settings(None, [*wiring, *overrides])


@contextlib.contextmanager
def real_time_rig(
    folder: Path,
    settings: Settings,
    person: Person,
    say: Callable[[str], None] = print,
    is_demo: bool = False,
) -> Iterator[Rig]:
    """Just as `bci run`, with an emulated Cyton and a host on pseudo-terminals.

    In a demo, whoever is at this computer is a caregiver.
    """
    daisy = "daisy" in settings.amplifier.board
    with (
        SerialHost(folder / "host") as host,
        CytonEmulator(folder / "amplifier", person.eeg, daisy, drift=0.002),
        emulated(settings.tracker, folder, person.gaze) as tracker,
        contextlib.closing(
            _ticks(folder, settings.model_copy(update={"tracker": tracker}), person, is_demo)
        ) as ticks,
    ):
        yield Rig(next(ticks), ticks, host, say)


def _ticks(
    folder: Path, settings: Settings, person: Person, is_demo: bool
) -> Generator[Daemon, None, None]:
    """The daemon after each tick. A restart reads a config of the rig's own, and keeps the port."""
    config = folder / "rig.toml"
    config.write_text(to_toml(settings, secrets=True), encoding="utf-8")
    while True:
        screen = partial(SimulatedScreen, person)
        with running(settings, (), screen, config=config, is_demo=is_demo) as ticks:
            for daemon in ticks:
                yield daemon
                if daemon.caregiver.wants_restart:
                    break
        settings = load_settings(config, [f"screen.port={daemon.ports.screen.port}"])


@contextlib.contextmanager
def simulated_clock_rig(
    folder: Path,
    settings: Settings,
    person: Person,
    say: Callable[[str], None] = print,
    tick_s: float = PERIOD_S,
) -> Iterator[Rig]:
    """On a simulated clock. The simulated devices are in `rig.daemon.ports`."""
    mode, loudspeaker = open_mode(settings.mode, settings), SimulatedLoudspeaker(person)
    amplifier = SimulatedAmplifier(person.eeg, len(settings.amplifier.channels))
    with (
        SerialHost(folder / "host") as host,
        _PromptOutputs(settings.outputs) as outputs,
        Notifier(settings.alarm) as notifier,
    ):
        ports = Ports(
            amplifier if mode.needs_amplifier else NoAmplifier(),
            SimulatedScreen(person),
            outputs,
            Panel(settings.button, settings.led),
            loudspeaker,
            notifier,
            fitter=Inline(),
            writer=Inline(),
            tracker=simulated(settings.tracker_in_use, person.gaze),
        )
        daemon = Daemon(settings, mode, ports, 0.0)
        loudspeaker.clock = lambda: daemon.now
        with contextlib.closing(daemon):
            yield Rig(daemon, map(daemon.tick, itertools.count(tick_s, tick_s)), host, say)


class _PromptOutputs(Outputs):
    """Outputs work in real time, so the simulated clock stands still until they have done."""

    def send(self, action: Any) -> None:
        super().send(action)
        while self.busy():
            time.sleep(0.0005)
