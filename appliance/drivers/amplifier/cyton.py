"""A Cyton and Daisy driver on pyserial alone, for machines where BrainFlow does not load."""

import contextlib
from collections.abc import Sequence

import serial

from appliance.arrays import Matrix, Vector
from appliance.config.amplifier_table import BOARDS
from appliance.drivers.amplifier import cyton_protocol as protocol
from appliance.drivers.amplifier.link import NO_ANSWER, Spec, dongle_explained
from appliance.drivers.unavailable import Unavailable, fault_of
from appliance.i18n import N_, _

CYTONS = {
    name: Spec(rate_hz, len(BOARDS[name].sites), BOARDS[name].counter)
    for name, rate_hz in (("cyton", 250), ("cyton_daisy", 125))
}
_SPARE_DAISY = N_(
    "has a Daisy that the config does not know, so inputs 9 to 16 are not used. "
    'Take the Daisy off, or set "amplifier.board" to "cyton_daisy".'
)
_QUIET_S = 0.1
_ANSWER_S, _REMARK_S = 2.0, 0.5
_MOST_BYTES = 1 << 14


def open_quietly(path: str) -> serial.Serial:
    """Open the dongle and stop the board, which streams on if its last reader died."""
    port = serial.Serial(path, protocol.BAUD, timeout=_QUIET_S, write_timeout=1, exclusive=True)
    try:
        port.write(protocol.STOP)
        for _try in range(20):
            if not port.read(_MOST_BYTES):
                break
    except BaseException:
        port.close()
        raise
    return port


class Setup:
    """What either driver tells a Cyton between its reset and its start."""

    def __init__(self, spec: Spec, electrodes: Sequence[str]) -> None:
        self._wants_daisy = spec.n_inputs > 8
        used = {i for i, name in enumerate(electrodes) if name != "-"}
        # An input without an electrode floats, and its noise would reach the bias drive.
        self._unused = [i for i in range(spec.n_inputs) if i not in used]
        self._spare_daisy = False

    @property
    def warning(self) -> str:
        return fault_of(_("amplifier"), _(_SPARE_DAISY)) if self._spare_daisy else ""

    @property
    def commands(self) -> list[bytes]:
        # Left on, a Daisy fills every other packet with its own inputs.
        return [protocol.REMOVE_DAISY] * self._spare_daisy + protocol.power_down(self._unused)

    def reset(self, port: serial.Serial) -> None:
        """Reset the board, and learn from its banner whether it has a Daisy."""
        has_daisy = b"Daisy" in _ask(port, protocol.RESET)
        self._spare_daisy = has_daisy and not self._wants_daisy
        # Without its Daisy a Cyton still streams, and its even samples would pass for inputs 9-16.
        if self._wants_daisy and not has_daisy:
            raise Unavailable(_("has no Daisy on it. Press the Daisy firmly onto the Cyton."))

    def check(self, answers: bytes) -> None:
        """Raise Unavailable unless the board has taken the commands."""
        if protocol.FAILURE in answers:
            raise Unavailable(_(NO_ANSWER))
        if self._spare_daisy and protocol.DAISY_REMOVED not in answers:
            raise Unavailable(_(_SPARE_DAISY))


class DirectCyton:
    def __init__(self, path: str, spec: Spec, electrodes: Sequence[str]) -> None:
        self.spec = spec
        self.warning = ""
        self._path = path
        self._setup = Setup(spec, electrodes)
        self._port: serial.Serial | None = None
        self._parser = protocol.Parser(daisy=spec.n_inputs > 8)

    def open(self) -> None:
        with dongle_explained():
            self._port = port = open_quietly(self._path)
            self._setup.reset(port)
            _ask(port, protocol.DEFAULTS)
            # The first firmware takes a channel command without a word.
            self._setup.check(b"".join(_tell(port, c, _REMARK_S) for c in self._setup.commands))
            self.warning = self._setup.warning
            self._parser = protocol.Parser(daisy=self.spec.n_inputs > 8)
            port.timeout = 0
            port.write(protocol.START)

    def read(self) -> tuple[Matrix, Vector]:
        assert self._port
        with dongle_explained():
            return self._parser.feed(self._port.read(_MOST_BYTES))

    def close(self) -> None:
        if self._port:
            with contextlib.suppress(Unavailable), dongle_explained(), self._port as port:
                self._port = None
                port.write(protocol.STOP)


def _tell(port: serial.Serial, command: bytes, wait_s: float) -> bytes:
    port.timeout = wait_s
    port.write(command)
    return port.read_until(protocol.PROMPT, _MOST_BYTES)


def _ask(port: serial.Serial, command: bytes) -> bytes:
    answer = _tell(port, command, _ANSWER_S)
    if not answer.endswith(protocol.PROMPT) or protocol.FAILURE in answer:
        raise Unavailable(_(NO_ANSWER))
    return answer
