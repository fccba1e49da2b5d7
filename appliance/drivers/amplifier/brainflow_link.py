"""The amplifier driver for the boards that BrainFlow supports."""

import atexit
import contextlib
import platform
from collections.abc import Iterator, Mapping
from importlib import resources
from typing import Any

from brainflow import board_shim
from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams, BrainFlowPresets
from brainflow.exit_codes import BrainFlowError, BrainFlowExitCodes

from appliance.arrays import Matrix, Vector
from appliance.config.amplifier import AmplifierSettings
from appliance.config.amplifier_table import MICROVOLTS, look_up, plain_name
from appliance.config.explain import suggest
from appliance.drivers.amplifier import cyton
from appliance.drivers.amplifier.link import (
    CHARGE_SAFELY,
    NO_ANSWER,
    DongleUnavailable,
    Spec,
    dongle_explained,
)
from appliance.drivers.unavailable import Unavailable
from appliance.errors import ApplianceError
from appliance.i18n import _

# On Python 3.11 BrainFlow fails to find its libraries this way, and turns to pkg_resources,
# which setuptools no longer has.
board_shim.files = lambda _: resources.files("brainflow")

BOARDS = {plain_name(board.name): board.value for board in BoardIds if board.name != "NO_BOARD"}
_LOW_BATTERY_PCT, _CHARGED_PCT = 20, 30  # apart, since a reading wavers
_BUFFER_S = 10

# A BoardShim that is collected closes the connection of any other with the same parameters.
_shims: dict[tuple[int, str], Any] = {}
atexit.register(_shims.clear)


def why_unusable() -> str:
    """Why BrainFlow's native libraries do not load, or "". The wheel has them for x86-64 only."""
    try:
        BoardShim.disable_board_logger()
    except OSError as error:
        machine = platform.machine()  # the loader calls a foreign library "no such file"
        return str(error) if machine == "x86_64" else f"its libraries are not built for {machine}"
    return ""


class BrainFlowLink:
    def __init__(self, settings: AmplifierSettings) -> None:
        board, params = settings.board_name, _parameters(settings.port, settings.options)
        board_id = _board_id(board, "amplifier.board")
        try:
            self._key = (board_id, params.to_json())
            if self._key not in _shims:
                _shims[self._key] = BoardShim(board_id, params)
            source_id = _shims[self._key].get_board_id()  # of the master, if it is played back
            layout = BoardShim.get_board_descr(source_id)
            self._rows, self._counter_row = layout["eeg_channels"], layout["package_num_channel"]
        except (BrainFlowError, KeyError):
            need = "needs a master_board in amplifier.options" if board_id < -1 else "has no EEG"
            raise ApplianceError(f'"amplifier.board": the {board} board {need}.') from None
        row = look_up(BoardIds(source_id).name)
        self.spec = Spec(layout["sampling_rate"], len(self._rows), row.counter)
        self.warning = ""
        self._to_microvolts = MICROVOLTS[row.unit]
        self._battery = _battery_place(source_id)
        self._port, self._has_dongle = settings.port, bool(look_up(board).transport.port)
        self._cyton = cyton.Setup(self.spec, settings.electrodes) if board in cyton.CYTONS else None

    def open(self) -> None:
        if self._cyton:
            # BrainFlow chokes on a backlog, waits 6 s on a mute port, and ignores the banner.
            with dongle_explained(), cyton.open_quietly(self._port) as port:
                self._cyton.reset(port)
        with self._explained():
            _shims[self._key].prepare_session()
            if self._cyton:
                self._set_up(self._cyton)
            _shims[self._key].start_stream(_BUFFER_S * self.spec.rate_hz)

    def read(self) -> tuple[Matrix, Vector]:
        with self._explained():
            table = _shims[self._key].get_board_data()
        if self._battery:
            self._watch_battery(table, *self._battery)
        return table[self._rows].T * self._to_microvolts, table[self._counter_row]

    def close(self) -> None:
        with contextlib.suppress(BrainFlowError, KeyError):
            _shims[self._key].release_session()

    def _set_up(self, setup: cyton.Setup) -> None:
        if commands := b"".join(setup.commands):  # in one call, since each takes a second
            setup.check(_shims[self._key].config_board(commands.decode()).encode())
        self.warning = setup.warning

    def _watch_battery(self, table: Matrix, preset: int, row: int) -> None:
        if preset != BrainFlowPresets.DEFAULT_PRESET:
            try:
                table = _shims[self._key].get_board_data(preset=preset)
            except BrainFlowError:  # the EEG is of use without it
                return
        level_pct = table[row, -1] if table.shape[1] else 0  # 0 until the board has told of it
        if 0 < level_pct <= _LOW_BATTERY_PCT:
            self.warning = " ".join([_("The amplifier's battery is low."), _(CHARGE_SAFELY)])
        elif level_pct >= _CHARGED_PCT:
            self.warning = ""

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BrainFlowError as error:
            code = BrainFlowExitCodes(error.exit_code).name
            if code == "UNABLE_TO_OPEN_PORT_ERROR" and self._has_dongle:
                raise DongleUnavailable(_("is unplugged. Plug it into the box.")) from None
            if code in ("UNABLE_TO_OPEN_PORT_ERROR", "BOARD_NOT_READY_ERROR"):
                raise Unavailable(_(NO_ANSWER)) from None
            raise Unavailable(_("cannot be used: BrainFlow says {code}.", code=code)) from None


def _battery_place(board_id: int) -> tuple[int, int] | None:
    """The preset and the row in which a board tells its charge, if it does."""
    for preset in sorted(BoardShim.get_board_presets(board_id)):
        if (row := BoardShim.get_board_descr(board_id, preset).get("battery_channel")) is not None:
            return preset, row
    return None


def _board_id(name: str, key: str) -> int:
    if name not in BOARDS:
        hint = suggest(name, [*BOARDS, "lsl"])
        raise ApplianceError(
            _('"{key}": BrainFlow has no board "{name}".{hint}', key=key, name=name, hint=hint)
        )
    return int(BOARDS[name])


def _parameters(port: str, options: Mapping[str, str | int]) -> Any:
    params = BrainFlowInputParams()
    params.serial_port, defaults = port, dict(vars(params))
    for name, value in options.items():
        key = f"amplifier.options.{name}"
        if name not in defaults:
            raise ApplianceError(f'unknown setting "{key}".{suggest(name, defaults)}')
        if name == "master_board" and isinstance(value, str):
            value = _board_id(plain_name(value), key)
        if isinstance(value, str) != isinstance(defaults[name], str):
            wanted = "a number" if isinstance(value, str) else "text in quotes"
            raise ApplianceError(f'"{key}" should be {wanted}.')
        setattr(params, name, value)
    return params
