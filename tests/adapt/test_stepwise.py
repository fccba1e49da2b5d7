import numpy as np
import pytest
from scipy import stats

from appliance.adapt.stepwise import fit_stepwise, select_stepwise


def p_value(features, labels, smaller, larger):
    def residual(columns):
        design = np.column_stack([np.ones(len(labels)), features[:, sorted(columns)]])
        return np.sum((labels - design @ np.linalg.lstsq(design, labels)[0]) ** 2)

    dof = len(labels) - len(larger) - 1
    return stats.f.sf((residual(smaller) / residual(larger) - 1) * dof, 1, dof)


def brute_force(features, labels, max_steps):
    """The textbook procedure, with a new regression for every test."""
    chosen, dropped = set(), 0
    for _ in range(max_steps):
        others = set(range(features.shape[1])) - chosen
        p_in = {k: p_value(features, labels, chosen, chosen | {k}) for k in others}
        p_out = {k: p_value(features, labels, chosen - {k}, chosen) for k in chosen}
        if p_in and min(p_in.values()) < 0.10:
            chosen.add(min(p_in, key=p_in.get))
        elif p_out and max(p_out.values()) > 0.15:
            chosen.remove(max(p_out, key=p_out.get))
            dropped += 1
        else:
            break
    return sorted(chosen), dropped


def problem(seed):
    rng = np.random.default_rng(seed)
    labels = rng.random(150) < 0.3
    sources = rng.normal(size=(150, 14)) + labels[:, None] * 0.3
    return sources @ (np.eye(14) + rng.normal(size=(14, 14)) * 0.5), labels


@pytest.mark.parametrize("max_steps", [3, 60])
def test_selection_agrees_with_brute_force(max_steps):
    removals = 0
    for seed in range(8):
        features, labels = problem(seed)
        expected, dropped = brute_force(features, labels.astype(float), max_steps)
        assert select_stepwise(features, labels, max_steps=max_steps).tolist() == expected
        removals += dropped
    assert removals or max_steps == 3


def test_flat_and_repeated_features_get_no_weight():
    features, labels = problem(0)
    padded = np.column_stack([features, np.zeros(150), features])
    weights = fit_stepwise(padded, labels).weights
    assert weights[:14] + weights[15:] == pytest.approx(fit_stepwise(features, labels).weights)
    assert weights[14] == 0
