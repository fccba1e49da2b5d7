import shutil

import pytest

from appliance.simulate.story import calibration
from tests.modes.gaze.rig import gazing


@pytest.fixture(scope="session")
def gaze_state(tmp_path_factory):
    """The state folder after a guided calibration, which fits both methods."""
    folder = tmp_path_factory.mktemp("gaze")
    with gazing(folder, "gaze.method=yong", "recording.enabled=true") as stage:
        stage.play(calibration(stage))
    return folder / "state"


@pytest.fixture
def folder(gaze_state, tmp_path):
    shutil.copytree(gaze_state / "profiles", tmp_path / "state" / "profiles")
    return tmp_path
