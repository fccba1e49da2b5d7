import numpy as np
import pytest
from sklearn.svm import LinearSVC

from appliance.adapt.svm import fit_svm


@pytest.mark.parametrize(("cost", "apart"), [(0.01, 0.5), (1, 0.5), (10, 4)])
def test_the_machine_is_scikit_learns(cost, apart):
    rng = np.random.default_rng(0)
    labels = rng.random(300) < 0.25
    features = rng.normal(size=(300, 8)) + apart * labels[:, None]
    theirs = LinearSVC(C=cost, class_weight="balanced", tol=1e-10, max_iter=10**5)
    expected = theirs.fit(features, labels).decision_function(features)
    np.testing.assert_allclose(fit_svm(features, labels, cost).score(features), expected, atol=1e-3)
