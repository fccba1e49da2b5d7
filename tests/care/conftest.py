import socket

import pytest

from tests.care.family import Caregiver, open_phone
from tests.live import Box


@pytest.fixture
def overrides():
    """The box's settings, for a module or a test to override. Touch needs no calibration."""
    return ["mode=touch"]


@pytest.fixture
def free_port():
    """A port that the box keeps through its restarts."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def box(tmp_path, overrides, free_port):
    with Box(tmp_path, None, f"screen.port={free_port}", *overrides) as box:
        yield box


@pytest.fixture
def caregiver(box):
    return Caregiver(box)


@pytest.fixture
def phone(browser, box):
    return open_phone(browser, box)
