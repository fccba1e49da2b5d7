import os
import shutil
from functools import cache

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def state_of(tmp_path_factory):
    """By mode, the state folder after its simulated user has done the guided calibration."""
    from tests.users import calibrate

    return cache(lambda mode: calibrate(mode, tmp_path_factory.mktemp(mode)))


@pytest.fixture
def mode():
    """For a module or a test to override."""
    return "speller"


@pytest.fixture
def calibrated(mode, state_of, tmp_path):
    """A folder for a rig, with that profile in it."""
    shutil.copytree(state_of(mode) / "profiles", tmp_path / "state" / "profiles")
    return tmp_path


@pytest.fixture
def browser():
    from tests.live import chromium

    with chromium() as browser:
        yield browser


@pytest.fixture(autouse=True)
def _english():
    """The language is the process's, so no test may leave its own to the next."""
    from appliance import i18n

    yield
    i18n.install("en", {})


@pytest.fixture(scope="session", autouse=True)
def _plain_logs():
    from appliance.cli._logs import set_up_logs

    set_up_logs("info")


@pytest.fixture(autouse=True)
def _usual_log_level():
    """So is the level of the log, which a command such as the demo raises."""
    from appliance.cli._logs import set_up_logs

    yield
    set_up_logs("info")
