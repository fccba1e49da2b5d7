import numpy as np
from scipy.stats import multivariate_normal

from appliance.adapt.prototypes import Prototypes, cluster_prototypes, decide


def test_the_posterior_is_that_of_a_gaussian_mixture():
    rng = np.random.default_rng(0)
    model = Prototypes(rng.normal(size=(3, 2, 4)), rng.uniform(0.3, 3, (3, 4)))
    points = rng.normal(size=(20, 4))
    densities = np.transpose(
        [
            sum(multivariate_normal(centre, variances).pdf(points) for centre in centres)
            for centres, variances in zip(model.centres, model.variances, strict=True)
        ]
    )
    np.testing.assert_allclose(model.posterior(points), densities / densities.sum(axis=1)[:, None])


def test_a_point_far_from_everything_still_has_a_posterior():
    model = Prototypes(np.array([[[0.0]], [[1.0]]]), np.ones((2, 1)))
    assert model.posterior(np.array([1e4])).tolist() == [0, 1]


def test_the_answer_is_unknown_unless_a_class_is_likely_enough():
    assert decide(np.array([0.3, 0.45, 0.25]), 0.5) is None
    assert decide(np.array([0.3, 0.6, 0.1]), 0.5) == 1


def test_clustering_finds_the_corners_of_exclusive_or():
    corners = np.array([[-2, -2], [2, 2], [-2, 2], [2, -2]])
    points = np.repeat(corners, 300, axis=0) + np.random.default_rng(0).normal(0, 0.5, (1200, 2))
    model = cluster_prototypes(points, np.repeat([0, 1], 600), 2)
    assert model.posterior(corners).argmax(axis=1).tolist() == [0, 0, 1, 1]
    np.testing.assert_allclose(np.abs(model.centres), 2, atol=0.1)
    np.testing.assert_allclose(model.variances, 0.25, rtol=0.2)


def test_a_class_of_one_point_gives_a_usable_model():
    model = cluster_prototypes(np.array([[0.0], [0.1], [5.0]]), np.array([0, 0, 1]), 3)
    assert model.posterior(np.array([5.0])).argmax() == 1
