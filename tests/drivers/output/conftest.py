import pytest

from appliance.simulate.outputs.cable import Cable


@pytest.fixture
def plug_in(tmp_path):
    """Put an emulator at the far end of a new serial port."""
    cables = []

    def plug(device):
        cables.append(Cable(tmp_path / f"tty{len(cables)}", device))
        cables[-1].plug()
        return cables[-1]

    yield plug
    for cable in cables:
        cable.unplug()
