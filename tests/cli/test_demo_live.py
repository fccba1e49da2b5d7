import pytest

from tests.live import bci


@pytest.mark.live
def test_the_demo_types_with_no_browser_and_no_loudspeaker():
    assert "  > H" in bci("demo", "--text", "H", "--set", "sound.device=none").stdout
