"""Each benchmark runs once at a tiny size, so that none can break unseen."""

import os
import re
import subprocess
import sys

import pytest

from tests.live import bci
from tests.needs import CACHE, ROOT, need, program, shared

FETCHED = CACHE / "language"
NAMES = sorted(p.stem for p in ROOT.glob("benchmarks/[a-z]*.py") if "__main__" in p.read_text())
NEEDS = {
    "faults": ("chromium", "gcc"),
    "speed": ("chromium", "Xvfb"),
    "sound": ("espeak-ng",),
}
IN_REAL_TIME = ("faults", "speed", "sound", "outputs")
SIMULATED = ("calling", "drift", "error_potentials", "faults", "outputs", "sound", "steering")
NEURAL = ("language", "silence", "soak", "typing_speed")


def marks(name):
    if name in NEURAL:
        return pytest.mark.xdist_group("neural benchmarks")
    return pytest.mark.live if name in IN_REAL_TIME else ()


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    need(FETCHED.is_dir(), "the language model, which .ci/fetch-models gets")
    state = tmp_path_factory.mktemp("models")
    bci("models", "fetch", FETCHED, "--state", state)
    return state


@pytest.mark.parametrize("name", [pytest.param(name, marks=marks(name)) for name in NAMES])
def test_benchmark_runs_and_prints_figures(name, request, tmp_path):
    for each in NEEDS.get(name, ()):
        program(each)
    data = tmp_path if name in SIMULATED else shared("data")
    state = request.getfixturevalue("models") if name in NEURAL else tmp_path
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks", name, "--tiny"],
        cwd=ROOT,
        env={**os.environ, "BCI_DATA": str(data), "BCI_MODELS": str(state)},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    assert re.search(r"[|:] -?\d", done.stdout), done.stdout
