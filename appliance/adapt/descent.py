"""Gaussian prototypes learn from one labelled sample at a time (Buttfield and Millán 2006).

The error is half the squared distance from the posterior to the true class. Rates suit features of
about unit variance.
"""

from dataclasses import dataclass

import numpy as np

from appliance.adapt.prototypes import MIN_VARIANCE, Prototypes
from appliance.arrays import Array, Indices, Matrix, Vector

_LARGEST_LOG_STEP = 0.5
_RATE_RANGE = 10.0  # how far meta-descent may take a rate from where it began, either way


@dataclass(frozen=True)
class Rates:
    centres: float = 0.02
    variances: float = 0.002
    meta_centres: float = 0.1
    meta_variances: float = 0.1


@dataclass(frozen=True)
class Slopes:
    """Of one kind of parameter, each (n_classes, n_prototypes, n_features)."""

    gradient: Array
    curvature: Array
    """The diagonal of the outer-product approximation to the Hessian (equation 17)."""


def slopes(model: Prototypes, features: Vector, label: int) -> tuple[Slopes, Slopes]:
    """For the centres, and for the variances as if each prototype had its own (equations 6, 7)."""
    shares = model.shares(features)
    posterior = shares.sum(axis=1)
    miss = posterior - (np.arange(len(posterior)) == label)
    # A parameter of class c moves posterior k by share * d(log activation) * ([k = c] - y_k).
    pull = (miss - posterior @ miss)[:, None, None]
    reach = (1 - 2 * posterior + posterior @ posterior)[:, None, None]
    variances = model.variances[:, None]
    scaled = (features - model.centres) / variances
    by_centre = shares[..., None] * scaled
    by_variance = shares[..., None] * (scaled**2 - 1 / variances) / 2
    return (
        Slopes(by_centre * pull, by_centre**2 * reach),
        Slopes(by_variance * pull, by_variance**2 * reach),
    )


class GradientDescent:
    """Equations 8 and 10. Variances change by a factor, so they stay positive."""

    def __init__(self, model: Prototypes, rates: Rates) -> None:
        self.model, self._rates = model, rates

    def learn(self, features: Vector, label: int) -> None:
        centres, variances = slopes(self.model, features, label)
        self._move(
            -self._rates.centres * centres.gradient, -self._rates.variances * variances.gradient
        )

    def _move(self, shift: Array, log_factor: Array) -> Array:
        """Returns each prototype's factor. Their mean is what the class's variance changes by."""
        factors = np.exp(log_factor.clip(-_LARGEST_LOG_STEP, _LARGEST_LOG_STEP))
        variances = np.maximum(self.model.variances * factors.mean(axis=1), MIN_VARIANCE)
        self.model = Prototypes(self.model.centres + shift, variances)
        return np.asarray(factors)


class MetaDescent(GradientDescent):
    """Equations 11 to 16: every parameter has a rate of its own, which is learned as well."""

    def __init__(self, model: Prototypes, rates: Rates) -> None:
        super().__init__(model, rates)
        self.centres = Gains(rates.centres, rates.meta_centres, model.centres.shape)
        self.variances = Gains(rates.variances, rates.meta_variances, model.centres.shape)

    def learn(self, features: Vector, label: int) -> None:
        centres, variances = slopes(self.model, features, label)
        before = self.model.variances[:, None]
        factors = self._move(self.centres.step(centres), self.variances.step(variances))
        self.centres.trace = self.centres.next_trace(centres, 1.0)
        self.variances.trace = factors * self.variances.next_trace(variances, before)


class Gains:
    """A rate for each parameter, and its trace: how the parameter depends on the rate's logarithm.

    The paper defines the trace with a minus sign, which its own update rules do not have.
    """

    def __init__(self, rate: float, meta_rate: float, shape: tuple[int, ...]) -> None:
        self.rates: Array = np.full(shape, rate)
        self.trace: Array = np.zeros(shape)
        self._meta_rate = meta_rate
        self._limits = rate / _RATE_RANGE, rate * _RATE_RANGE

    def step(self, slopes: Slopes) -> Array:
        change = -self._meta_rate * slopes.gradient * self.trace
        self.rates = self.rates * np.exp(change.clip(-_LARGEST_LOG_STEP, _LARGEST_LOG_STEP))
        self.rates = self.rates.clip(*self._limits)
        return -self.rates * slopes.gradient

    def next_trace(self, slopes: Slopes, scale: Array | float) -> Array:
        # Past 1 the trace would swing ever wider, on one outlying sample.
        damping = np.minimum(scale * self.rates * slopes.curvature, 1)
        return np.asarray(self.trace * (1 - damping) - scale * self.rates * slopes.gradient)


def train(
    model: Prototypes, features: Matrix, labels: Indices, rates: Rates, n_samples: int
) -> Prototypes:
    """Offline: gradient descent on so many samples, drawn evenly from the classes."""
    weights = 1 / np.bincount(labels)[labels]
    drawn = np.random.default_rng(0).choice(len(labels), n_samples, p=weights / weights.sum())
    descent = GradientDescent(model, rates)
    for i in drawn:
        descent.learn(features[i], labels[i])
    return descent.model
