import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyriemann.tangentspace import TangentSpace
from scipy.linalg import expm

from appliance.dsp import covariance

seeds = st.integers(0, 10_000)


def covariances(seed, n=5, count=6):
    samples = np.random.default_rng(seed).normal(size=(count, 40, n))
    return samples.mT @ samples / 40


def test_tangent_vectors_are_pyriemanns():
    matrices = covariances(0)
    theirs = TangentSpace().fit(matrices)
    whitener = covariance.whitener(theirs.reference_)
    ours = covariance.flatten(covariance.logarithm(whitener @ matrices @ whitener))
    np.testing.assert_allclose(ours, theirs.transform(matrices), atol=1e-9)


@given(seeds)
def test_the_exponential_is_scipys(seed):
    matrix = covariances(seed)[0] - covariances(seed)[1]
    np.testing.assert_allclose(covariance.exponential(matrix), expm(matrix), atol=1e-9)


def test_bounding_cuts_only_the_eigenvalues_that_are_too_large():
    turn = np.linalg.qr(covariances(1, n=3)[0])[0]
    bounded, exponential = covariance.bounded_exponential(turn @ np.diag([-5, 0.5, 3]) @ turn.T, 1)
    np.testing.assert_allclose(bounded, turn @ np.diag([-1, 0.5, 1]) @ turn.T, atol=1e-12)
    np.testing.assert_allclose(exponential, expm(bounded), atol=1e-12)


def test_channels_linked_only_through_a_third_have_no_partial_correlation():
    chain = np.array([[1, 0, 0], [1, 1, 0], [1, 1, 1.0]])
    partial = covariance.partial_correlation(chain @ chain.T)
    assert partial[0, 2] < 1e-12 < partial[0, 1]


@given(seeds, st.lists(st.booleans(), min_size=5, max_size=5).filter(any))
def test_mending_ignores_the_lost_channels_and_restores_the_usual_covariance(seed, known):
    usual, known = covariances(seed), np.array(known)
    spoiled = np.where(np.outer(known, known), usual, 1e6)
    mixing, residual = covariance.mending(usual, known)
    np.testing.assert_allclose(mixing @ spoiled @ mixing.mT + residual, usual, atol=1e-8)


def test_a_lost_channel_follows_the_neighbour_that_it_usually_copies():
    mixing, residual = covariance.mending(np.array([[1, 1], [1, 1.5]]), np.array([True, False]))
    mended = mixing @ np.array([[4.0, 0], [0, 0]]) @ mixing.T + residual
    np.testing.assert_allclose(mended, [[4, 4], [4, 4.5]])


@pytest.mark.parametrize("n", [1, 32, 33, 217])
def test_the_inverse_cholesky_factor_by_halves_is_numpys(n):
    matrix = np.cov(np.random.default_rng(n).normal(size=(n, 2 * n + 1))).reshape(n, n)
    expected = np.linalg.inv(np.linalg.cholesky(matrix))
    assert covariance.inverse_cholesky(matrix) == pytest.approx(expected, abs=1e-9)
