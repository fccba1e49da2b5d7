"""The Gaussian classifier of Buttfield and Millán 2006.

Each class is an even mixture of a few Gaussian prototypes that share one diagonal covariance, and
all classes are equally likely. adapt/descent.py trains it.
"""

from dataclasses import dataclass

import numpy as np

from appliance.arrays import Array, Indices, Matrix, Vector

MIN_VARIANCE = 1e-3
"""For features of about unit variance."""
_CLUSTERING_ROUNDS = 15


@dataclass(frozen=True)
class Prototypes:
    centres: Array
    """(n_classes, n_prototypes, n_features)"""
    variances: Matrix
    """(n_classes, n_features)"""

    def shares(self, features: Array) -> Array:
        """Each prototype's part of the total activation, (..., n_classes, n_prototypes).

        The paper's equation 4 divides by the product of the variances. A Gaussian has the square
        root of it, and so does the paper's own gradient in equation 7.
        """
        offsets = features[..., None, None, :] - self.centres
        distances = (offsets**2 / self.variances[:, None]).sum(axis=-1)
        logs = -0.5 * (distances + np.log(self.variances).sum(axis=1)[:, None])
        activations = np.exp(logs - logs.max(axis=(-2, -1), keepdims=True))
        return np.asarray(activations / activations.sum(axis=(-2, -1), keepdims=True))

    def posterior(self, features: Array) -> Array:
        """(..., n_features) to the probability of each class, (..., n_classes)."""
        return np.asarray(self.shares(features).sum(axis=-1))


def decide(posterior: Vector, threshold: float) -> int | None:
    """The likeliest class; or None, the paper's "unknown", unless it is above the threshold."""
    best = int(posterior.argmax())
    return best if posterior[best] > threshold else None


def cluster_prototypes(features: Matrix, labels: Indices, n_prototypes: int) -> Prototypes:
    """A first model, by k-means within each class. Labels count from 0, and each has to occur."""
    classes = [_cluster(features[labels == k], n_prototypes) for k in range(labels.max() + 1)]
    centres, variances = zip(*classes, strict=True)
    return Prototypes(np.array(centres), np.maximum(variances, MIN_VARIANCE))


def _cluster(points: Matrix, n: int) -> tuple[Matrix, Vector]:
    # Equal slices along the widest direction make a start that needs no random numbers.
    centred = points - points.mean(axis=0)
    along = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    nearest = along.argsort().argsort() * n // len(points)
    centres = np.tile(points.mean(axis=0), (n, 1))
    for _ in range(_CLUSTERING_ROUNDS):
        for j in np.unique(nearest):
            centres[j] = points[nearest == j].mean(axis=0)
        nearest = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1)
    return centres, ((points - centres[nearest]) ** 2).mean(axis=0)
