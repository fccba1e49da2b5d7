from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from appliance.language import hmm

MATRIX = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_")
N = 3


@st.composite
def chains(draw):
    order, length = draw(st.integers(2, 4)), draw(st.integers(1, 5))
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    ngram = rng.dirichlet(np.ones(N), size=(N,) * (order - 1))
    return ngram, tuple(rng.integers(N, size=order - 1)), rng.exponential(size=(length, N))


def enumerate_paths(ngram, context, likelihoods):
    joint = np.ones((N,) * len(likelihoods))
    for path in product(range(N), repeat=len(likelihoods)):
        symbols = context + path
        for t, symbol in enumerate(path):
            joint[path] *= ngram[symbols[t : t + ngram.ndim]] * likelihoods[t, symbol]
    return joint / joint.sum()


def marginal(joint, t):
    return np.moveaxis(joint, t, 0).reshape(N, -1).sum(axis=1)


@given(chains())
def test_forward_agrees_with_enumeration(chain):
    ngram, context, rows = chain
    wanted = [marginal(enumerate_paths(ngram, context, rows[: t + 1]), t) for t in range(len(rows))]
    np.testing.assert_allclose(hmm.forward(*chain), wanted)


@given(chains())
def test_forward_backward_agrees_with_enumeration(chain):
    joint = enumerate_paths(*chain)
    wanted = [marginal(joint, t) for t in range(joint.ndim)]
    np.testing.assert_allclose(hmm.forward_backward(*chain), wanted)


@given(chains())
def test_viterbi_finds_the_likeliest_of_all_paths(chain):
    joint = enumerate_paths(*chain)
    assert joint[tuple(hmm.viterbi(*chain))] == pytest.approx(joint.max())


@given(chains())
def test_leaving_one_out_is_enumeration_without_that_evidence(chain):
    ngram, context, rows = chain
    blanked = rows.copy()
    blanked[len(rows) // 2] = 1
    wanted = marginal(enumerate_paths(ngram, context, blanked), len(rows) // 2)
    np.testing.assert_allclose(hmm.leave_one_out(*chain)[len(rows) // 2], wanted)


def evidence(text, strength=20.0):
    return strength * (np.array(list(text))[:, None] == np.array(MATRIX))


def test_later_letters_tell_what_an_unclear_one_was(english):
    priors = hmm.smoothed_priors(english, MATRIX, evidence("?UICK"))
    assert MATRIX[priors[0].argmax()] == "Q"


def test_a_selections_own_evidence_is_not_in_its_prior(english):
    one, other = (hmm.smoothed_priors(english, MATRIX, evidence(t)) for t in ("WATER", "WAXER"))
    np.testing.assert_allclose(one[2], other[2])


def test_a_long_run_of_extreme_evidence_does_not_underflow(english):
    priors = hmm.smoothed_priors(english, MATRIX, evidence("ZQ9__X" * 50, 5000) - 1e6)
    np.testing.assert_allclose(priors.sum(axis=1), 1)
    assert priors.min() > 0.002


def test_a_keypad_and_an_empty_run_are_not_smoothed(english):
    assert (hmm.smoothed_priors(english, ["On", "A"], np.eye(2)) == 0.5).all()
    assert hmm.smoothed_priors(english, MATRIX, np.zeros((0, 36))).shape == (0, 36)
