"""Stepwise regression as a way to choose features (Draper and Smith; Krusienski et al. 2006)."""

import numpy as np

from appliance.adapt.lda import Linear
from appliance.arrays import Indices, Mask, Matrix

_COLLINEAR = 1e-9


def select_stepwise(
    features: Matrix, labels: Mask, p_in: float = 0.10, p_out: float = 0.15, max_steps: int = 60
) -> Indices:
    """Each step adds the best feature with p < p_in, or else drops the worst with p > p_out."""
    from scipy.special import fdtrc  # 30 MB that the default methods do without

    table = np.column_stack([features, labels])
    table = table - table.mean(axis=0)
    swept = table.T @ table
    floor = _COLLINEAR * np.diag(swept)[:-1]
    chosen = np.zeros(features.shape[1], dtype=bool)
    for _ in range(max_steps):
        pivots, residual = np.abs(np.diag(swept)[:-1]), swept[-1, -1]
        free = ~chosen & (pivots > floor)
        # How much the residual sum of squares would change if each feature went in, or out.
        change = swept[:-1, -1] ** 2 / np.where(free | chosen, pivots, np.inf)
        dof = len(features) - chosen.sum() - 1
        if dof < 2 or residual <= 0:
            break
        best = np.where(free, change, 0).argmax()
        worst = np.where(chosen, change, np.inf).argmin()
        f_in = change[best] * (dof - 1) / max(residual - change[best], 1e-300)
        if free.any() and fdtrc(1, dof - 1, f_in) < p_in:
            step = best
        elif chosen.any() and fdtrc(1, dof, change[worst] * dof / residual) > p_out:
            step = worst
        else:
            break
        swept = _sweep(swept, int(step))
        chosen[step] ^= True
    return np.flatnonzero(chosen)


def fit_stepwise(features: Matrix, labels: Mask) -> Linear:
    """Stepwise LDA: least squares on the chosen features, and no weight for the others."""
    chosen = select_stepwise(features, labels)
    mean = features.mean(axis=0)
    weights = np.zeros(features.shape[1])
    weights[chosen] = np.linalg.lstsq((features - mean)[:, chosen], labels - labels.mean())[0]
    return Linear(weights, float(-weights @ mean))


def _sweep(matrix: Matrix, k: int) -> Matrix:
    """Goodnight's sweep operator, which is its own inverse: it moves feature k in or out."""
    pivot, row, column = matrix[k, k], matrix[k], matrix[:, k]
    swept = matrix - np.outer(column, row) / pivot
    swept[k], swept[:, k], swept[k, k] = row / pivot, -column / pivot, 1 / pivot
    return np.asarray(swept)
