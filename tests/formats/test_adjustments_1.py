from pathlib import Path

from appliance.store.adjustments import Adjustments, load_adjustments


def test_version_1_opens():
    assert load_adjustments(Path(__file__).parent / "adjustments-1") == Adjustments(-2, 1)
