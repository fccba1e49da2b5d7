"""P300 calibration: a profile from trials whose targets are known."""

from collections.abc import Iterable

import numpy as np

from appliance import events
from appliance.adapt.p300 import error_potentials as errors
from appliance.adapt.p300.em import fit
from appliance.adapt.p300.method import WEAK_SEPARATION
from appliance.adapt.p300.response import Scorer, save_scorer
from appliance.adapt.p300.trials import ALL_BINS, BAND_HZ, BIN_S, Trial, newest, pack
from appliance.arrays import Arrays, Mask, Vector, under
from appliance.config.speller import SpellerSettings
from appliance.dsp.derivations import round_about
from appliance.dsp.stream import Stream
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.inputs.p300.epochs import Epochs, Layout, OpenTrial
from appliance.interfaces import Listener
from appliance.outcomes import Outcome
from appliance.profile import Verdict

_SITES = ("Fz", "Cz", "P3", "Pz", "P4", "PO7", "PO8", "Oz")
_MOST_CHANNELS = 16  # more need a longer calibration, and a fit's cost grows with their cube
_GOOD_SEPARATION = 1.5
_MOST_FLASHES = 6000
_LEAST_TARGETS = 8


def best_channels(channels: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(channels[i] for i in round_about(channels, _SITES, _MOST_CHANNELS))


class P300Calibration:
    def __init__(self, settings: SpellerSettings) -> None:
        self.trials: list[Trial] = []
        self.feedback: list[tuple[Vector, bool]] = []
        """The response to each letter shown, and whether that letter was wrong."""
        self._settings = settings

    def listen(self, stream: Stream) -> "_Collector":
        return _Collector(self, stream)

    def fit(self, borrowed: bool) -> tuple[Arrays, Verdict]:
        trials = newest(self.trials, _MOST_FLASHES) if self.trials else ()
        attended = [trial for trial in trials if trial.is_target.any()]
        if len(attended) < 2 or sum(t.is_target.sum() for t in attended) < _LEAST_TARGETS:
            raise ApplianceError(
                _(
                    "Too little to calibrate from: it takes 2 trials with a target and "
                    "{least} flashes of their targets, with half the electrodes in contact. "
                    "There are {n} such trials.",
                    least=_LEAST_TARGETS,
                    n=len(attended),
                )
            )
        model = fit(trials).model
        arrays = {
            **under("calibration", pack(trials)),
            **under("start", save_scorer(Scorer(model))),
        }
        text = _verdict(model.separation, borrowed)
        if self.feedback and not borrowed:
            detector, sentence = self._fit_errors()
            arrays, text = {**arrays, **under("errors", detector)}, f"{text} {sentence}"
        return arrays, Verdict(text, model.separation < WEAK_SEPARATION)

    def _fit_errors(self) -> tuple[Arrays, str]:
        traces, wrong = map(np.array, zip(*self.feedback, strict=True))
        if min(wrong.sum(), (~wrong).sum()) >= errors.LEAST_ERRORS:
            detector, gain = errors.fit_detector(traces, wrong, 1 - self._settings.confidence)
            if gain > 0:
                return detector.arrays(), _(
                    "Many wrong letters will be caught before they are typed."
                )
        return {}, _("The response to wrong letters is too faint to help, so it is not used.")


def _verdict(separation: float, borrowed: bool) -> str:
    if separation < WEAK_SEPARATION:
        return _(
            "The signal is too weak to type with. Check the electrodes and that the board can be "
            "seen, and try again after a rest. Some people need another mode."
        )
    if borrowed:
        return _("This is somebody else's signal. The first letters will be slow, while it learns.")
    if separation < _GOOD_SEPARATION:
        return _(
            "The signal is usable. Typing will be slow at first, and should speed up with use."
        )
    return _("The signal is good. Ready to type.")


class _Collector(Listener):
    def __init__(self, calibration: P300Calibration, stream: Stream) -> None:
        self._calibration, self._stream = calibration, stream
        self._flashes: Epochs[Mask] = Epochs(stream, BAND_HZ, ALL_BINS, BIN_S)
        self._letters: Epochs[bool] = Epochs(stream, errors.BAND_HZ, errors.N_BINS, errors.BIN_S)
        self._layout = Layout()
        self._trial: OpenTrial | None = None
        self._target: str | None = None
        self._suspended = False

    @property
    def due(self) -> int | None:
        return min(filter(None, (self._flashes.due, self._letters.due)), default=None)

    def step(self) -> Iterable[Outcome]:
        usable = self._stream.usable
        if self._flashes.due == self._stream.now:
            lit, epoch = self._flashes.take()
            if self._trial and epoch is not None and not self._suspended:
                self._trial.add(epoch, lit, usable)
        else:
            wrong, epoch = self._letters.take()
            if (wave := errors.trace(epoch, self._stream.channels, usable)) is not None:
                self._calibration.feedback.append((wave, wrong))
        return ()

    def handle(self, event: events.Event) -> Iterable[Outcome]:
        if isinstance(event, events.Trial):
            self._close()
        self._layout = self._layout.after(event)
        match event:
            case events.End(_, events.Trial | events.Target):
                self._close()
            case events.Suspend() | events.Resume():
                self._suspended = isinstance(event, events.Suspend)
            case events.Trial() if n := len(self._layout.names):
                self._trial = OpenTrial(self._layout, np.full(n, 1 / n))
            case events.Target(_, cell) if cell:
                self._target = cell
            case events.Flash(time, lit) if self._trial:
                self._flashes.expect(time, self._trial.layout.mask(lit))
            case events.Feedback(time, cell) if self._trial and self._target and cell:
                self._letters.expect(time, cell != self._target)
        return ()

    def _close(self) -> None:
        if self._trial and self._target and (trial := self._trial.close()):
            names = self._trial.layout.names
            cell = names.index(self._target) if self._target in names else None
            if cell is not None or self._target == "none":
                self._calibration.trials.append(trial.answered(cell))
        self._trial = self._target = None
        self._flashes.clear()
        self._letters.clear()
