"""What a test may need from outside the checkout. Without it the test skips, except in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "bci-appliance"
"""Where the scripts in .ci put what they fetch."""


def need(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return present


def program(name):
    return need(shutil.which(name), f"{name} on the PATH")


def shared(name):
    need((SHARED / name).exists(), f"{name} in ../shared")
    return SHARED / name
