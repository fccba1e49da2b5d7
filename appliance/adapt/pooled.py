"""PMean and PMean-GCov (Vidaurre et al. 2011): a discriminant that follows unlabelled windows."""

import numpy as np

from appliance.adapt.alda import Examples, retrained
from appliance.adapt.lda import Linear
from appliance.arrays import Arrays, Matrix, Vector


def inverse_after(inverse: Matrix, centred: Vector, eta: float) -> Matrix:
    """The inverse of (1 - eta) C + eta x x', from that of C: equation 10 of Yong et al."""
    v = inverse @ centred
    updated = (inverse - np.outer(v, v) / ((1 - eta) / eta + centred @ v)) / (1 - eta)
    return (updated + updated.T) / 2  # any asymmetry from rounding would grow without end


class Pooled:
    def __init__(self, training: Examples, eta: float, covariance: bool, state: Arrays) -> None:
        features, labels = training.features, training.labels
        means = np.array([features[~labels].mean(axis=0), features[labels].mean(axis=0)])
        self._eta, self._follows_covariance = eta, covariance
        self._difference = means[1] - means[0]
        self._weights = retrained(training).weights
        self._mean = state.get("mean", means.mean(axis=0))
        self._inverse = state.get("inverse", np.linalg.pinv(np.atleast_2d(np.cov(features.T))))
        self.model = self._model()

    def observe(self, features: Vector, no_control: bool) -> None:
        if self._follows_covariance:
            self._inverse = inverse_after(self._inverse, features - self._mean, self._eta)
        self._mean = self._mean + self._eta * (features - self._mean)
        self.model = self._model()

    def arrays(self) -> Arrays:
        return {"mean": self._mean, "inverse": self._inverse}

    def _model(self) -> Linear:
        weights = self._inverse @ self._difference if self._follows_covariance else self._weights
        return Linear(weights, float(-weights @ self._mean))
