import numpy as np
import pytest
from sklearn.covariance import ledoit_wolf
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from appliance.adapt.lda import fit_lda, shrunk_covariance

RNG = np.random.default_rng(0)
LABELS = np.arange(200) % 2 == 0
FEATURES = RNG.normal(size=(200, 12)) @ RNG.normal(size=(12, 12)) + LABELS[:, None]


def test_shrinkage_agrees_with_scikit_learn():
    centred = FEATURES - FEATURES.mean(axis=0)
    assert shrunk_covariance(centred) == pytest.approx(ledoit_wolf(FEATURES)[0])


def test_scores_agree_with_scikit_learn():
    oracle = LinearDiscriminantAnalysis(solver="lsqr").fit(FEATURES, LABELS)
    ours = fit_lda(FEATURES, LABELS, shrink=False)
    assert ours.score(FEATURES) == pytest.approx(oracle.decision_function(FEATURES))
