from pathlib import Path

from appliance.store.pairings import Device, Pairings

FOLDER = Path(__file__).parent


def test_version_2_keeps_which_device_is_the_persons():
    pairings = Pairings(FOLDER / "paired-2")
    assert pairings.device_of("first") == Device("ipad", is_persons=True)
    assert pairings.device_of("second") == Device("phone", is_persons=False)


def test_no_device_of_version_1_is_the_persons():
    assert Pairings(FOLDER / "1").devices() == [Device("ipad", is_persons=False)]


def test_version_3_keeps_which_device_is_a_caregivers():
    assert Pairings(FOLDER / "paired-3").devices() == [
        Device("ipad", is_persons=True),
        Device("phone", is_caregivers=True),
    ]
