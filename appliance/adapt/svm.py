"""A linear support vector machine."""

import numpy as np

from appliance.adapt.lda import Linear
from appliance.arrays import Mask, Matrix

_MAX_ROUNDS = 50


def fit_svm(features: Matrix, labels: Mask, cost: float = 0.01) -> Linear:
    """Minimise |w|² / 2 + cost * the sum of squared hinge losses, with both classes weighed alike.

    The loss is quadratic while the same points lie inside the margin, so Newton's method ends in
    a few rounds (Keerthi and DeCoste 2005). The bias is penalised like a weight.
    """
    signed = np.column_stack([features, np.ones(len(labels))]) * np.where(labels, 1, -1)[:, None]
    costs = cost * len(labels) / (2 * np.where(labels, labels.sum(), (~labels).sum()))
    unit = np.eye(signed.shape[1])
    weights = np.zeros(len(unit))
    for _ in range(_MAX_ROUNDS):
        inside = signed @ weights < 1
        pulled = signed[inside].T * 2 * costs[inside]
        goal = np.linalg.solve(unit + pulled @ signed[inside], pulled.sum(axis=1))
        if np.array_equal(signed @ goal < 1, inside):
            weights = goal
            break
        tries = weights + np.outer(0.5 ** np.arange(10), goal - weights)
        losses = (tries**2).sum(axis=1) / 2 + np.maximum(1 - tries @ signed.T, 0) ** 2 @ costs
        weights = tries[losses.argmin()]
    return Linear(weights[:-1], float(weights[-1]))
