from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.adapt.descent import GradientDescent, MetaDescent, Rates, slopes
from appliance.adapt.prototypes import Prototypes

STEP = 1e-6


def some_model(rng, n_prototypes=2):
    return Prototypes(rng.normal(size=(3, n_prototypes, 2)), rng.uniform(0.5, 2, (3, 2)))


def posterior_slopes(model, name, point):
    """By central differences: the parameter's shape, then the classes."""
    values = getattr(model, name)
    nudges = STEP * np.eye(values.size).reshape(-1, *values.shape)
    ends = [
        [replace(model, **{name: values + sign * nudge}).posterior(point) for nudge in nudges]
        for sign in (1, -1)
    ]
    return (np.subtract(*ends) / (2 * STEP)).reshape(*values.shape, -1)


@given(st.integers(0, 10_000), st.integers(0, 2))
def test_gradients_match_finite_differences(seed, label):
    rng = np.random.default_rng(seed)
    model, point = some_model(rng), rng.normal(size=2)
    miss = model.posterior(point) - np.eye(3)[label]
    centres, variances = slopes(model, point, label)
    np.testing.assert_allclose(
        centres.gradient, posterior_slopes(model, "centres", point) @ miss, atol=1e-7
    )
    np.testing.assert_allclose(
        variances.gradient.sum(axis=1),
        posterior_slopes(model, "variances", point) @ miss,
        atol=1e-7,
    )


def test_curvatures_are_the_squared_slopes_of_the_posterior():
    rng = np.random.default_rng(0)
    model, point = some_model(rng, n_prototypes=1), rng.normal(size=2)
    for name, found in zip(["centres", "variances"], slopes(model, point, 1), strict=True):
        expected = (posterior_slopes(model, name, point) ** 2).sum(axis=-1)
        np.testing.assert_allclose(found.curvature.ravel(), expected.ravel(), atol=1e-8)


@pytest.mark.parametrize("name", ["centres", "variances"])
def test_the_trace_is_how_a_parameter_depends_on_the_logarithm_of_its_rate(name):
    rng = np.random.default_rng(1)
    model, points = some_model(rng, n_prototypes=1), rng.normal(size=(10, 2))

    def after(log_factor):
        learner = MetaDescent(model, Rates(1e-3, 1e-3, 0, 0))
        getattr(learner, name).rates[0, 0, 0] *= np.exp(log_factor)
        for i, point in enumerate(points):
            learner.learn(point, i % 3)
        return learner

    ends = [getattr(after(nudge).model, name).flat[0] for nudge in (1e-3, -1e-3)]
    trace = getattr(after(0), name).trace[0, 0, 0]
    assert trace == pytest.approx(np.subtract(*ends) / 2e-3, rel=0.02)


def drifting_accuracy(learner):
    rng, right = np.random.default_rng(0), []
    for step in range(1500):
        label = step % 2
        point = rng.normal(size=2) * 0.5 + (2 * label + min(1.5, step / 300), 0)
        right.append(learner.model.posterior(point).argmax() == label)
        learner.learn(point, label)
    return np.mean(right[500:])


def test_descent_follows_a_drift_and_meta_descent_makes_up_for_too_low_a_rate():
    model = Prototypes(np.array([[[0.0, 0]], [[2.0, 0]]]), np.full((2, 2), 0.25))
    slow = Rates(0.001, 0, meta_centres=5)
    assert drifting_accuracy(GradientDescent(model, Rates(0, 0))) < 0.65
    assert drifting_accuracy(GradientDescent(model, Rates())) > 0.93
    assert drifting_accuracy(GradientDescent(model, slow)) < 0.8
    assert drifting_accuracy(MetaDescent(model, slow)) > 0.88


@pytest.mark.parametrize("kind", [GradientDescent, MetaDescent])
def test_wild_samples_leave_the_model_finite_and_its_variances_positive(kind):
    rng = np.random.default_rng(0)
    learner = kind(some_model(rng), Rates(1, 5, 10, 10))
    for point in rng.standard_cauchy((500, 2)):
        learner.learn(point, rng.integers(3))
    assert np.isfinite(learner.model.centres).all()
    assert ((learner.model.variances > 0) & np.isfinite(learner.model.variances)).all()
