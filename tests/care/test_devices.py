import pytest

from appliance.service.care import SECTIONS
from appliance.service.control import ask
from appliance.store.pairings import Pairings
from tests.care.family import Client, check_page

pytestmark = pytest.mark.live


@pytest.fixture
def overrides():
    return ["mode=touch", "screen.network=true"]


def test_every_route_is_refused_to_all_but_a_caregiver(box, caregiver):
    tablet = Client(box).pair(ask(box.settings, "pair-person", "tablet")["code"])
    other = Client(box).pair(ask(box.settings, "pair", "other")["code"])
    refused = {Client(box): 401, Client(box, "127.0.0.1"): 403, tablet: 403, other: 403}
    for route in (route for section in SECTIONS for route in section.routes):
        path, body = f"/api{route.path}".replace("{", "").replace("}", ""), {"POST": {}}
        for client, status in refused.items():
            assert client.request(path, body.get(route.method))[0] == status, path
        elsewhere = caregiver.request(path, body.get(route.method), Origin="http://127.0.0.1:1")
        assert elsewhere[0] == 403
    assert tablet.request("/care")[0] == other.request("/")[0] == 200


def test_a_caregiver_pairs_and_unpairs_others_but_cannot_lock_everyone_out(box, caregiver):
    assert "only caregiver" in caregiver.refusal("devices/unpair", {"name": "phone"})
    assert "already" in caregiver.refusal("devices/pair", {"name": "phone", "whose": "other"})
    assert '"whose"' in caregiver.refusal("devices/pair", {"name": "x", "whose": "root"})
    assert "JSON" in caregiver.refusal("devices/pair", b"\xff{")
    assert caregiver.request("/api/devices/pair", b" " * 300_000)[0] == 413
    offer = caregiver.api("devices/pair", {"name": "second", "whose": "caregiver"})
    second = Client(box).pair(offer["code"])
    assert [d["name"] for d in second.api("devices/unpair", {"name": "phone"})["devices"]] == [
        "second"
    ]
    assert caregiver.request("/api/devices")[0] == 401


def test_the_command_prints_a_qr_code_whose_address_spends_nothing_until_a_tap(box):
    printed = box.bci("pair", "--caregiver").stdout
    assert printed.count("▀") > 20
    code = "".join(printed.partition(" and type ")[2][:9].split())
    client = Client(box)
    assert f'value="{code}"'.encode() in client.request(f"/pair?fill={code}")[1]
    assert client.pair(code).api("devices")["devices"][0]["is_caregivers"]


def test_a_phone_shows_a_code_and_sees_the_tablet_arrive(box, phone):
    check_page(phone, "care")
    phone.click("text=Phones and tablets")
    phone.fill("#section input[required]:not([type=radio])", "<b>Tablet")
    phone.click("text=It shows the board")
    check_page(phone, "devices")
    with phone.expect_response("**/devices/pair") as offer:
        phone.click("text=Show the code")
    phone.wait_for_selector(".qr")
    check_page(phone, "devices-code")
    Client(box).pair(offer.value.json()["code"])
    phone.wait_for_selector("li:has-text('<b>Tablet')")
    assert Pairings(box.settings.daemon.state_path).devices()[0].is_persons
    phone.goto(f"{box.status()['page']}pair?code=1")
    check_page(phone, "pair")
