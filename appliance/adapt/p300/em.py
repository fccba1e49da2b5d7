"""Fitting the response by expectation-maximisation over trials (after Kindermans et al. 2014).

Every trial is labelled, softly, by a classifier fitted to all the others. A trial can thus never
vouch for its own label, and the separation measured on those scores is one that new trials meet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from appliance.adapt.p300.evidence import belief, cell_evidence, log_ratios
from appliance.adapt.p300.noise import Noise, fit_noise, precision_of
from appliance.adapt.p300.response import N_BINS, Response, features_of, flatten, widen
from appliance.adapt.p300.trials import BIN_S, Trial, n_flashes
from appliance.arrays import Mask, Matrix, Vector

IDLE = 0.3
"""The prior probability that nobody attended a trial."""
_SECONDS = (np.arange(N_BINS) + 0.5) * BIN_S
_USUAL_LENGTH = np.sqrt(5.0)  # of a response, in Mahalanobis units
_GUIDE_SHARE = 0.2
_MEMORY_FLASHES = 3000
_PRIOR_SEPARATION, _PRIOR_TARGETS, _LEAST_SEPARATION = 1.2, 4, 0.5
_ROUNDS, _SEARCH_ROUNDS = 2, 6
_INVERSION_NATS = 2.0  # by which the opposite polarity must explain the trials better


@dataclass(frozen=True)
class Fit:
    model: Response
    trials: tuple[Trial, ...]
    """As given, with new labels."""
    held_out: Vector
    """(n_trials,): each one's log-likelihood ratio under the classifier that had not seen it."""
    guide: Vector | None
    """As given, or inverted."""


def textbook_response(n_channels: int, peak_s: float = 0.3) -> Vector:
    """A P300 and the dip after it, alike on every electrode."""
    after_s = _SECONDS - peak_s
    wave = np.exp(-((after_s / 0.1) ** 2)) - 0.5 * np.exp(-(((after_s - 0.2) / 0.1) ** 2))
    return np.repeat(wave, n_channels)


def fit(
    trials: Sequence[Trial],
    old: Response | None = None,
    guide: Vector | None = None,
    search: bool = False,
    either_polarity: bool = False,
) -> Fit:
    """`trials` are oldest first. `guide` is a response to lean towards, such as a borrowed one.

    With `search` the labels in hand are not relied on: other starts are tried too. With
    `either_polarity` so is the inverted guide: the sign of EEG depends on an amplifier's wiring.
    """
    channels = _channels_to_fit(trials)
    taken = [i for i, trial in enumerate(trials) if trial.usable[channels].all()]
    problem = _Problem([trials[i] for i in taken], channels, None if search else old, guide, search)
    model, labels, ratios = problem.best_solution(search)
    if either_polarity and guide is not None:
        problem.invert()
        inverted = problem.best_solution(search)
        if inverted[2].sum() > ratios.sum() + _INVERSION_NATS:
            (model, labels, ratios), guide = inverted, -guide
    relabelled, held_out = list(trials), np.zeros(len(trials))
    for i, label, ratio in zip(taken, labels, ratios, strict=True):
        relabelled[i], held_out[i] = replace(trials[i], label=label), ratio
    return Fit(widen(model, channels, old), tuple(relabelled), held_out, guide)


def _channels_to_fit(trials: Sequence[Trial]) -> Mask:
    """Those that work now, less any that have not yet worked for long enough."""
    channels, enough = trials[-1].usable.copy(), min(n_flashes(trials) / 2, 1000)
    missing = sum(len(trial) * ~trial.usable for trial in trials)
    for worst in np.argsort(-missing)[:-1]:
        if n_flashes(t for t in trials if t.usable[channels].all()) >= enough:
            break
        channels[worst] = False
    return channels


def _basis(noise: Noise) -> tuple[Matrix, Vector]:
    """Axes along which the noise is white and the prior on the response has independent variances.

    The prior says that a response is smooth, lies round 330 ms, and spreads as the EEG does.
    """
    envelope = np.exp(-((_SECONDS - 0.33) ** 2) / (2 * 0.22**2))
    in_time = np.exp(-((_SECONDS[:, None] - _SECONDS) ** 2) / (2 * 0.03**2))
    blocks = noise.covariance.reshape(N_BINS, -1, N_BINS, len(noise.mean) // N_BINS)
    in_time *= np.outer(envelope, envelope)
    # The prior is the Kronecker product of the two, which need not be written out.
    rows = in_time @ noise.whitener.reshape(len(noise.mean), N_BINS, -1) @ np.trace(blocks, 0, 0, 2)
    variances, axes = np.linalg.eigh(rows.reshape(noise.whitener.shape) @ noise.whitener.T)
    variances = variances.clip(0)
    kept = variances > 1e-3 * variances.mean()
    return noise.whitener.T @ axes[:, kept], variances[kept] * _USUAL_LENGTH**2 / variances.sum()


class _Problem:
    """One set of trials, whitened once, so that a round of EM costs little."""

    def __init__(
        self,
        trials: Sequence[Trial],
        channels: Mask,
        old: Response | None,
        guide: Vector | None,
        search: bool,
    ) -> None:
        self.trials, self._channels = trials, channels
        sizes = np.array([len(trial) for trial in trials])
        self._spans = [slice(end - n, end) for n, end in zip(sizes, sizes.cumsum(), strict=True)]
        self._sizes = sizes
        attended = np.array([1 if t.known or search else t.label.sum() for t in trials])
        # Only what the box learned by itself makes a trial old; a calibration is all of one age.
        later = np.array([0 if t.known else len(t) for t in trials]) * attended
        recency = np.exp(-(later[::-1].cumsum()[::-1] - later) / _MEMORY_FLASHES)
        features = np.concatenate([flatten(trial.epochs, channels) for trial in trials])
        view = old.through(channels) if old else None
        guess = np.concatenate([view.score(t.epochs)[1] for t in trials]) if view else None
        self._noise = fit_noise(features, np.repeat(recency * attended.clip(0.1), sizes), guess)
        self._axes, self._variances = _basis(self._noise)
        self._white = (features - self._noise.mean.astype("f4")) @ self._axes.astype("f4")
        self._weights = np.repeat(recency, sizes) * precision_of(self._noise.noisiness)
        self._centre, self._polarity = np.zeros(len(self._variances)), 1
        if guide is not None:
            self._centre = _GUIDE_SHARE * _USUAL_LENGTH * self._direction(guide)

    def invert(self) -> None:
        """Lean towards the opposite of the guide from now on, and search from opposite starts."""
        self._centre, self._polarity = -self._centre, -self._polarity

    def best_solution(self, search: bool) -> tuple[Response, list[Vector], Vector]:
        starts = [[trial.label for trial in self.trials]]
        if search:
            starts += [self.labels_under(direction) for direction in self.directions_to_try()]
        solutions = [self.solve(start, _SEARCH_ROUNDS if search else _ROUNDS) for start in starts]
        return max(solutions, key=lambda solution: solution[2].sum())

    def directions_to_try(self) -> list[Vector]:
        peaks_s = (0.22, 0.3, 0.38, 0.46)
        textbook = [self._direction(textbook_response(len(self._channels), s)) for s in peaks_s]
        textbook = [self._polarity * direction for direction in textbook]
        return [self._centre, *textbook] if self._centre.any() else textbook

    def labels_under(self, direction: Vector) -> list[Vector]:
        scores = self._white @ (direction / np.linalg.norm(direction))
        return self._expect(scores / (np.std(scores / self._noise.noisiness) + 1e-9), 1.0)[0]

    def solve(self, labels: list[Vector], rounds: int) -> tuple[Response, list[Vector], Vector]:
        for _ in range(1 if all(trial.known for trial in self.trials) else rounds):
            model, scores = self._maximise(labels)
            labels, ratios = self._expect(scores, model.separation)
        return model, labels, ratios

    def _direction(self, response: Vector) -> Vector:
        along = response[features_of(self._channels)] @ self._axes
        along *= self._variances / (self._variances + self._variances.mean())
        return np.asarray(along / (np.linalg.norm(along) + 1e-12))

    def _maximise(self, labels: list[Vector]) -> tuple[Response, Vector]:
        """The model from all the trials, and each flash's score from all but its own."""
        target = np.concatenate([t.lit @ r for t, r in zip(self.trials, labels, strict=True)])
        attended = np.repeat([label.sum() for label in labels], self._sizes)
        shares = np.array([(attended - target).clip(0), target]) * self._weights + 1e-9
        counts = np.array([shares[:, span].sum(axis=1) for span in self._spans])[:, :, None]
        sums = np.array([shares[:, span].astype("f4") @ self._white[span] for span in self._spans])
        others = self._posterior(counts.sum(axis=0) - counts + 1e-9, sums.sum(axis=0) - sums)
        others /= np.linalg.norm(others, axis=1, keepdims=True) + 1e-12
        scores = np.concatenate(
            [self._white[s] @ w for s, w in zip(self._spans, others.astype("f4"), strict=True)]
        )
        spread, separation = self._scale(scores, labels, shares)
        scores = (scores - np.average(scores, weights=self._weights + 1e-9)) / spread
        back = self._noise.covariance @ self._axes
        model = Response(
            self._noise.mean,
            back @ self._posterior(counts.sum(axis=0), sums.sum(axis=0)),
            self._noise.covariance,
            self._noise.usual_distance,
            spread,
            separation,
        )
        return model, scores

    def _scale(self, scores: Vector, labels: list[Vector], shares: Matrix) -> tuple[float, float]:
        """The noise in the scores, and their slope on the expected response in units of it."""
        pairs = list(zip(self.trials, labels, strict=True))
        expected = np.concatenate([trial.expected @ label for trial, label in pairs])
        energy = self._weights @ np.concatenate(
            [trial.expected**2 @ label for trial, label in pairs]
        )
        centred = scores - np.average(scores, weights=self._weights + 1e-9)
        product = self._weights @ (centred * expected)
        residuals = centred - expected * product / (energy + 1e-9)
        # One pseudo-flash of unit spread stands in where there are no others to go by.
        variance = (shares[0] @ residuals**2 + 1) / (shares[0] @ self._noise.noisiness**2 + 1)
        slope = (product / np.sqrt(variance) + _PRIOR_TARGETS * _PRIOR_SEPARATION) / (
            energy + _PRIOR_TARGETS
        )
        return float(np.sqrt(variance)), max(_LEAST_SEPARATION, float(slope))

    def _posterior(self, counts: Matrix, sums: Matrix) -> Matrix:
        """The mean response, given the (..., 2, n_axes) sums of other flashes and of targets."""
        means = sums / counts
        weight = self._variances / (1 / counts).sum(axis=-2)
        difference = means[..., 1, :] - means[..., 0, :]
        return np.asarray((self._centre + weight * difference) / (1 + weight))

    def _expect(self, scores: Vector, separation: float) -> tuple[list[Vector], Vector]:
        z = (scores / self._noise.noisiness).astype("f4")
        shifts = (separation / self._noise.noisiness).astype("f4")
        labels, ratios = [], np.zeros(len(self.trials))
        for i, (trial, span) in enumerate(zip(self.trials, self._spans, strict=True)):
            label = trial.label
            if not trial.known:
                summed = log_ratios(z[span], shifts[span, None] * trial.expected).sum(axis=0)
                label, ratios[i] = belief(cell_evidence(summed), trial.prior, IDLE)
            labels.append(label)
        return labels, ratios
