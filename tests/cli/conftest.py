import pytest

from appliance.cli import main
from tests.recordings import save, session


@pytest.fixture
def bci(capsys):
    """Runs a command in this process, and gives its status, output and errors."""

    def run(*words):
        capsys.readouterr()
        return main([str(word) for word in words]), *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def calibration_file(tmp_path_factory):
    return save(tmp_path_factory.mktemp("files") / "calibration.edf", *session("AFKPCI-N"))


@pytest.fixture
def state(bci, calibration_file, tmp_path):
    """The arguments that name a folder with a profile of that file."""
    words = ["--state", tmp_path / "new" / "state", "--set", "speller.language=none"]
    assert bci("calibrate", "--from", calibration_file, *words)[0] == 0
    return words
