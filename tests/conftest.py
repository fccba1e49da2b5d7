import os
import shutil

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def calibrated_state(tmp_path_factory):
    """The state folder after simulated person 0 has done the speller's guided calibration."""
    from appliance.service.stage import fast_stage, stage_settings
    from appliance.simulate.speller import Typist
    from appliance.simulate.story import calibration

    folder = tmp_path_factory.mktemp("calibrated")
    settings = stage_settings(folder, ["recording.enabled=true"])
    with fast_stage(folder, settings, Typist(settings), lambda _: None, tick_s=0.06) as stage:
        stage.play(calibration(stage))
    return folder / "state"


@pytest.fixture
def calibrated(calibrated_state, tmp_path):
    """A folder for a stage, with that profile in it."""
    shutil.copytree(calibrated_state / "profiles", tmp_path / "state" / "profiles")
    return tmp_path


@pytest.fixture
def browser():
    from tests.live import chromium

    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session", autouse=True)
def _plain_logs():
    from appliance.cli._logs import set_up_logs

    set_up_logs("info")
