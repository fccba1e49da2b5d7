import pytest

from appliance.evaluate.findings import findings
from appliance.store.journal import Day


def day_of(per_min=12, deleted=10, trouble_s=(), seconds=()):
    """An hour with 200 selections, of two letters each."""
    day = Day()
    day.seconds.update({"ready": 3600, "typing": 60 * 200 / per_min}, **dict(seconds))
    day.counts.update({"selections": 200, "in bouts": 200, "letters": 400, "deletions": deleted})
    day.counts.update({f"evoked {name}": 200 for name in ("Cz", "Pz", "Oz")})
    day.trouble_s.update(trouble_s)
    return day


def answers(*days):
    return [" ".join(each.answers) for each in findings({f"{i:02}": d for i, d in enumerate(days)})]


def test_speed_and_errors_are_those_of_the_last_seven_days_of_use():
    how, *_ = answers(day_of(per_min=1, deleted=99), *[day_of()] * 7, Day())
    assert "5% of selections" in how
    assert "12.0 selections and 24.0 letters a minute" in how


@pytest.mark.parametrize(
    ("lately", "verdict"),
    [({}, "No,"), ({"per_min": 11}, "No,"), ({"per_min": 9}, "Yes,"), ({"deleted": 25}, "Yes,")],
)
def test_only_a_clear_loss_counts_as_getting_worse(lately, verdict):
    _, trend, _, advice = answers(*[day_of()] * 7, *[day_of(**lately)] * 7)
    assert trend.startswith(verdict)
    assert ("Calibrate again" in advice) == (verdict == "Yes,")


def test_one_week_is_too_early_to_tell():
    assert "too early" in answers(*[day_of()] * 7)[1]


def test_an_electrode_is_blamed_only_for_what_the_others_did_not_share():
    cap_off = dict.fromkeys(("Cz", "Pz", "Oz"), 900)
    *_, contact, advice = answers(day_of(trouble_s=cap_off | {"Oz": 1800}))
    assert contact == "Oz. It alone had no contact for 25% of the time."
    assert "gel under Oz" in advice
    assert answers(day_of(trouble_s=cap_off))[2] == "None stands out."
    assert "reference" in answers(day_of(trouble_s=cap_off, seconds={"signal": 900}))[3]


def test_a_box_that_nobody_has_used_says_so():
    assert "not selected anything" in answers()[0]
