import pytest

from tests.care.family import Caregiver, open_phone
from tests.live import Box


@pytest.fixture
def overrides():
    """The box's settings, for a module or a test to override. Touch needs no calibration."""
    return ["mode=touch"]


@pytest.fixture
def box(tmp_path, overrides):
    with Box(tmp_path, None, *overrides) as box:
        yield box


@pytest.fixture
def caregiver(box):
    return Caregiver(box)


@pytest.fixture
def phone(browser, box):
    return open_phone(browser, box)
