import pytest

from tests.tour import tour
from tests.users import USERS


@pytest.mark.live
@pytest.mark.parametrize("mode", USERS)
def test_each_fault_is_named_and_passes_with_nothing_wrong_typed(calibrated, mode, browser):
    driver = "brainflow" if mode == "speller" else "direct"
    recovered = tour(mode, calibrated, browser, f"amplifier.driver={driver}")
    assert "garbage from the amplifier" in recovered
