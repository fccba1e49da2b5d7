"""Bayesian LDA: regression whose regularisation is set by the evidence (Hoffmann et al. 2008)."""

from dataclasses import dataclass

import numpy as np

from appliance.adapt.lda import Linear
from appliance.arrays import Mask, Matrix


@dataclass(frozen=True)
class Blda:
    classifier: Linear
    prior_precision: float
    noise_precision: float


def fit_blda(features: Matrix, labels: Mask) -> Blda:
    """MacKay's fixed-point updates. The bias has a flat prior, which centring takes care of."""
    n, mean = len(labels), features.mean(axis=0)
    targets = np.where(labels, n / labels.sum(), -n / (~labels).sum())
    centred = features - mean
    powers, axes = np.linalg.eigh(centred.T @ centred)
    along = axes.T @ (centred.T @ targets)
    alpha, beta = 25.0, 1.0
    for _ in range(500):
        weights = beta * along / (alpha + beta * powers)
        determined = np.sum(beta * powers / (alpha + beta * powers))
        residual = targets @ targets - 2 * weights @ along + powers @ weights**2
        before = alpha
        alpha = min(determined / (weights @ weights + 1e-30), 1e12)
        beta = (n - determined) / max(residual, 1e-9)
        if abs(alpha - before) < 1e-6 * alpha:
            break
    weights = axes @ weights
    return Blda(Linear(weights, float(-weights @ mean)), float(alpha), float(beta))
