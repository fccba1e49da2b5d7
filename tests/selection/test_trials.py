from appliance import events
from appliance.selection.trials import TrialLoop


def test_the_odds_fall_while_the_person_types_and_rise_in_a_long_idle():
    loop, odds = TrialLoop(0.95, 480, long_idle=4), []
    loop.handle(events.Board(0, ("A", "B")))
    for cell in (0, 1, None, None, None, None, 0, None):
        loop.open(lambda _: None, lambda rule: odds.append(rule.odds) or rule).cell = cell
        loop.close()
    assert odds == [480, 160, 120, 480, 480, 1920, 1920, 160]
